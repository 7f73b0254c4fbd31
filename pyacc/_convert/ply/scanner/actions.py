"""A `t_` function as an action."""

import ast
import keyword
from typing import Any, NoReturn

from lexyacc._text.diagnostics import Place
from pyacc._convert.ply.python import reach
from pyacc._convert.ply.python.bodies import (
    Body,
    always_raises,
    fresh,
    own_nodes,
    tidied,
)
from pyacc._convert.ply.python.glue import TOKEN_FIELDS, Glue
from pyacc._convert.ply.python.scopes import origin_of, wrappers_of
from pyacc._convert.ply.python.text import Text, dotted, mentioned, string

_STATE_CALLS = {
    "begin": "BEGIN",
    "push_state": "yy_push_state",
    "pop_state": "yy_pop_state",
}
_PLYS_OWN = ("lex", "input", "token", "clone", "skip", "next", "current_state")
_RESERVED = {"input", "output", "unput", "yytext", "yylval", "yyleng", "self"}


class StaysError(Exception):
    """The lexer cannot be converted."""

    def __init__(self, place: Place, reason: str) -> None:
        self.place, self.reason = place, reason


def returned(kind: str, glue: Glue) -> str:
    """A token's type as an action writes it."""
    is_bare = kind.isidentifier() and kind.isupper() and not kind.startswith("YY")
    is_taken = kind in glue.names or kind in ("EOF", "INITIAL", "NULL")
    return kind if is_bare and not is_taken else string(kind)


