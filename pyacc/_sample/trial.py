"""Tries texts on the generated scanner and parser."""

import ast
import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from dataclasses import replace
from itertools import islice

from lexyacc._module.load import load_module, place_of_failure
from lexyacc._text.diagnostics import Log, fail
from pyacc._emit.glr.predicates import predicates_of
from pyacc._emit.splitting import _yy_split
from pyacc._pipeline import Analysis, write_module

_STARTERS = {"yyparse", "parse", "yylex", "Lexer", "input", "main"}
_DEFINITIONS = (ast.FunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom)


class Trial:
    def __init__(self, analysis: Analysis, start: int, log: Log) -> None:
        parser = analysis.parser
        self.scanner = parser.scanner
        self.is_binary = bool(self.scanner and self.scanner.spec.options.bytes)
        self.is_ambiguous = False  # the last text that was parsed
        # A parser of trees does not ask them, and they may be what settles a text.
        self._lacks_predicates = parser.tree and any(predicates_of(parser.grammar))
        self.start = [*parser.starts][start]
        rows = enumerate(parser.terminals)
        self.numbers = {kind: number for number, row in rows for kind in row[1:]}
        epilogue = tuple(map(_without_program, parser.frame.epilogue))
        parser = replace(parser, frame=replace(parser.frame, epilogue=epilogue))
        text = write_module(replace(analysis, parser=parser), log, format=False)
        try:
            with _silence():
                self.module = load_module(text, "yy_parser")
        except (Exception, SystemExit) as error:
            fail(
                place_of_failure(error, *analysis.sources),
                f"the spec's code raised {type(error).__name__}: {error}",
            )

    def given(self, text: str) -> str | bytes:
        return text.encode("latin-1") if self.is_binary else text

    def scan(
        self, text: str, most: int, condition: str = "INITIAL"
    ) -> list[tuple[int, bool]]:
        """Each terminal, and whether it has any text; -1 for whatever goes wrong."""
        if self.scanner is None:
            pieces = _yy_split(text, self.numbers.keys() - {"$end", "YYEOF"})
            return [(self.numbers.get(text[a:b], -1), True) for _, a, b in pieces]
        found: list[tuple[int, bool]] = []

        def complain(error: object) -> None:
            found.append((-1, True))

        try:
            with _silence():
                lexer = self.module.Lexer(self.given(text), on_error=complain)
                lexer.begin(condition)
                for token in islice(lexer, most):
                    found.append((self.numbers.get(token.type, -1), bool(token.text)))
        except (Exception, SystemExit) as error:
            complain(error)
        return found

    def parses(self, text: str) -> bool:
        errors: list[Exception] = []
        is_whole = False
        with _silence(), suppress(Exception, SystemExit):
            self.module.parse(
                self.given(text), start=self.start, on_error=errors.append
            )
            is_whole = not errors
        self.is_ambiguous = [type(e).__name__ for e in errors] == ["AmbiguityError"]
        if self.is_ambiguous and self._lacks_predicates:
            with _silence(), suppress(Exception, SystemExit):
                self.module.parse_all(self.given(text), start=self.start)
                is_whole = True
        return is_whole

    def words(self) -> set[str]:
        """Those in the tables of the spec's code, where keywords are looked up."""
        tables = (
            value
            for name, value in vars(self.module).items()
            if isinstance(value, dict | set | frozenset | list | tuple)
            and not name.startswith(("__", "_yy", "_YY"))
        )
        words = (word for table in tables for word in table)
        texts = (w.decode("latin-1") if isinstance(w, bytes) else w for w in words)
        return {text for text in texts if isinstance(text, str)}


def _without_program(epilogue: str) -> str:
    """The last section often ends by parsing stdin. Its lines keep their numbers."""
    lines = epilogue.split("\n")
    body = ast.parse(epilogue).body
    functions = {each.name for each in body if isinstance(each, ast.FunctionDef)}
    for statement in body:
        names = {node.id for node in ast.walk(statement) if isinstance(node, ast.Name)}
        is_assignment = isinstance(statement, ast.Assign | ast.AnnAssign)
        starters = _STARTERS if is_assignment else _STARTERS | functions
        if not isinstance(statement, _DEFINITIONS) and names & starters:
            return "\n".join(
                lines[: statement.lineno - 1] + _definitions(lines, body, statement)
            )
    return epilogue


def _definitions(lines: list[str], body: list[ast.stmt], first: ast.stmt) -> list[str]:
    """Of all from the first statement of the program on, only these stay."""
    kept = [""] * len(lines)
    for statement in body[body.index(first) :]:
        if isinstance(statement, _DEFINITIONS) and not statement.col_offset:
            heads = [statement, *getattr(statement, "decorator_list", ())]
            span = slice(min(head.lineno for head in heads) - 1, statement.end_lineno)
            kept[span] = lines[span]
    return kept[first.lineno - 1 :]


@contextmanager
def _silence() -> Iterator[None]:
    """The spec's code reads nothing, and what it prints is dropped."""
    sink = io.TextIOWrapper(io.BytesIO(), "utf-8", "replace")
    stdin, sys.stdin = sys.stdin, io.TextIOWrapper(io.BytesIO(), "utf-8")
    try:
        with redirect_stdout(sink), redirect_stderr(sink):
            yield
    finally:
        sys.stdin = stdin
