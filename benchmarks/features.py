"""What each feature costs: the statement language, changed in one way at a time."""

from collections.abc import Callable, Iterator
from functools import partial
from io import StringIO
from types import ModuleType
from typing import Any

from benchmarks import inputs, ours
from benchmarks.measuring import Race, race

_NAME = "[A-Za-z_][A-Za-z0-9_]*"
_NAME_RULE = f"{_NAME}  {{ return NAME }}"
_COMMENT_RULE = "#.*                     ;"

# Each is pairs of a text in the scanner or the grammar, and what replaces it.
_CHANGES = {
    "`yylineno` read at each name": [
        (_NAME_RULE, f"{_NAME}  {{ yyextra = yylineno; return NAME }}")
    ],
    "an action for each newline": [(r"[ \t\n]+ ", "\\n  { yyextra = 1 }\n[ \\t]+ ")],
    "a start condition for comments": [
        ("%%\n[ ", "%x COMMENT\n%%\n[ "),
        (_COMMENT_RULE, "#  BEGIN(COMMENT)\n<COMMENT>.+  ;\n<COMMENT>\\n  BEGIN(0)"),
    ],
    "trailing context on each call": [
        (_NAME_RULE, f'{_NAME}/"("  {{ return NAME }}\n{_NAME_RULE}')
    ],
    "an anchored rule that never matches": [("\nif ", "\n^!.*  ;\nif ")],
    "`yyless` at each comment": [(_COMMENT_RULE, "#.*\\n  yyless(yyleng - 1)")],
    "`REJECT` at each name": [(_NAME_RULE, f"{_NAME}  REJECT\n{_NAME_RULE}")],
    "`@$` in one action": [('{ $$ = ("return", $2) }', '{ @$; $$ = ("return", $2) }')],
    "every action a call of Python": [("{ $$ = (", "{ id(0); $$ = (")],
}
_OPTIONS: dict[str, dict[str, Any]] = {
    "`--repair`": {"repair": True},
    "`--method glr`": {"method": "glr"},
    "`--method ll1`": {"method": "ll1", "rewrite": True},
    "`--method descent`": {"method": "descent", "rewrite": True},
}


def features(size: int, rounds: int) -> Iterator[Race]:
    text = inputs.statements_text(size // 2)
    for title, engine in ours.ENGINES.items():
        yield race(title, text, _contestants(engine, text), rounds)


def _contestants(engine: str, sample: str) -> dict[str, Callable[[str], Any]]:
    load = partial(ours.parser, ours.STATEMENTS, engine)
    plain = load()
    pairs = [(token.type, token.value) for token in plain.Lexer(sample)]
    return {
        "none": plain.parse,
        "read from a file": lambda text: plain.parse(StringIO(text)),
        **{name: load(*changes).parse for name, changes in _CHANGES.items()},
        "tokens from a generator": lambda text: plain.parse(
            t for t in plain.Lexer(text)
        ),
        "a list of pairs, with no scan": lambda text: plain.parse(pairs),
        "`PushParser`": lambda text: _pushed(plain, text),
        **{name: load(**options).parse for name, options in _OPTIONS.items()},
    }


def _pushed(module: ModuleType, text: str) -> Any:
    parser = module.PushParser()
    for token in module.Lexer(text):
        parser.feed(token)
    return parser.finish()
