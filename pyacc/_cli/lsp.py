"""pyacc lsp"""

import sys
from importlib.util import find_spec

from lexyacc._command.cli import new_parser, parse_arguments, positive
from lexyacc._command.warning_flags import warning_flag
from lexyacc._text.diagnostics import fail
from lexyacc._text.files import is_text_encoding
from pyacc._pipeline import METHODS


def main(argv: list[str]) -> int:
    parser = new_parser(
        "pyacc lsp",
        "The language server for .l, .y and .g files. An editor starts it, and speaks\n"
        "to it on stdin and stdout. No code of a spec is run.",
        "What [tool.pyacc] in pyproject.toml says of a spec wins over these flags.",
    )
    add = parser.add_argument
    add(
        "--method",
        type=str.lower,
        choices=METHODS,
        metavar="NAME",
        help=", ".join(METHODS),
    )
    add("--encoding", metavar="NAME", help="for unopened files that are not in UTF-8")
    add("--max-states", type=positive, metavar="N", help="raise the limit on states")
    add(
        "-W",
        dest="warnings",
        action="append",
        default=[],
        type=warning_flag,
        metavar="WHAT",
        help="-Wno-NAME: hide one kind of warning",
    )
    add("--stdio", action="store_true", help="changes nothing: some editors pass it")
    arguments = parse_arguments(parser, argv)
    if arguments.encoding and not is_text_encoding(arguments.encoding):
        parser.error(f"unknown encoding {arguments.encoding!r}")
    if find_spec("pygls") is None:
        fail(
            parser.prog,
            "the language server needs pygls, which is not installed",
            'it comes with the extra lsp: pip install ".[lsp]" in a clone, or else\n'
            f'{sys.executable} -m pip install "pygls>=2.0"',
        )
    if sys.stdin.isatty():
        print("pyacc lsp is for an editor to start; Ctrl-D ends it", file=sys.stderr)
    from pyacc._lsp.serving import serve

    names = "method", "encoding", "max_states"
    return serve({name: getattr(arguments, name) for name in names}, arguments.warnings)
