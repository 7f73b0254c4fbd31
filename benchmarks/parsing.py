"""From text to values, to trees and to tokens, beside the peers."""

import json
from collections import deque
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from benchmarks import inputs, ours
from benchmarks.measuring import Race, race
from benchmarks.peers import with_lark, with_sly
from benchmarks.peers.with_ply.json import Json as PlyJson
from benchmarks.peers.with_ply.keywords import Keywords as PlyKeywords
from benchmarks.peers.with_ply.statements import Statements as PlyStatements


def values(size: int, rounds: int) -> Iterator[Race]:
    yield _json_race("JSON to values", inputs.json_text(size), rounds)
    yield race(
        "statements to values",
        inputs.statements_text(size),
        {
            "pyacc": ours.parser(ours.STATEMENTS).parse,
            "pyacc --method ll1": ours.parser(
                ours.STATEMENTS, method="ll1", rewrite=True
            ).parse,
            "PLY": PlyStatements().parse,
            "SLY": with_sly.parse_statements,
            "Lark": with_lark.values(with_lark.STATEMENTS),
            "lark-cython": with_lark.values(with_lark.STATEMENTS, cython=True),
        },
        rounds,
    )


def json_files(paths: Iterable[Path], rounds: int) -> Iterator[Race]:
    for path in paths:
        yield _json_race(path.name, path.read_text(encoding="utf-8"), rounds)


def _json_race(title: str, text: str, rounds: int) -> Race:
    contestants = {
        "pyacc": ours.parser(ours.JSON).parse,
        "PLY": PlyJson().parse,
        "SLY": with_sly.parse_json,
        "Lark": with_lark.values(with_lark.JSON),
        "lark-cython": with_lark.values(with_lark.JSON, cython=True),
        "json.loads": json.loads,
    }
    return race(title, text, contestants, rounds)


def trees(size: int, rounds: int) -> Iterator[Race]:
    for name, text, grammar, peer in (
        ("JSON", inputs.json_text(size), ours.JSON, with_lark.JSON_TREE),
        (
            "statements",
            inputs.statements_text(size),
            ours.STATEMENTS,
            with_lark.STATEMENTS_TREE,
        ),
    ):
        contestants = {
            "pyacc": ours.parser(grammar, tree=True).parse,
            "Lark": with_lark.tree(peer),
        }
        yield race(f"{name} to a tree", text, contestants, rounds, _outline)


def _outline(tree: Any) -> list[object]:
    outline: list[object] = []
    pending = [tree]
    while pending:
        item = pending.pop()
        if hasattr(item, "children"):
            outline.append(
                (getattr(item, "name", None) or str(item.data), len(item.children))
            )
            pending += item.children
        else:
            outline.append(getattr(item, "text", None) or str(item))
    return outline


def scanning(size: int, rounds: int) -> Iterator[Race]:
    for name, text, module, peer in (
        ("JSON", inputs.json_text(size), ours.parser(ours.JSON), PlyJson()),
        (
            "statements",
            inputs.statements_text(size),
            ours.parser(ours.STATEMENTS),
            PlyStatements(),
        ),
        (
            "400 keywords",
            inputs.keywords_text(size),
            ours.keyword_scanner(),
            PlyKeywords(),
        ),
    ):
        contestants = {"pylex": module.Lexer, "PLY": peer.scan}
        yield race(
            f"{name} to tokens",
            text,
            contestants,
            rounds,
            _pairs,
            lambda tokens: deque(tokens, 0),
        )


def _pairs(tokens: Iterable[Any]) -> list[tuple[str, object]]:
    numbers = {"INTEGER": "NUMBER", "FLOAT": "NUMBER"}
    return [(numbers.get(token.type, token.type), token.value) for token in tokens]
