"""`p_error` as the grammar's `yyerror`."""

import ast
from typing import Any

from pyacc._convert.ply.grammar.actions import Context
from pyacc._convert.ply.python.bodies import (
    Body,
    always_raises,
    fresh,
    own_nodes,
    tidied,
)
from pyacc._convert.ply.python.glue import PARSER_MEMBERS, TOKEN_FIELDS
from pyacc._convert.ply.python.scopes import Origin
from pyacc._convert.ply.python.text import Text, dotted, indented, mentioned


class Handler:
    def __init__(self, origin: Origin, context: Context) -> None:
        self._body = body = Body(origin, ())
        self._context = context
        self.place = origin.span
        self.always_raises = always_raises(body.text.tree.body)
        names = mentioned(body.text.tree)
        error = fresh("error", names | {body.argument})
        lines = [tidied(body.text.rewritten(self._rewrite))]
        if body.argument in names:
            token = f"{error}.token"
            given = f'{token} if {token} and {token}.type != "$end" else None'
            lines.insert(0, f"{body.argument} = {given}")
        code = "\n".join(lines)
        code += "" if Text(code).tree.body else "\npass"
        # yyerror() cannot reach `yyextra`, so a method's work goes to `on_error`.
        needs_owner = body.owner in names
        name = fresh("report_error", context.glue.names) if needs_owner else "yyerror"
        self.on_error = name if needs_owner else None
        owner = f"{body.owner}, " * needs_owner
        definition = f"def {name}({owner}{error}):\n{indented(code.strip())}"
        self.code = "\n".join([*origin.comments(), definition])

    def _rewrite(self, text: Text, node: Any) -> str | None:
        body, context, glue = self._body, self._context, self._context.glue
        match node:
            case ast.Attribute(holder, name) if glue.is_parser(holder):
                if name in PARSER_MEMBERS:
                    context.leave(
                        body.place(node),
                        f"yyerror() cannot steer the parser with `{dotted(node)}`",
                        "recover with `error` rules, or with %define parse.repair",
                    )
                    return text.of(node)
            case ast.Attribute(ast.Name(body.argument), name) if not glue.lexer_stays:
                if name in TOKEN_FIELDS:
                    return f"{body.argument}.{TOKEN_FIELDS[name]}"
                context.leave(body.place(node), f"a token has no `{name}` now")
            case ast.Call(_, arguments) if not glue.lexer_stays:
                is_builtin = dotted(node.func) in ("print", "str", "repr", "format")
                if body.argument in map(dotted, arguments) and not is_builtin:
                    context.log.warning(
                        body.place(node),
                        "this is given a token of pylex's now",
                        "it has `line` and `start` for PLY's `lineno` and `lexpos`",
                        category="meaning",
                    )
            case ast.Return(value) if value and node in own_nodes(text.tree):
                return "return" if isinstance(value, ast.Name | ast.Constant) else None
        return glue.rewrite(text, node)