class Action:
    def __init__(self, function: Any, kind: str, glue: Glue, owner: str) -> None:
        """`kind` is the token's type, "error" or "eof". `owner` stands for `self`."""
        self._glue, self._kind, self._owner = glue, kind, owner
        self._body = body = Body(origin_of(function), glue.names | _RESERVED)
        self._t = body.argument
        # What it adds to the line number, with the text as `t.value`. None if unsure.
        self.line_steps: list[ast.expr | None] = []
        self.attributes: set[str] = set()  # of its own, on the lexer
        for decorator in wrappers_of(function):
            self._stay(decorator, "a decorator may change what this rule does")
        text = self._without_bookkeeping(body.text)
        self._kind_variable = self._variable_for_type(text)
        self._is_text_until = self._first_change_of_value(text)
        gives_back = bool(self._stores(text, "lexer.lexpos"))
        self._is_text_until *= not gives_back
        code = "yylval = yytext\n" * gives_back + text.rewritten(self._rewrite)
        if self._kind_variable and not self._sets_type_first(text):
            code = f"{self._kind_variable} = {string(kind)}\n{code}"
        self.code = tidied(code)

    def _stay(self, node: ast.AST, reason: str) -> NoReturn:
        raise StaysError(self._body.place(node), reason)

    def _field(self, node: ast.AST) -> str:
        """`lexer.lineno` for `t.lexer.lineno`."""
        first, _, rest = dotted(node).partition(".")
        if first == self._t:
            return rest
        if isinstance(node, ast.Attribute) and self._glue.is_lexer(node.value):
            return f"lexer.{node.attr}"
        return ""

    def _without_bookkeeping(self, text: Text) -> Text:
        """pylex counts lines, and its last rule has taken the stray character."""
        idle: list[ast.stmt] = []
        counted: list[Any] = []
        skips = False
        for node in own_nodes(text.tree):
            match node:
                case ast.AugAssign(target, ast.Add()) | ast.Assign(
                    [target], ast.BinOp(ast.Attribute(_, "lineno"), ast.Add())
                ) if self._field(target) in ("lexer.lineno", "lineno"):
                    if self._field(target) != "lineno":
                        counted.append(node)
                    idle.append(node)
                case ast.Expr(ast.Call(name, [ast.Constant(1)])) if (
                    self._kind == "error" and self._field(name) == "lexer.skip"
                ):
                    idle.append(node)
                    skips = True
                case ast.Expr(ast.Call(name, [_])) if self._field(name) == "lexer.skip":
                    skips = True
        for node in counted:
            step = node.value if isinstance(node, ast.AugAssign) else node.value.right
            is_sure = node in text.tree.body and not self._stores(text, "value")
            self.line_steps.append(step if is_sure else None)
        early = [
            (*text.span(node), f"{self._t}.lineno")
            for node in ast.walk(text.tree)
            if counted and self._field(node) == "lexer.lineno"
            if text.span(node) < text.span(counted[0])[:1]
        ]
        code = text.edited(text.removal(idle, comments=False) + early)
        if self._kind == "error" and not skips and not always_raises(text.tree.body):
            code += f"\nraise ValueError({ILLEGAL})"
        return Text(code)

    def _stores(self, text: Text, field: str) -> list[ast.AST]:
        return [
            node
            for node in ast.walk(text.tree)
            if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
            if self._field(node) == field
        ]

    def _variable_for_type(self, text: Text) -> str | None:
        """None if each new type is returned at once, and so needs no variable."""
        stores = self._stores(text, "type")
        if all(self._return_after(text, text.parents[each]) for each in stores):
            return None
        return fresh("kind", mentioned(text.tree) | self._glue.names)

    def _sets_type_first(self, text: Text) -> bool:
        first = text.tree.body[0]
        uses = [node for node in ast.walk(first) if self._field(node) == "type"]
        return isinstance(first, ast.Assign) and uses == first.targets

    def _return_after(self, text: Text, node: ast.AST) -> ast.stmt | None:
        """The `return t` that follows `t.type = ...` with nothing between."""
        if not isinstance(node, ast.Assign) or len(node.targets) > 1:
            return None
        block = text.block_of(node)
        match block[block.index(node) + 1 :]:
            case [ast.Return(ast.Name(self._t)) as following, *_]:
                return following if self._field(node.targets[0]) == "type" else None
        return None

    def _first_change_of_value(self, text: Text) -> int:
        """Up to this line, `t.value` is still the text."""
        stores = self._stores(text, "value")
        if not stores:
            return len(text.lines)
        first = min((text.parents[each] for each in stores), key=text.span)
        around = text.ancestors(first)
        if any(isinstance(each, ast.For | ast.While) for each in around):
            return 0
        return getattr(first, "end_lineno", 0)

    def _rewrite(self, text: Text, node: Any) -> str | None:
        def inner(part: ast.AST) -> str:
            return text.rewritten(self._rewrite, part)

        match node:
            case ast.Return() if node in own_nodes(text.tree):
                return self._return(text, node)
            case ast.Assign(_, value) if not self._kind_variable and self._return_after(
                text, node
            ):
                if isinstance(value, ast.Constant) and isinstance(value.value, str):
                    return f"return {returned(value.value, self._glue)}"
                return f"return {inner(value)}"
            case ast.AugAssign(target, ast.Sub(), ast.Constant(1)) if self._field(
                target
            ) == "lexer.lexpos" and self._kind not in ("error", "eof"):
                return "yyless(yyleng - 1)"
            case ast.Assign([target], value) if self._field(target) == "lexer.lexpos":
                if self._field(value) == "lexpos" and self._kind not in (
                    "error",
                    "eof",
                ):
                    return "yyless(0)"
            case ast.Expr(
                ast.Call(
                    name, [ast.Constant(int()) | ast.Call(ast.Name("len")) as count]
                )
            ) if self._field(name) == "lexer.skip" and text.has_own_lines(node):
                # The last rule has taken the first character already.
                steps = f"{inner(count)}{' - 1' * (self._kind == 'error')}"
                return f"for _ in range({steps}):\n{text.margin(node)}    yyinput()"
            case ast.Subscript(value, ast.Constant(0)) if (
                self._kind == "error" and self._field(value) == "value"
            ):
                if node.lineno <= self._is_text_until:
                    return "yytext"
            case ast.Call(name, arguments, []) if self._field(name).startswith(
                "lexer."
            ):
                method = self._field(name).removeprefix("lexer.")
                if method == "current_state":
                    return "YY_START"
                if method in _STATE_CALLS:
                    states = (self._state(each) or inner(each) for each in arguments)
                    return f"{_STATE_CALLS[method]}({', '.join(states)})"
            case ast.Attribute() if (field := self._field(node)).count(".") <= (
                field.startswith("lexer.")
            ) and field:
                return self._attribute(node, field)
            case ast.Name(self._t):
                return self._whole(text, node)
            case ast.Name(self._body.owner):
                return self._owner
        return self._glue.rewrite(text, node)

    def _whole(self, text: Text, node: ast.Name) -> str:
        """A copy will do for code that only reads what every token has."""
        used = reach.uses(node, text, self._glue.program.at_hand)
        if used - {*TOKEN_FIELDS, reach.SHOWN}:
            self._stay(text.parents[node], f"`{self._t}` is handed on as a whole")
        reads = (ast.Attribute(node, name, ast.Load()) for name in TOKEN_FIELDS)
        fields = (self._attribute(ast.copy_location(r, node), r.attr) for r in reads)
        return f"{self._glue.token_class}({', '.join(fields)})"

    def _state(self, node: ast.expr) -> str | None:
        name = node.value if isinstance(node, ast.Constant) else None
        if (
            isinstance(name, str)
            and name.isidentifier()
            and not keyword.iskeyword(name)
        ):
            taken = self._glue.names | mentioned(self._body.text.tree)
            return None if name in taken else name
        return None

    def _return(self, text: Text, node: ast.Return) -> str:
        match node.value:
            case None | ast.Constant(None):
                return "return"
            case ast.Name(self._t) if self._kind_variable:
                return f"return {self._kind_variable}"
            case ast.Name(self._t):
                block = text.block_of(node)
                if self._return_after(text, block[block.index(node) - 1]) is node:
                    return "pass"
                if self._kind == "error" and not self._stores(text, "value"):
                    return 'yylval = rest_of_input(); return "error"'
                return f"return {returned(self._kind, self._glue)}"
        self._stay(node, f"the rule returns something other than `{self._t}`")

    def _attribute(self, node: ast.Attribute, field: str) -> str:
        is_read = isinstance(node.ctx, ast.Load)
        if field == "value":
            if not is_read or node.lineno > self._is_text_until:
                return "yylval"
            return "rest_of_input()" if self._kind == "error" else "yytext"
        if field == "type":
            return self._kind_variable or string(self._kind)
        places = {
            "lineno": "yylloc.first_line",
            "lexpos": "yylloc.start",
            "lexer.lineno": "yylineno",
            "lexer.lexstate": "YY_START",
            "lexer.lexdata": "yylexer.lexdata",
            "lexer.lexpos": "yylloc.start" if self._kind == "error" else "yylloc.end",
        }
        if is_read and field in places:
            return places[field]
        own = field.removeprefix("lexer.")
        if own == field or field in places or is_plys(own):
            verb = "read" if is_read else "set"
            self._stay(node, f"an action cannot {verb} `{dotted(node)}`")
        self.attributes.add(own)
        return f"yylexer.{lexer_attribute(own)}"


def is_plys(name: str) -> bool:
    """Is it one of the lexer's own members, rather than the program's?"""
    return name.startswith("lex") or name in (*_PLYS_OWN, *_STATE_CALLS, "lineno")


def lexer_attribute(name: str) -> str:
    is_ours = name in ("condition", "extra", "filename", "yyout") or name[0] == "_"
    return f"own_{name.lstrip('_')}" if is_ours else name


ILLEGAL = 'f"Illegal character {yytext!r} at index {yylloc.start}"'
KEEPING_THE_TEXT = [
    'yylexer.lexdata = "".join(iter(lambda: yyinput(), ""))',
    "unput(yylexer.lexdata)",
]
REST_OF_INPUT = '''def rest_of_input():
    """The text from the start of this match on, which PLY gave to t_error."""
    rest = "".join(iter(lambda: yyinput(), ""))
    unput(rest)
    return yytext + rest'''
