"""Mistakes in a grammar's code that would otherwise show only when it runs, or never."""

import ast
import re
from collections.abc import Collection, Mapping, Sequence

from lexyacc._code.code import Code
from lexyacc._code.mentions import Mention
from lexyacc._code.slips import UndefinedNames, increments
from lexyacc._text.diagnostics import Log
from pyacc._emit.actions import ACTION_WORDS
from pyacc._grammar.semantics import RESULT

_VALUE = re.compile(r"yy_?\d+")
_FROM_A_SCANNER = 'it comes from a scanner: name one with %lexer "x.l"'
_ADVICE = {
    "p": "write $$ for p[0], and $1 for p[1]",
    "yylval": "a symbol's value is $1, $2 and so on",
    "yylloc": "a symbol's location is @1, @2 and so on",
    "yydebug": "generate with -t, or write %define parse.trace",
    "YYNOMEM": "raise MemoryError instead",
    **dict.fromkeys(("yytext", "yyleng", "yylineno", "yyin", "yyout"), _FROM_A_SCANNER),
}


def check_code(
    actions: Mapping[Code, Collection[str]],
    module_code: Sequence[Code],
    in_actions: frozenset[str],
    in_module: frozenset[str],
    log: Log,
) -> None:
    """The code has been rewritten, and each action comes with what its step binds."""
    undefined = UndefinedNames(log, _advise)
    in_actions = in_actions.union(ACTION_WORDS, ["yy"])  # a misused word has its error
    for code in *actions, *module_code:
        slips = [*increments(code)]
        for slip in slips:
            log.warning(*slip, category="no-effect")
        if code not in actions:
            undefined.check_module_code(code, in_module)
            continue
        if not slips:
            _check_last_statement(code, log)
        undefined.check_action(code, in_actions.union(actions[code]))


def _advise(mention: Mention, near: str | None) -> list[str]:
    name = mention.name
    if name in ACTION_WORDS:
        return ["it works only in an action itself: return something for it to test"]
    if name in _ADVICE:
        return [_ADVICE[name]]
    if near and not _VALUE.fullmatch(near):
        return [f"did you mean {near}?"]
    if name.startswith(("yy", "YY")):
        return []
    return ["define or import it between %{ and %}; an action's variables are its own"]


def _check_last_statement(action: Code, log: Log) -> None:
    """`{ $1 + $3 }` leaves $$ as $1, in silence."""
    last = action.tree.body[-1] if action.tree.body else None
    if not isinstance(last, ast.Expr):
        return
    match last.value:
        case ast.Compare(left=ast.Name(id=name), ops=[ast.Eq()]) if name == RESULT:
            hint = "to assign, write = for =="
        case ast.Name(id=name) if not _VALUE.fullmatch(name):
            return
        case ast.BinOp(op=ast.LShift() | ast.RShift()):  # some streams are written so
            return
        case ast.Name() | ast.BinOp() | ast.UnaryOp() | ast.Compare() | ast.JoinedStr():
            hint = "to make it the rule's value, write $$ = before it"
        case _:
            return
    place = action.span_of(*action.range_of(last))
    log.warning(place, "this value is thrown away", hint, category="no-effect")
