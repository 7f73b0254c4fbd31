"""Chooses the command that the arguments name."""

from collections.abc import Sequence

from lexyacc._cli import run_command
from pylex._cli import commands

_COMMANDS = {"run": commands.run, "check": commands.check}
_VIEWS = ("show", "trace", "report")


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(_dispatch, argv)


def _dispatch(argv: list[str]) -> int:
    name = argv[0] if argv else None
    if name in _VIEWS:
        from pylex._cli import views

        return views.main(argv)
    if name in _COMMANDS:
        return _COMMANDS[name](argv[1:])
    return commands.generate(argv)
