"""Chooses the command that the arguments name."""

from collections.abc import Sequence

from lexyacc._command.process import run_command

_VIEWS = ("show", "trace", "report")


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(_dispatch, argv)


def _dispatch(argv: list[str]) -> int:
    name = argv[0] if argv else None
    if name in _VIEWS:
        from pylex._cli import views

        return views.main(argv)
    from pylex._cli import commands

    if name in ("run", "check"):
        return (commands.run if name == "run" else commands.check)(argv[1:])
    return commands.generate(argv)
