"""specs/declarations.y for Lark's Earley parser and parglare's GLR parser.

Each parses, and then makes the same values as ours in one walk of its result.
"""

from collections.abc import Callable
from typing import Any

import lark
import parglare

_Peer = Callable[[str], Any]

_LARK = r"""
program: statement*
?statement: expr ";" | declaration
declaration.2: TYPENAME declarator ";" | TYPENAME declarator "=" expr ";"
?declarator: ID | "(" declarator ")"
?expr: sum | sum "=" expr -> assign
?sum: atom | sum "+" atom -> add
?atom: ID | TYPENAME "(" expr ")" -> cast
TYPENAME: /[A-Z][a-z]*/
ID: /[a-z]+/
%ignore /[ \n]+/
"""
_PARGLARE = r"""
program: program statement | EMPTY;
statement: expr ";" | declaration;
declaration: TYPENAME declarator ";" | TYPENAME declarator "=" expr ";";
declarator: ID | "(" declarator ")";
expr: sum | sum "=" expr;
sum: atom | sum "+" atom;
atom: ID | TYPENAME "(" expr ")";
terminals
TYPENAME: /[A-Z][a-z]*/;
ID: /[a-z]+/;
"""
_TAGS = {"declaration": "declare", "assign": "=", "add": "+", "cast": "cast"}


def earley() -> _Peer:
    """With Lark's separate scanner, which is its quickest for this parser."""

    def value(tree: Any) -> Any:
        if isinstance(tree, lark.Token):
            return str(tree)
        parts = [*map(value, tree.children)]
        return parts if tree.data == "program" else (_TAGS[tree.data], *parts)

    parser = lark.Lark(_LARK, start="program", parser="earley", lexer="basic")
    return lambda text: value(parser.parse(text))


def glr() -> _Peer:
    def values(forest: Any) -> list[Any]:
        found, node = [], forest.result.possibilities[0]
        while node.children:
            before, statement = node.children
            found.append(value(statement))
            node = before.possibilities[0]
        return found[::-1]

    def value(packed: Any) -> Any:
        # Of a statement's two readings, the declaration has one child.
        nodes = packed.possibilities
        node = (
            min(nodes, key=lambda each: len(each.children)) if nodes[1:] else nodes[0]
        )
        if node.is_term():
            return node.value
        words = [*map(value, node.children)]
        parts = [word for word in words if word not in ("(", ")", ";", "=", "+")]
        if len(parts) == 1:
            return parts[0]
        tags = {"declaration": "declare", "atom": "cast"}
        return tags.get(node.symbol.name, words[1]), *parts

    parser = parglare.GLRParser(parglare.Grammar.from_string(_PARGLARE))
    return lambda text: values(parser.parse(text))
