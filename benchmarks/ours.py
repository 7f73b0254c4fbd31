"""The benchmark languages in pylex and pyacc."""

from pathlib import Path
from types import ModuleType

import pyacc
import pylex
from benchmarks.inputs import keywords

ROOT = Path(__file__).resolve().parent.parent
JSON = ROOT / "examples/json/json.y"
STATEMENTS = ROOT / "benchmarks/specs/statements.y"


def parser(grammar: Path, **options: object) -> ModuleType:
    return pyacc.load(grammar.read_text(encoding="utf-8"), str(grammar), **options)


def keyword_scanner() -> ModuleType:
    rules = "".join(f"{word}  {{ return {word.upper()} }}\n" for word in keywords())
    return pylex.load(
        f"%option case-insensitive\n%%\n{rules}"
        "[a-z_][a-z0-9_]*  { return NAME }\n"
        "[0-9]+  { yylval = int(yytext); return NUMBER }\n"
        "[(),;=*]  { return yytext }\n"
        "[ \\n]+  ;\n"
        ".  { yyerror('stray') }\n"
    )
