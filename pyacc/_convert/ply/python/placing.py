"""Which of the leftover code goes where: before the rules, after them, or into `main`."""

import ast
import re
from collections.abc import Iterable

from pyacc._convert.ply import layout
from pyacc._convert.ply.python.glue import Glue
from pyacc._convert.ply.python.leftovers import Piece, header_of, with_dependencies
from pyacc._convert.ply.python.scopes import Module
from pyacc._convert.ply.python.text import Text, bound, indented, mentioned

_MAIN = 'if __name__ == "__main__":'


def names_in(codes: Iterable[str]) -> set[str]:
    return set().union(*(mentioned(Text(code).tree) for code in codes))


def header(module: Module) -> str:
    lines = header_of(module.text).split("\n")
    return "\n".join(line for line in lines if not re.match(r"#!|#.*coding[:=]", line))


def text_of(pieces: Iterable[Piece]) -> str:
    """Two blank lines stand round a definition; elsewhere there is one, or none."""
    text, was_definition = "", False
    for piece in pieces:
        gap = (
            2 if was_definition or piece.is_definition else piece.text.startswith("\n")
        )
        text += "\n" * (gap + 1) + piece.text.strip("\n")
        was_definition = piece.is_definition
    return text.strip("\n")


def with_additions(pieces: list[Piece], *added: str) -> str:
    """What is added comes after the first imports, and before any code can use it."""
    leading = (
        p.is_import
        or isinstance(getattr(p.node, "value", 0), ast.Constant)
        and isinstance(p.node, ast.Expr)
        for p in pieces
    )
    count = [*leading, False].index(False) if added else 0
    rest = pieces[count:]
    gap = 2 if rest and rest[0].is_definition else 1
    return layout.joined(
        layout.joined(text_of(pieces[:count]), *added), text_of(rest), gap=gap
    )


class Placing:
    def __init__(
        self, pieces: list[Piece], glue: Glue, scanning: set[str], parsing: set[str]
    ) -> None:
        """`scanning` and `parsing` are the names that the two specs' actions use."""
        self._glue = glue
        self._entries = {glue.entry, "Lexer"} - glue.names
        self._leading = self._leading_to_a_parse(pieces)
        self.main = self._driver(pieces, scanning | parsing)
        self.after = [piece for piece in pieces if _is_main(piece.node)]
        left = [piece for piece in pieces if piece not in (*self.main, *self.after)]
        lexer, parser = glue.program.lexer, glue.program.parser
        self.left_out: list[Piece] = []
        if not lexer or glue.lexer_stays:
            self.scanner = []
        elif not parser or lexer.module is not parser.module:
            self.scanner = [
                p for p in left if not parser or p.module is not parser.module
            ]
            if parser:
                run = (*self.main, *self.after)
                self.left_out = [p for p in run if p.module is not parser.module]
                self.after = [p for p in self.after if p not in self.left_out]
                self.main = [p for p in self.main if p not in self.left_out]
        else:
            nodes = with_dependencies([piece.node for piece in left], scanning)
            self.scanner = [piece for piece in left if piece.node in nodes]
        self.parser = [piece for piece in left if piece not in self.scanner]
        # What may parse as the module is imported must wait for the parser's code.
        runs = [
            p.is_run and bool(mentioned(p.node) & self._leading) for p in self.parser
        ]
        first = [*runs, True].index(True)
        self.parser, self.late = self.parser[:first], self.parser[first:]
        self.kept = [piece for piece in pieces if piece not in self.left_out]

    def _leading_to_a_parse(self, pieces: list[Piece]) -> set[str]:
        leading = {*self._entries, self._glue.parser_class}
        while new := {
            name
            for piece in pieces
            if mentioned(piece.node) & leading and not _is_main(piece.node)
            for name in bound(piece.node) - leading
        }:
            leading |= new
        return leading

    def _driver(self, pieces: list[Piece], needed: set[str]) -> list[Piece]:
        """What runs the parser as the module is imported, and all that follows it."""
        needs = with_dependencies([piece.node for piece in pieces], needed)
        found: list[Piece] = []
        for piece in pieces:
            if not piece.is_run or _is_main(piece.node):
                continue
            follows = found and found[-1].module is piece.module
            if self._starts(piece) or (follows and piece.node not in needs):
                found.append(piece)
        return self._reading_input(pieces, found, needed) + found

    def _starts(self, piece: Piece) -> bool:
        names = mentioned(piece.node)
        if not isinstance(piece.node, ast.Assign):
            return bool(names & self._leading)
        calls = (n.func for n in ast.walk(piece.node) if isinstance(n, ast.Call))
        parses = any(getattr(callee, "attr", "") == "parse" for callee in calls)
        return bool(names & (self._leading if parses else self._entries))

    def _reading_input(
        self, pieces: list[Piece], driver: list[Piece], needed: set[str]
    ) -> list[Piece]:
        """The statements just before the driver that get its input, as by `input()`."""
        if not driver:
            return []
        wanted = needed.union(*(mentioned(p.node) for p in pieces if p.is_definition))
        needs = with_dependencies([piece.node for piece in pieces], wanted)
        run: list[Piece] = []
        for piece in pieces[: pieces.index(driver[0])]:
            if piece.is_definition or piece.module is not driver[0].module:
                run = []
            elif piece.is_run and not _is_main(piece.node):
                is_free = piece.node not in needs
                reads = mentioned(piece.node) & {"input", "open", "sys"}
                run = [*run, piece] if is_free and (run or reads) else []
        return run

    def epilogue(self, *definitions: str) -> str:
        main = f"{_MAIN}\n{indented(text_of(self.main))}" if self.main else ""
        return layout.joined(
            *definitions, text_of(self.late), main, text_of(self.after), gap=2
        )


def _is_main(node: ast.stmt) -> bool:
    return isinstance(node, ast.If) and "__name__" in mentioned(node.test)
