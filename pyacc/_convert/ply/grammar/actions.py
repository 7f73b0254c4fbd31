"""A `p_` function as the action of one of its alternatives."""

import ast
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Span
from pyacc._convert.ply.grammar.flow import sets_result
from pyacc._convert.ply.python import reach
from pyacc._convert.ply.python.bodies import Body, own_nodes, tidied
from pyacc._convert.ply.python.folding import constant, folded
from pyacc._convert.ply.python.glue import PARSER_MEMBERS, TOKEN_FIELDS, Glue
from pyacc._convert.ply.python.text import Text, dotted, string
from pyacc._convert.ply.scanner.actions import is_plys, lexer_attribute
from pyacc.ply._build.rules import Written

# Until the text is final, $ and @ are names, so that it stays Python.
PLACEHOLDER = re.compile(r"\byy__(value|place)_(below_)?(\d+)")

_PLACES = {
    "lineno": "{0}.line",
    "lexpos": "{0}.start",
    "linespan": "({0}.line, {0}.end_line)",
    "lexspan": "({0}.start, {0}.end)",
}


def in_yacc_terms(text: str) -> str:
    def spelled(found: re.Match[str]) -> str:
        sign, number = "$" if found[1] == "value" else "@", int(found[3])
        return sign + str(1 - number if found[2] else number or "$")

    return PLACEHOLDER.sub(spelled, text)


def _value(index: int) -> str:
    return f"yy__value_{index}" if index >= 0 else f"yy__value_below_{-index}"


@dataclass
class Context:
    """What all actions share."""

    glue: Glue
    log: Log
    terminals: Mapping[str, object]
    texts: Mapping[str, str]  # the tokens whose value is always the same
    is_tracking: bool
    steers_lexer: Span | None = None
    _said: set[object] = field(default_factory=set)

    def is_new(self, key: object) -> bool:
        """Each thing is said once, however many alternatives a function has."""
        count = len(self._said)
        self._said.add(key)
        return len(self._said) > count

    def leave(self, place: Span, message: str, *notes: str) -> None:
        if self.is_new((place.source, place.start, message)):
            self.log.error(place, message, *notes)


