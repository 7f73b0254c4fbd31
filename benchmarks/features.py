"""What each feature costs: the statement language, changed in one way at a time."""

from collections.abc import Callable, Iterator
from io import StringIO
from types import ModuleType
from typing import Any

import pyacc
from benchmarks import inputs, ours
from benchmarks.measuring import Race, race
from benchmarks.peers.with_ply.statements import Statements as PlyStatements

_NAME = "[A-Za-z_][A-Za-z0-9_]*"
_NAME_RULE = f"{_NAME}  {{ return NAME }}"
_COMMENT_RULE = "#.*                     ;"

# Each is pairs of a text in the scanner or the grammar, and what replaces it.
_CHANGES = {
    "yylineno read at each name": [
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
    "yyless at each comment": [(_COMMENT_RULE, "#.*\\n  yyless(yyleng - 1)")],
    "REJECT at each name": [(_NAME_RULE, f"{_NAME}  REJECT\n{_NAME_RULE}")],
    "@ in one action": [
        ('{ $$ = ("return", $2) }', '{ @1.line; $$ = ("return", $2) }')
    ],
}


def features(size: int, rounds: int) -> Iterator[Race]:
    plain = ours.parser(ours.STATEMENTS)
    contestants: dict[str, Callable[[str], Any]] = {
        "unchanged": plain.parse,
        "from a file": lambda text: plain.parse(StringIO(text)),
        **{name: _changed(changes).parse for name, changes in _CHANGES.items()},
        "PushParser": lambda text: _pushed(plain, text),
        "--method descent": ours.parser(
            ours.STATEMENTS, method="descent", rewrite=True
        ).parse,
        "PLY, unchanged": PlyStatements().parse,
    }
    yield race("features", inputs.statements_text(size), contestants, rounds)


def _changed(changes: list[tuple[str, str]]) -> ModuleType:
    paths = ours.STATEMENTS, ours.STATEMENTS.with_suffix(".l")
    specs = [path.read_text(encoding="utf-8") for path in paths]
    for old, new in changes:
        if sum(spec.count(old) for spec in specs) != 1:
            raise SystemExit(f"the statement language must have {old!r} once")
        specs = [spec.replace(old, new) for spec in specs]
    return pyacc.load(specs[0], lexer=specs[1])


def _pushed(module: ModuleType, text: str) -> Any:
    parser = module.PushParser()
    for token in module.Lexer(text):
        parser.feed(token)
    return parser.finish()
