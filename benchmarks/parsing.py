"""From text to values and to tokens, beside the peers."""

import json
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks import inputs, ours
from benchmarks.measuring import Race, race
from benchmarks.peers import with_c, with_lark, with_sly
from benchmarks.peers.with_ply.json import Json as PlyJson
from benchmarks.peers.with_ply.keywords import Keywords as PlyKeywords
from benchmarks.peers.with_ply.located import Located as PlyLocated
from benchmarks.peers.with_ply.statements import Statements as PlyStatements

_WITH_LINES = [
    (f"({start})", f"({start}, @1.line)")
    for start in ('"=", $1, $3', '"name", $1', '"call", $1, $3')
]


def values(size: int, rounds: int) -> Iterator[Race]:
    for title, text in {**inputs.real_json(), "JSON": inputs.json_text(size)}.items():
        yield _json_race(title, text, rounds)
    text = inputs.statements_text(size)
    contestants = {
        **ours.on_both(ours.STATEMENTS),
        "PLY": PlyStatements().parse,
        "SLY": with_sly.parse_statements,
        **_larks(with_lark.STATEMENTS),
    }
    limit = with_c.recognising(ours.STATEMENTS, text)
    yield race("statements", text, contestants, rounds, others=limit)
    contestants = {
        **ours.on_both(ours.STATEMENTS, *_WITH_LINES),
        "PLY": PlyLocated().parse,
    }
    yield race("statements with `@1.line`", text, contestants, rounds)


def json_files(paths: Iterable[Path], rounds: int) -> Iterator[Race]:
    for path in paths:
        yield _json_race(path.name, path.read_text(encoding="utf-8"), rounds)


def _json_race(title: str, text: str, rounds: int) -> Race:
    contestants = {
        **ours.on_both(ours.JSON),
        "PLY": PlyJson().parse,
        "SLY": with_sly.parse_json,
        **_larks(with_lark.JSON),
        "`json.loads`": json.loads,
    }
    limit = with_c.recognising(ours.JSON, text)
    return race(title, text, contestants, rounds, others=limit)


def _larks(grammar: str) -> dict[str, Callable[[str], Any]]:
    plugins = {"Lark": None, "lark-cython": "lark_cython", "lark-rust": "lark_rust"}
    if grammar is not with_lark.JSON:  # it cuts == in two, and an "if" off a name
        del plugins["lark-rust"]
    return {name: with_lark.values(grammar, each) for name, each in plugins.items()}


def scanning(size: int, rounds: int) -> Iterator[Race]:
    for title, text, load, peer in (
        ("JSON", inputs.json_text(size), partial(ours.parser, ours.JSON), PlyJson),
        (
            "statements",
            inputs.statements_text(size),
            partial(ours.parser, ours.STATEMENTS),
            PlyStatements,
        ),
        ("400 keywords", inputs.keywords_text(size), ours.keyword_scanner, PlyKeywords),
    ):
        contestants = {name: load(each).Lexer for name, each in ours.ENGINES.items()}
        contestants["PLY"] = peer().scan
        yield race(title, text, contestants, rounds, _pairs, partial(deque, maxlen=0))
        yield race(f"{title}, all kept", text, contestants, rounds, _pairs, list)


def _pairs(tokens: Iterable[Any]) -> list[tuple[str, object]]:
    numbers = {"INTEGER": "NUMBER", "FLOAT": "NUMBER"}
    return [(numbers.get(token.type, token.type), token.value) for token in tokens]