class Action:
    def __init__(self, body: Body, rule: Written, context: Context) -> None:
        self._body, self.rule, self._context = body, rule, context
        self._p = body.argument
        text = folded(body.text, self._known)
        calls = (node for node in own_nodes(text.tree) if isinstance(node, ast.Expr))
        idle = filter(self._sets_place, calls)
        text = Text(text.edited(text.removal(idle, comments=False)))
        self.code = tidied(text.rewritten(self._rewrite))
        found = PLACEHOLDER.findall(self.code)
        self.reads = {
            int(n) for kind, below, n in found if kind == "value" and not below
        }
        self.reads_below = any(below for _, below, _ in found)
        # PLY's p[0] starts as None, where $$ starts as $1.
        self.may_skip_result = not sets_result(Text(self.code).tree.body)

    def _index(self, node: ast.expr | None) -> int | None:
        try:
            index = node and constant(node, self._known)
        except LookupError:
            return None
        return index if isinstance(index, int) else None

    def _known(self, node: ast.expr) -> Any:
        names = (self.rule.name, *self.rule.symbols)
        match node:
            case ast.Call(ast.Name("len"), [whole]) if self._is(whole, "", "slice"):
                return len(names)
            case ast.Attribute(ast.Subscript(whole, index), "type") if self._is(
                whole, "slice"
            ):
                return names[constant(index, self._known)]
            case ast.Subscript(whole, index) if (
                self._is(whole, "") and self._is_fixed()
            ):
                at = self._index(index) or 0
                return self._context.texts[names[at] if at > 0 else ""]
        raise LookupError

    def _is_fixed(self) -> bool:
        """Does the function leave the values of the symbols as they are?"""
        return not any(
            isinstance(node, ast.Subscript) and not isinstance(node.ctx, ast.Load)
            for node in ast.walk(self._body.text.tree)
            if self._is(getattr(node, "value", None), "")
            if ast.unparse(getattr(node, "slice", node)) != "0"
        )

    def _is(self, node: Any, *members: str) -> bool:
        """Is it `p`, for "", or such a member of it?"""
        return any(dotted(node) == f"{self._p}.{m}".rstrip(".") for m in members)

    def _sets_place(self, node: ast.AST) -> bool:
        match node:
            case ast.Expr(ast.Call(name, [ast.Constant(0), _])) if self._is(
                name, "set_lineno", "set_lexpos"
            ):
                self._warn_of_places(node, f"{dotted(name)}() is left out")
                return True
        return False

    def _warn_of_places(self, node: ast.AST, what: str) -> None:
        if self._context.is_new(what.rpartition(" ")[2]):
            self._context.log.warning(
                self._body.place(node),
                f"{what}: every symbol now has its own position, from its first token",
                category="meaning",
            )

    def _leave(self, node: ast.AST, message: str, *notes: str) -> None:
        self._context.leave(self._body.place(node), message, *notes)

    def _values(self, part: slice = slice(None)) -> str:
        return f"[{', '.join(map(_value, range(len(self.rule.symbols) + 1)[part]))}]"

    def _rewrite(self, text: Text, node: Any) -> str | None:
        glue, count = self._context.glue, len(self.rule.symbols)
        match node:
            case ast.Subscript(whole, index) if self._is(whole, ""):
                return self._item(text, node, index)
            case ast.Attribute(ast.Subscript(whole, index), name) if self._is(
                whole, "slice"
            ):
                if (at := self._index(index)) is not None and -count - 1 <= at <= count:
                    return self._member(node, at % (count + 1), name)
            case ast.Subscript(whole, index) if self._is(whole, "slice"):
                if (at := self._index(index)) is not None and -count - 1 <= at <= count:
                    return self._token(text, node, at % (count + 1))
            case ast.Call(ast.Name("len"), [whole]) if self._is(whole, "", "slice"):
                return str(count + 1)
            case ast.Call(ast.Attribute(whole, name), [index]) if self._is(whole, ""):
                if (at := self._index(index)) is not None and -count - 1 <= at <= count:
                    return self._member(node, at % (count + 1), name)
            case ast.Raise(ast.Name("SyntaxError") | ast.Call(ast.Name("SyntaxError"))):
                return "YYERROR" if node in own_nodes(text.tree) else None
            case ast.Call(name, []) if self._is(name, "error"):
                return "YYERROR"
            case ast.Call(ast.Attribute(holder, "errok")) if self._is(
                holder, "parser"
            ) or glue.is_parser(holder, text):
                return "yyerrok"
            case ast.Attribute(holder, name) if self._is(holder, "parser"):
                if name not in PARSER_MEMBERS:
                    held = f"{glue.running}.get()" if glue.keeps_object else glue.state
                    return f"{held}.{name}"
                self._leave(node, f"an action has nothing like `{dotted(node)}`")
                return text.of(node)
            case ast.Attribute(holder, name) if self._is(holder, "lexer"):
                return self._of_lexer(text, node, name)
            case ast.Attribute() if self._is(node, "lexer"):
                return self._lexer()
            case ast.Return(value) if value and node in own_nodes(text.tree):
                is_idle = isinstance(value, ast.Name | ast.Constant | ast.Subscript)
                return (
                    "return"
                    if is_idle
                    else f"{text.rewritten(self._rewrite, value)}; return"
                )
            case ast.Name(self._p):
                return self._whole(text, node)
            case ast.Name(self._body.owner):
                return "yyextra"
        return glue.rewrite(text, node)

    def _lexer(self) -> str:
        glue = self._context.glue
        if not glue.lexer_stays:
            return "yylexer"
        return f"yyextra.{glue.lent_lexer}" if self._body.owner else "yyextra"

    def _item(self, text: Text, node: ast.Subscript, index: ast.expr) -> str:
        symbols, is_read = self.rule.symbols, isinstance(node.ctx, ast.Load)
        at = self._index(index)
        if at is not None and at <= len(symbols) and (is_read or at >= 0):
            if at > 0 and symbols[at - 1] == "error":
                self._leave(
                    node, "`error` has no value here", "yyerror() is given the token"
                )
            return _value(at)
        if not is_read:
            self._leave(node, "an action can only set a value whose number is fixed")
        elif isinstance(index, ast.Slice):
            ends = index.lower, index.upper, index.step
            if all(self._index(end) is not None for end in ends if end):
                return self._values(slice(*map(self._index, ends)))
        # A number beyond the rule raises IndexError, as it did.
        return f"{self._values()}[{text.rewritten(self._rewrite, index)}]"

    def _member(self, node: ast.AST, at: int, name: str) -> str | None:
        symbol = (self.rule.name, *self.rule.symbols)[at]
        if name in ("type", "value"):
            return string(symbol) if name == "type" else _value(at)
        if name not in _PLACES:
            return None
        if symbol not in self._context.terminals and not self._context.is_tracking:
            self._warn_of_places(node, f"PLY gave 0 for {symbol}, a nonterminal")
        if name == "lexspan":
            self._warn_of_places(node, "a span now ends after its last token")
        return _PLACES[name].format(f"yy__place_{at}")

    def _of_lexer(self, text: Text, node: ast.Attribute, name: str) -> str:
        context, is_read = self._context, isinstance(node.ctx, ast.Load)
        if name != "lexdata":
            context.steers_lexer = context.steers_lexer or self._body.place(node)
        if context.glue.lexer_stays:
            return f"{self._lexer()}.{name}"
        if name == "lineno" and is_read:
            return "yy__place_0.end_line"
        if name == "begin" or (name == "lexdata" and is_read) or not is_plys(name):
            return f"yylexer.{lexer_attribute(name)}"
        self._leave(node, f"an action has nothing like `{dotted(node)}`")
        return text.of(node)

    def _token(self, text: Text, node: ast.AST, at: int) -> str | None:
        """`p.slice[1]`, handed to code that only reads what every token has."""
        glue, symbol = self._context.glue, (self.rule.name, *self.rule.symbols)[at]
        used = reach.uses(node, text, glue.program.at_hand)
        is_token = symbol in self._context.terminals and symbol != "error"
        if not is_token or used - {*TOKEN_FIELDS, reach.SHOWN}:
            return None
        fields = (self._member(node, at, name) or "" for name in TOKEN_FIELDS)
        return f"{glue.token_class}({', '.join(fields)})"

    def _whole(self, text: Text, node: ast.Name) -> str:
        """A list of the values will do for code that only reads them."""
        glue, parent = self._context.glue, text.parents.get(node, node)
        used = reach.uses(node, text, glue.program.at_hand) - {reach.ITEMS}
        if used - {"lineno", "lexpos", *["lexer"] * glue.lexer_stays}:
            advice = "pass the values that it needs, such as $1 and @1"
            self._leave(parent, f"`{self._p}` has no counterpart as a whole", advice)
            return self._p
        if not used:
            return self._values()
        if not self._context.is_tracking:
            self._warn_of_places(parent, "PLY gave 0 as the place of a nonterminal")
        parts = [self._values(), self._values().replace("_value_", "_place_")]
        parts += [self._lexer()] * ("lexer" in used)
        return f"{glue.symbols_class}({', '.join(parts)})"
