"""Which of the leftover code goes where: before the rules, after them, or into `main`."""

import ast
import re
from collections.abc import Iterable

from pyacc._convert.ply import layout
from pyacc._convert.ply.python.glue import Glue, has_owner
from pyacc._convert.ply.python.leftovers import Piece, header_of, with_dependencies
from pyacc._convert.ply.python.scopes import Module
from pyacc._convert.ply.python.text import Text, bound, indented, mentioned

_MAIN = 'if __name__ == "__main__":'
_LEXER_FIRST = '''def {entry}(text=None, lexer=None{extra_parameter}):
    """Parse the tokens of PLY's lexer: by default, of the one that was built last."""
    lexer = lexer or lex.lexer
    if text is not None:
        lexer.input(text)
{call}'''
_OWN_SCANNER = '''def {entry}(source{extra_parameter}):
    """Parse a text, or what a Lexer gives."""
{call}'''
_FORGIVING = """try:
    return {call}
except ParseError:
    return None  # as PLY did; the error has been reported"""
_WITH_START = """def tokens_of(lexer):
    for token in iter(lexer.token, None):
        token.start = token.lexpos
        yield token"""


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
                runs = (*self.main, *self.after)
                self.left_out = [p for p in runs if p.module is not parser.module]
                self.after = [p for p in self.after if p not in self.left_out]
                self.main = [p for p in self.main if p not in self.left_out]
        else:
            nodes = with_dependencies([piece.node for piece in left], scanning)
            self.scanner = [piece for piece in left if piece.node in nodes]
        self.parser = [piece for piece in left if piece not in self.scanner]

    def _driver(self, pieces: list[Piece], needed: set[str]) -> list[Piece]:
        """What runs the parser as the module is imported, and all that follows it."""
        entries = {self._glue.entry, "Lexer"} - self._glue.names
        leading = set(entries)
        while new := {
            name
            for piece in pieces
            if mentioned(piece.node) & leading and not _is_main(piece.node)
            for name in bound(piece.node) - leading
        }:
            leading |= new
        needs = with_dependencies([piece.node for piece in pieces], needed)
        found: list[Piece] = []
        for piece in pieces:
            if piece.is_definition or piece.is_import or _is_main(piece.node):
                continue
            is_plain = isinstance(piece.node, ast.Assign)
            starts = mentioned(piece.node) & (entries if is_plain else leading)
            follows = found and found[-1].module is piece.module
            if starts or (follows and piece.node not in needs):
                found.append(piece)
        return found

    def epilogue(self, *definitions: str) -> str:
        main = f"{_MAIN}\n{indented(text_of(self.main))}" if self.main else ""
        return layout.joined(*definitions, main, text_of(self.after), gap=2)


def _is_main(node: ast.stmt) -> bool:
    return isinstance(node, ast.If) and "__name__" in mentioned(node.test)


def entry_point(
    glue: Glue, *, forgives: bool, wants_start: bool, on_error: str | None
) -> str:
    """What calls of PLY's `parse` become."""
    takes_extra = has_owner(glue.program.parser)
    source = "source"
    if glue.lexer_stays:
        source = "tokens_of(lexer)" if wants_start else "iter(lexer.token, None)"
    extra = ", extra=extra" if takes_extra else ", extra=lexer" * glue.lexer_stays
    extra += f", on_error=lambda e: {on_error}(extra, e)" if on_error else ""
    call = f"parse({source}{extra})"
    body = _FORGIVING.format(call=call) if forgives else f"return {call}"
    text = (_LEXER_FIRST if glue.lexer_stays else _OWN_SCANNER).format(
        entry=glue.entry,
        extra_parameter=", extra=None" * takes_extra,
        call="\n".join(f"    {line}" for line in body.split("\n")),
    )
    return layout.joined(_WITH_START * (glue.lexer_stays and wants_start), text, gap=2)
