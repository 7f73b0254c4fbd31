"""pyacc build: generate the stale modules that pyproject.toml lists."""

import argparse
import os
import time
from typing import NoReturn

from lexyacc._command.cli import (
    add_diagnostic_flags,
    new_parser,
    parse_arguments,
    print_diagnostics,
    reporting,
)
from lexyacc._command.warning_flags import apply_warning_flags
from lexyacc._text.diagnostics import SpecError, fail
from pyacc._build.config import FILE_NAME, Target, find_project, read_targets
from pyacc._build.project import Module, build
from pyacc._build.watch import Watcher

_POLL_SECONDS = 0.25


def main(argv: list[str]) -> int:
    arguments = _parse(argv)
    with reporting(arguments):
        path = arguments.project or find_project()
        if os.path.isdir(path):
            path = os.path.join(path, FILE_NAME)
        elif path.endswith((".y", ".l", ".g")):
            fail(
                path,
                f"pyacc build takes a {FILE_NAME}, not a spec",
                f"for one spec, run: {'pylex' if path.endswith('.l') else 'pyacc'} {path}",
            )
        targets = read_targets(path)
    if arguments.watch:
        _watch(path, arguments)
    _, is_sound = _build(targets, arguments)
    return 0 if is_sound else 1


def _parse(argv: list[str]) -> argparse.Namespace:
    parser = new_parser(
        "pyacc build", "Generate the stale modules that [tool.pyacc] lists."
    )
    parser.add_argument(
        "project",
        nargs="?",
        metavar="PROJECT",
        help="a pyproject.toml or its folder; by default, the nearest",
    )
    for flag, meaning in (
        ("--verify", "write nothing; exit 1 if a module is out of date"),
        ("--watch", "build again whenever a file changes, until Ctrl-C"),
        ("--force", "overwrite a file that was not generated"),
    ):
        parser.add_argument(flag, action="store_true", help=meaning)
    parser.add_argument("-q", "--quiet", action="store_true", help="list no files")
    add_diagnostic_flags(parser)
    arguments = parse_arguments(parser, argv)
    if arguments.verify and arguments.watch:
        parser.error("give --verify or --watch, not both")
    return arguments


def _build(
    targets: list[Target], arguments: argparse.Namespace
) -> tuple[list[Module], bool]:
    with reporting(arguments, quiet=True) as log:
        modules = build(
            targets,
            log,
            verify=arguments.verify,
            force=arguments.force,
            judge=lambda found: apply_warning_flags(found, arguments.warnings),
        )
    print_diagnostics(log.diagnostics, arguments.diagnostics)
    for module in modules:
        if not arguments.quiet:
            verdict = "written" if module.written else "up to date"
            print(f"{module.path}: {verdict}", flush=True)
    return modules, not log.has_errors


def _watch(path: str, arguments: argparse.Namespace) -> NoReturn:
    watcher = Watcher()
    complaint = None
    if not arguments.quiet:
        print(f"watching the specs of {path}; Ctrl-C stops", flush=True)
    while True:
        try:
            targets = read_targets(path)
        except SpecError as error:
            if str(error) != complaint:
                print_diagnostics(error.diagnostics, arguments.diagnostics)
            complaint = str(error)
        else:
            complaint = None
            modules, _ = _build(watcher.changed(targets), arguments)
            watcher.include(modules)
        time.sleep(_POLL_SECONDS)
