"""Picks the command; each one's module is imported only when it is called."""

from collections.abc import Sequence
from importlib import import_module

from lexyacc._command.process import run_command


def main(argv: Sequence[str] | None = None) -> int:
    return run_command(_dispatch, argv)


def _dispatch(argv: list[str]) -> int:
    from pyacc._cli.options import COMMANDS

    name = argv.pop(0) if argv and argv[0] in COMMANDS else "generate"
    status: int = import_module(f"pyacc._cli.{name}").main(argv)
    return status
