"""Parses C with pycparser, one declaration or action at a time, so a fault stays local.

pycparser is given one word a line, so a node's line is the index of its word.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, TypeAlias

from pycparser import c_ast, c_parser

from lexyacc._text.source import Span
from pyacc._convert.c.reading.words import Comment, Word, closing

Node: TypeAlias = Any  # pycparser's nodes have no types

STANDARD_TYPES = frozenset(
    {"FILE", "size_t", "ssize_t", "bool", "YYSTYPE", "YY_BUFFER_STATE", "yy_size_t"}
    | {f"{sign}int{bits}_t" for sign in ("", "u") for bits in (8, 16, 32, 64)}
    | {"va_list", "time_t", "clock_t", "jmp_buf", "YYLTYPE"}
)
_SPECIFIERS = re.compile(
    "void|char|short|int|long|float|double|signed|unsigned|_Bool|struct|union|enum"
    "|typedef|extern|static|const|volatile|inline|register|auto|_Noreturn"
)
_STORAGE = ("extern", "static", "const")
_BEFORE_A_STATEMENT = (";", "{", "}", ")", ":", "else", "do")


@dataclass
class Piece:
    """One declaration, function or action."""

    words: list[Word]
    nodes: list[Node] = field(default_factory=list)
    fault: tuple[Span, str] | None = None
    remarks: tuple[Comment, ...] = ()  # after it, on its last line

    def index(self, node: Node) -> int:
        """Of the word that a node is known by, such as its name."""
        line = getattr(node.coord, "line", None) or 0
        return max(0, min(line - 2, len(self.words) - 1))

    def word(self, node: Node) -> Word:
        return self.words[self.index(node)]

    def start(self, statement: Node) -> int:
        """The index of a statement's first word."""
        is_own = not isinstance(statement, _WITHOUT_KEYWORD)
        nodes = [statement] if is_own else walk(statement)
        start = min((self.index(n) for n in nodes if n.coord), default=0)
        while start and self.words[start - 1].text not in _BEFORE_A_STATEMENT:
            start -= 1
        return start

    def end(self, start: int) -> int:
        """The index after the statement that begins at `start`."""
        words = self.words
        first = words[start].text if start < len(words) else ";"
        if first == "{":
            return closing(words, start) + 1
        if first in ("if", "for", "while", "switch"):
            end = self.end(closing(words, start + 1) + 1)
            has_else = first == "if" and end < len(words) and words[end].text == "else"
            return self.end(end + 1) if has_else else end
        index = self.end(start + 1) if first == "do" else start
        while index < len(words) and words[index].text != ";":
            index = closing(words, index) + 1
        return min(index + 1, len(words))

    def span(self, start: int = 0, end: int | None = None) -> Span:
        spans = [word.span for word in self.words[start:end] if word.span.text]
        spans = [s for s in spans if s.source is spans[0].source]
        return spans[0].to(spans[-1]) if spans else self.words[0].span


_WITHOUT_KEYWORD = (
    c_ast.Assignment,
    c_ast.BinaryOp,
    c_ast.Cast,
    c_ast.Decl,
    c_ast.ExprList,
    c_ast.FuncCall,
    c_ast.TernaryOp,
    c_ast.UnaryOp,
)


def walk(root: Node) -> Iterator[Node]:
    pending = [root]
    for node in pending:
        yield node
        pending += (child for _, child in node.children())


@dataclass
class Parser:
    """For one file: it remembers which names are types."""

    types: set[str] = field(default_factory=lambda: set(STANDARD_TYPES))
    _parser: Any = field(default_factory=c_parser.CParser)

    def declarations(self, words: list[Word]) -> list[Piece]:
        """The last piece has only comments."""
        pieces = []
        for part in _top_level(words[:-1]):
            # In old C, a declaration that names no type is of an int.
            texts = (word.text for word in part if word.text not in _STORAGE)
            first = next(texts, ";")
            is_typed = first in self.types or _SPECIFIERS.fullmatch(first)
            piece = self._parse(part, "" if is_typed or first == ";" else "int", "")
            self.types |= {n.name for n in piece.nodes if isinstance(n, c_ast.Typedef)}
            pieces.append(piece)
        pieces.append(Piece(words[-1:]))
        for piece, following in pairwise(pieces):
            word = following.words[0]
            piece.remarks = tuple(c for c in word.comments if c.follows_code)
            word.comments = word.comments[len(piece.remarks) :]
        return pieces

    def action(self, words: list[Word]) -> Piece:
        """Its one node is a block."""
        piece = self._parse(words, "void yyaction() {", ";}")
        if len(piece.nodes) > 1:
            return Piece(words, fault=(piece.span(), "the braces here do not match"))
        piece.nodes = [node.body for node in piece.nodes]
        return piece

    def _parse(self, words: list[Word], before: str, after: str) -> Piece:
        words = _without_attributes(_with_begin_as_a_call(words)) or words
        used = sorted({word.text for word in words} & self.types)
        head = "".join(f"typedef int {name};" for name in used)
        lines = ("?" if word.text[:1] == "#" else word.text for word in words)
        text = "\n".join([head + before, *lines, after])
        try:
            return Piece(words, self._parser.parse(text).ext[len(used) :])
        except RecursionError:
            return Piece(words, fault=(words[0].span, "this code is nested too deeply"))
        except (c_parser.ParseError, AssertionError, AttributeError) as error:
            # pycparser asserts, or stumbles, on some faulty declarations.
            found = re.match(r":(\d+):", str(error))
            index = max(0, min(int(found[1]) - 2, len(words) - 1)) if found else 0
            return Piece(words, fault=(words[index].span, "this cannot be read as C"))


def _top_level(words: list[Word]) -> Iterator[list[Word]]:
    start = index = 0
    is_function = False  # and its body is still to come
    while index < len(words):
        text = words[index].text
        if text == "{" and index > start and words[index - 1].text == ")":
            is_function = True
        index = (closing(words, index) if text in ("(", "{") else index) + 1
        if text == "(" and index < len(words) and words[index].is_name:
            is_function |= words[index].text != "__attribute__"  # f(a) int a; { }
        if text == ("{" if is_function else ";") or index == len(words):
            yield words[start:index]
            start, is_function = index, False


def _without_attributes(words: list[Word]) -> list[Word]:
    kept, index = [], 0
    while index < len(words):
        end = closing(words, index + 1) if words[index].text == "__attribute__" else 0
        if end and {w.text for w in words[index + 1 : end]} <= _HINTS:
            index = end
        else:
            kept.append(words[index])
        index += 1
    return kept


_HINTS = {"(", ")", "unused", "noreturn", "fallthrough"}


def _with_begin_as_a_call(words: list[Word]) -> list[Word]:
    """`BEGIN X` is `BEGIN(X)`."""
    result: list[Word] = []
    for word in words:
        if result and result[-1].text == "BEGIN" and word.text[:1].isalnum():
            result += Word("(", word.span), word, Word(")", word.span)
        else:
            result.append(word)
    return result
