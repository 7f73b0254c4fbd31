"""Mistakes in a grammar's code that would otherwise show only when it runs, or never."""

import ast
import builtins
import re
from collections.abc import Iterable, Sequence

from lexyacc._code.code import Code
from lexyacc._code.names import free_names
from lexyacc._text.diagnostics import Log
from lexyacc._text.spelling import nearest
from pyacc._emit.actions import ACTION_WORDS
from pyacc._grammar.semantics import RESULT

# Finding the nearest name takes time, and helps only with the first few mistakes.
_MAX_SUGGESTIONS = 20
# Names in code that the generator wrote, for $n, @n and attributes.
_MADE_HERE = re.compile(r"(?:yy(?:val|_first|(?:loc|node)?_?\d*)|Any)\Z|_yy|_YY|__")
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
    actions: Sequence[Code],
    module_code: Sequence[Code],
    in_actions: frozenset[str],
    in_module: frozenset[str],
    log: Log,
) -> None:
    """The code has been rewritten; the sets have the names that it can count on."""
    for action in actions:
        _check_last_statement(action, log)
    if "*" in in_module:
        return
    in_actions = in_actions.union(ACTION_WORDS)  # a misused one has had its error
    unknown = [
        *((code, name) for code in actions for name in _unknown(code, in_actions)),
        *(
            (code, name)
            for code in module_code
            for name in _unknown(code, in_module)
            if name.startswith(("yy", "YY"))
        ),
    ]
    for count, (code, name) in enumerate(unknown):
        found = code.find(re.compile(rf"(?<![\w.]){name}\b"))
        log.warning(
            next((code.span_of(*each.span()) for each in found), code.span),
            f"nothing defines the name {name}",
            *_advice(name, in_actions if count < _MAX_SUGGESTIONS else ()),
            category="undefined-name",
        )


def _unknown(code: Code, known: frozenset[str]) -> list[str]:
    names = free_names(code) - known
    return sorted(n for n in names if not (hasattr(builtins, n) or _MADE_HERE.match(n)))


def _advice(name: str, known: Iterable[str]) -> list[str]:
    if name in ACTION_WORDS:
        return ["it works only in an action itself: return something for it to test"]
    if name in _ADVICE:
        return [_ADVICE[name]]
    if guess := nearest(name, [*known, *ACTION_WORDS] if known else ()):
        return [f"did you mean {guess}?"]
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
