"""`p_error` as the grammar's `yyerror`."""

import ast
from typing import Any

from pyacc._convert.ply.grammar.actions import Context
from pyacc._convert.ply.python import reach
from pyacc._convert.ply.python.bodies import Body, fresh, own_nodes, tidied
from pyacc._convert.ply.python.glue import PARSER_MEMBERS, TOKEN_FIELDS
from pyacc._convert.ply.python.scopes import Origin
from pyacc._convert.ply.python.text import Text, dotted, indented, mentioned


class Handler:
    def __init__(self, origin: Origin, context: Context) -> None:
        self._body = body = Body(origin, ())
        self._context = context
        self.place = origin.span
        names = mentioned(body.text.tree)
        self._error = error = fresh("error", names | {body.argument})
        self._is_wrapped = not context.glue.lexer_stays and self._hands_token_on()
        lines = [tidied(body.text.rewritten(self._rewrite))]
        if body.argument in names:
            token = f"{error}.token"
            new = (
                f"{context.glue.token_class}.of({token})" if self._is_wrapped else token
            )
            given = f'{new} if {token} and {token}.type != "$end" else None'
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

    def _hands_token_on(self) -> bool:
        body, context, found = self._body, self._context, False
        for node in ast.walk(body.text.tree):
            parent = body.text.parents.get(node, node)
            if dotted(node) != body.argument or isinstance(parent, ast.Attribute):
                continue
            used = reach.uses(node, body.text, context.glue.program.at_hand)
            found |= bool(used)
            if missing := sorted(filter(str.isidentifier, used - TOKEN_FIELDS.keys())):
                context.leave(body.place(parent), f"a token has no `{missing[0]}` now")
        return found

    def _rewrite(self, text: Text, node: Any) -> str | None:
        body, context, glue = self._body, self._context, self._context.glue
        match node:
            case ast.Attribute(holder, name) if glue.is_parser(holder, text):
                if name in PARSER_MEMBERS:
                    context.leave(
                        body.place(node),
                        f"yyerror() cannot steer the parser with `{dotted(node)}`",
                        "recover with `error` rules, or with %define parse.repair",
                    )
                    return text.of(node)
            case ast.Attribute(_, "lineno", ast.Load()) if not glue.lexer_stays and (
                dotted(node) == f"{body.argument}.lexer.lineno"
            ):
                return f"{self._error}.token.end_line"
            case ast.Attribute(ast.Name(body.argument), name) if not glue.lexer_stays:
                if name not in TOKEN_FIELDS:
                    context.leave(body.place(node), f"a token has no `{name}` now")
                elif not self._is_wrapped:
                    return f"{body.argument}.{TOKEN_FIELDS[name]}"
            case ast.Return(value) if value and node in own_nodes(text.tree):
                return "return" if isinstance(value, ast.Name | ast.Constant) else None
        return glue.rewrite(text, node)
