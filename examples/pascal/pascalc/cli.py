"""The command line. Only this file prints, reads arguments or chooses an exit status."""

import argparse
import gc
import io
import os
import sys
from functools import partial
from pathlib import Path

from pascalc.front.generated import NoParser
from pascalc.model.faults import RunError
from pascalc.model.source import Log, Source
from pascalc.optimiser.passes import LEVELS, PASSES
from pascalc.pipeline import FORMS, Compilation, CompileError, deep_recursion
from pascalc.run.console import Console
from pascalc.run.rpn_interpreter import run_rpn
from pascalc.run.triad_interpreter import run_triads
from pascalc.x86.link import LinkError, link

MAX_SOURCE_BYTES = 2**22
_BEFORE_TRIADS = {"tokens", "tree", "symbols", "rpn"}


def _pass_names(text: str) -> list[str]:
    names = text.split(",")
    for name in names:
        if name not in PASSES:
            raise argparse.ArgumentTypeError(
                f"no pass is called '{name}'; choose from {', '.join(PASSES)}"
            )
    return names


def _parse_arguments(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="pascal",
        description="Compile a Pascal program. With none of --emit, --run and -o, only check it.",
    )
    parser.add_argument(
        "file", metavar="FILE.pas", help="the program; - is standard input"
    )
    action = parser.add_mutually_exclusive_group()
    action.add_argument("--emit", choices=FORMS, help="print what a phase makes of it")
    action.add_argument("--run", choices=("rpn", "triads"), help="interpret it")
    action.add_argument(
        "-o",
        dest="output",
        metavar="PROGRAM",
        type=Path,
        help="make an x86-64 Linux program of it, with cc",
    )
    parser.add_argument(
        "-O",
        dest="level",
        type=int,
        choices=range(len(LEVELS)),
        default=0,
        help="optimise the triads: 0 not at all (the default), 1 between labels, 2 loops too",
    )
    parser.add_argument(
        "--passes",
        type=_pass_names,
        metavar="NAME,...",
        help=f"run these passes instead: {', '.join(PASSES)}",
    )
    parser.add_argument(
        "--show-passes",
        action="store_true",
        help="print the triads before and after each pass",
    )
    parser.add_argument(
        "--trace",
        action="store_true",
        help="with --run: show each step and the stack, on standard error",
    )
    options = parser.parse_args(arguments)
    if options.trace and not options.run:
        parser.error("--trace needs --run rpn or --run triads")
    if options.show_passes and not (options.passes or options.level):
        parser.error("--show-passes needs -O1, -O2 or --passes")
    if options.show_passes and {options.run, options.emit} & _BEFORE_TRIADS:
        parser.error("--show-passes needs triads, but this stops before they are made")
    if options.output and _same_file(options.output, options.file):
        parser.error("-o would overwrite the source file")
    return options


def _same_file(path: Path, other: str) -> bool:
    try:
        return path.samefile(other)
    except OSError:
        return False


def _prepare_streams() -> None:
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        stream = getattr(sys, name)
        if stream is None:  # the caller has closed it
            setattr(sys, name, Path(os.devnull).open(mode))  # noqa: SIM115
        elif mode == "w" and isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def main(arguments: list[str]) -> int:
    _prepare_streams()
    options = _parse_arguments(arguments)
    gc.set_threshold(100_000)  # trees and triads are many small objects, and no garbage
    try:
        with deep_recursion():
            return _compile(options, Log(_read(options.file)))
    except BrokenPipeError:
        return 141
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        return _complain(f"{place}{error.strerror}")
    except (LinkError, NoParser) as error:
        return _complain(str(error))
    finally:
        _drop_unwritable_output()


def _drop_unwritable_output() -> None:
    """Or Python would try once more as it exits, and complain in its own words."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _complain(message: str) -> int:
    print(f"pascal: error: {message}", file=sys.stderr)
    return 1


def _read(name: str) -> Source:
    with open(0 if name == "-" else name, "rb", closefd=name != "-") as file:
        data = file.read(MAX_SOURCE_BYTES + 1)
    if len(data) > MAX_SOURCE_BYTES:
        raise OSError(0, f"a program may have at most {MAX_SOURCE_BYTES:,} bytes", name)
    return Source.decode("<stdin>" if name == "-" else name, data)


def _compile(options: argparse.Namespace, log: Log) -> int:
    compilation = Compilation(
        log,
        options.passes or LEVELS[options.level],
        print if options.show_passes else None,
    )
    try:
        if options.emit or options.output:
            text = compilation.listing(options.emit or "asm")
        elif options.run == "rpn":
            run = partial(run_rpn, compilation.rpn)
        else:
            run = partial(run_triads, compilation.triads)
    except CompileError:
        return 1
    finally:
        sys.stderr.write(log.format())
    if options.emit:
        sys.stdout.write(text)
    sys.stdout.flush()
    if options.output:
        link(text, options.output)
    elif options.run:
        console = Console(sys.stdin.buffer, sys.stdout.buffer)
        try:
            return run(console, partial(_trace, console) if options.trace else None)
        except RunError as error:
            print(error.format(log.source.name), file=sys.stderr)
            return error.fault.status
    return 0


def _trace(console: Console, line: str) -> None:
    console.flush()
    print(line, file=sys.stderr)
