"""pyacc play"""

import argparse
import sys
import webbrowser
from threading import Thread

from lexyacc._command.cli import new_parser, parse_arguments
from lexyacc._text.files import is_text_encoding
from lexyacc._views.cli import read_input
from pyacc._pipeline import METHODS
from pyacc._play.browser.specs import SEARCH
from pyacc._play.server import USUAL_PORT, listen
from pyacc._play.site import check_destination, export, site_files
from pyacc._play.states import State, state_of


def main(argv: list[str]) -> int:
    arguments = _parse(argv)
    own = _own_state(arguments)
    if arguments.export:
        check_destination(arguments.export, force=arguments.force)
    files = site_files(own, lambda news: print(news, file=sys.stderr, flush=True))
    if arguments.export:
        export(files, arguments.export)
        print(f"wrote {arguments.export}")
        return 0
    with listen(files, arguments.port) as server:
        print(f"the playground is at {server.url} (Ctrl-C ends it)", flush=True)
        if sys.stdout.isatty() and not arguments.no_browser:
            # Some browsers return only when they are closed.
            Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        server.serve_forever()
    return 0


def _own_state(arguments: argparse.Namespace) -> State | None:
    if arguments.spec is None:
        return None
    return state_of(
        arguments.spec,
        arguments.lexer,
        read_input(arguments) or "",
        method=arguments.method or "",
        rewrite=arguments.rewrite,
        ignore_actions=arguments.ignore_actions,
        encoding=arguments.encoding,
    )


def _port(text: str) -> int:
    if not text.isdecimal() or len(text) > 5 or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number from 0 to 65535")
    return int(text)


def _parse(argv: list[str]) -> argparse.Namespace:
    parser = new_parser(
        "pyacc play",
        "Try a scanner and a grammar in the browser. They run there, on Pyodide.",
        "The first start needs npm, to fetch Pyodide, CodeMirror and Graphviz.",
    )
    add = parser.add_argument
    add("spec", nargs="?", metavar="SPEC", help="a grammar or a scanner to start with")
    add("input", nargs="?", metavar="INPUT", help="a file for the input's pane")
    add("-e", dest="text", metavar="TEXT", help="a text for the input's pane")
    add("--lexer", metavar="SPEC", help="the scanner's .l file, in place of %%lexer")
    methods = [*METHODS, SEARCH]
    add(
        "--method",
        type=str.lower,
        choices=methods,
        metavar="NAME",
        help=", ".join(methods),
    )
    add("--rewrite", action="store_true", help="for ll1 and descent, as in pyacc")
    add("--ignore-actions", action="store_true", help="run none of the specs' code")
    add("--encoding", metavar="NAME", help="for files that are not in UTF-8 or UTF-16")
    add("--export", metavar="DIR", help="write a static site, and serve nothing")
    add("--force", action="store_true", help="export into a folder with other files")
    add("--port", type=_port, help=f"by default {USUAL_PORT}, or else any free one")
    add("--no-browser", action="store_true", help="only print the address")
    arguments = parse_arguments(parser, argv)
    if arguments.encoding and not is_text_encoding(arguments.encoding):
        parser.error(f"unknown encoding {arguments.encoding!r}")
    for_a_spec = arguments.text, arguments.lexer, arguments.method, arguments.rewrite
    if arguments.spec is None and (any(for_a_spec) or arguments.ignore_actions):
        parser.error(
            "-e, --lexer, --method, --rewrite and --ignore-actions need a SPEC"
        )
    if arguments.spec == "-":
        parser.error("SPEC must be a file")
    if arguments.export == "" or (arguments.export and arguments.port is not None):
        parser.error("--export takes a folder, and no --port")
    return arguments
