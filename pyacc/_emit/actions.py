"""Rewrites yacc's own words in a grammar's code as operations on the running parse."""

import ast
import re
from collections.abc import Collection, Iterator, Mapping

from lexyacc._code.code import Code, Edit
from lexyacc._code.mentions import Mention, mentions, places
from lexyacc._code.names import assigned_names, bare_statements
from lexyacc._text.diagnostics import Log
from pyacc._emit.hooks import Hooks
from pyacc._grammar.semantics import RESULT

RAISE_ERROR = 'raise _YYJump("error")'
_STATEMENTS = {
    "yyerrok": "yy.recovering = 0",
    "yyclearin": "yy.clear()",
    "YYERROR": RAISE_ERROR,
    "YYABORT": 'raise _YYJump("abort")',
    "YYACCEPT": f'raise _YYJump("accept", {RESULT})',
}
_EXPRESSIONS = {
    "YYBACKUP": "yy.back_up",
    "YYRECOVERING": "(yy.recovering > 0)",
    "yychar": "yy.lookahead",
    "yyerror": "yy.complain",
    "yyerrstatus": "yy.recovering",
    "yyextra": "yy.extra",
    "yylexer": "yy.lexer",
    "yynerrs": "yy.error_count",
}
ACTION_WORDS = (*_STATEMENTS, *_EXPRESSIONS)
_FIXED = {
    **dict.fromkeys(("YYBACKUP", "YYRECOVERING", "yyerror", "yylexer"), ()),
    "yylloc": ("assign @$, or set yylloc in the scanner",),
}
_DEBUG = 'globals()["yydebug"]'
_HOMES = {"yylval": "yy.lookahead_value", "yydebug": _DEBUG}
_ASSIGNABLE = re.compile(rf"\b(?:{'|'.join([*_FIXED, *_HOMES])})\b")
_WORD = re.compile(
    rf"(?<![\w.])(?:(YYRECOVERING)\b(?:\(\s*\))?|({'|'.join(ACTION_WORDS)})\b)"
)
_GLOBAL = re.compile(r"\bglobal\b[\w, ]*$")


def on_parse_state(code: Code, hooks: Hooks, log: Log) -> Code:
    """An action, in which `yy` is the parse."""
    if hooks.parameters or _ASSIGNABLE.search(code.text):
        code = code.edit(_assignments(code, hooks, log))
    if not _WORD.search(code.text):
        return code
    edits = [
        Edit(*code.range_of(statement), _STATEMENTS[name])
        for name, statement in bare_statements(code, _STATEMENTS)
    ]
    code = code.edit(edits)
    edits = []
    for found in code.find(_WORD):
        word = found[1] or found[2]
        place = code.span_of(*found.span())
        if word in _STATEMENTS:
            log.error(
                place, f"{word} must be a statement of its own, in the action itself"
            )
        elif _GLOBAL.search(code.text, 0, found.start()):
            log.error(place, f"{word} belongs to one parse, so it cannot be global")
        elif word not in _FIXED or word not in assigned_names(code):
            edits.append(Edit(*found.span(), _EXPRESSIONS[word]))
    return code.edit(edits)


def _assignments(code: Code, hooks: Hooks, log: Log) -> set[Edit]:
    """Names that an action can assign, which would otherwise be its local variables."""
    found = mentions(code)
    stored = {mention.name for mention in found if mention.is_store}
    homes = {name: f"yy.arguments.{name}" for name in hooks.parameters}
    homes |= {name: _HOMES[name] for name in stored & _HOMES.keys()}
    if hooks.yylloc and "yylloc" in stored:
        homes["yylloc"] = 'globals()["yylloc"]'
    for mention in found:
        name = mention.name
        if (
            name in _FIXED
            and _changes(mention)
            and not (name == "yylloc" and hooks.yylloc)
        ):
            place = code.span_of(*code.range_of(mention.node))
            log.error(place, f"{name} cannot be assigned in an action", *_FIXED[name])
    passed = [*_passed_on(code, found, hooks.yyerror_parameters)]
    kept = [m for m in found if not any(m.node is node for node, _ in passed)]
    return {*_moved(code, kept, homes, log), *(edit for _, edit in passed)}


def _changes(mention: Mention) -> bool:
    parent = mention.parent
    sets_a_part = isinstance(parent, ast.Attribute) and isinstance(
        parent.ctx, ast.Store
    )
    return mention.is_store or (sets_a_part and mention.name == "yylloc")


def _passed_on(
    code: Code, found: list[Mention], names: Collection[str]
) -> Iterator[tuple[ast.expr, Edit]]:
    """As in C, an action may hand yyerror the parameters, which it gets anyway."""
    for call in (m.call for m in found if m.name == "yyerror"):
        arguments = call.args if call else []
        for argument, following in zip(arguments, arguments[1:], strict=False):
            if isinstance(argument, ast.Name) and argument.id in names:
                start, end = code.range_of(argument)[0], code.range_of(following)[0]
                yield argument, Edit(start, code.text.index(",", start, end) + 1, "")


def _moved(
    code: Code, found: list[Mention], homes: Mapping[str, str], log: Log
) -> Iterator[Edit]:
    for mention in found:
        if mention.name not in homes:
            continue
        if mention.is_store and isinstance(mention.parent, ast.NamedExpr):
            place = code.span_of(*code.range_of(mention.node))
            log.error(place, f"assign {mention.name} with =, not with :=")
        for start, end in places(code, mention):
            yield Edit(start, end, homes[mention.name])


def in_functions(code: Code, hooks: Hooks, log: Log) -> Code:
    """Top-level code, whose functions share the globals of C with the running parse."""
    homes = {name: f"_yy_live.{name}" for name in hooks.live}
    if "yydebug" in code.text:
        homes["yydebug"] = _DEBUG
    if not homes:
        return code
    found = [m for m in mentions(code, homes) if m.function]
    found = [m for m in found if m.is_store or m.name != "yydebug"]
    return code.edit({*_moved(code, found, homes, log)})
