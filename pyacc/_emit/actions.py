"""Rewrites yacc's own words in an action as operations on the running parse, `yy`."""

import re

from lexyacc._code.code import Code, Edit
from lexyacc._code.names import bare_statements
from lexyacc._text.diagnostics import Log
from pyacc._grammar.semantics import RESULT

_STATEMENTS = {
    "yyerrok": "yy.recovering = 0",
    "yyclearin": "yy.clear()",
    "YYERROR": 'raise _YYJump("error")',
    "YYABORT": 'raise _YYJump("abort")',
    "YYACCEPT": f'raise _YYJump("accept", {RESULT})',
}
_EXPRESSIONS = {
    "YYRECOVERING": "(yy.recovering > 0)",
    "yychar": "yy.lookahead",
    "yyerror": "yy.complain",
    "yyextra": "yy.extra",
    "yylexer": "yy.lexer",
    "yynerrs": "yy.error_count",
}
ACTION_WORDS = (*_STATEMENTS, *_EXPRESSIONS)
_WORD = re.compile(
    rf"(?<![\w.])(?:(YYRECOVERING)\b(?:\(\s*\))?|({'|'.join(ACTION_WORDS)})\b)"
)
_GLOBAL = re.compile(r"\bglobal\b[\w, ]*$")


def on_parse_state(code: Code, log: Log) -> Code:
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
        else:
            edits.append(Edit(*found.span(), _EXPRESSIONS[word]))
    return code.edit(edits)
