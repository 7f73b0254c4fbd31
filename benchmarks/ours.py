"""The benchmark languages in pylex and pyacc."""

import os
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any
from unittest import mock

import pyacc
import pylex
from benchmarks.inputs import keywords

ROOT = Path(__file__).resolve().parent.parent
JSON = ROOT / "examples/json/json.y"
STATEMENTS = ROOT / "benchmarks/specs/statements.y"
LUA = ROOT / "examples/lua/lua.y"
# By the names that they have in a race.
ENGINES = {"compiled": "compiled", "in Python": "python"}


def parser(
    grammar: Path, engine: str = "compiled", *changes: tuple[str, str], **options: Any
) -> ModuleType:
    """Each change is a text in the grammar or its scanner, and what replaces it."""
    paths = grammar, grammar.with_suffix(".l")
    specs = [path.read_text(encoding="utf-8") for path in paths]
    for old, new in changes:
        if not any(old in spec for spec in specs):
            raise SystemExit(f"{grammar.name} or its scanner must have {old!r}")
        specs = [spec.replace(old, new) for spec in specs]
    with mock.patch.dict(os.environ, PYACC_ENGINE=engine):
        return pyacc.load(specs[0], lexer=specs[1], on_warning=id, **options)


def on_both(
    grammar: Path, *changes: tuple[str, str], **options: Any
) -> dict[str, Callable[[str], Any]]:
    return {
        name: parser(grammar, engine, *changes, **options).parse
        for name, engine in ENGINES.items()
    }


def keyword_scanner(engine: str) -> ModuleType:
    rules = "".join(f"{word}  {{ return {word.upper()} }}\n" for word in keywords())
    spec = (
        f"%option case-insensitive\n%%\n{rules}"
        "[a-z_][a-z0-9_]*  { return NAME }\n"
        "[0-9]+  { yylval = int(yytext); return NUMBER }\n"
        "[(),;=*]  { return yytext }\n"
        "[ \\n]+  ;\n"
        ".  { yyerror('stray') }\n"
    )
    with mock.patch.dict(os.environ, PYACC_ENGINE=engine):
        return pylex.load(spec)
