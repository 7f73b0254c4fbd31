"""What every peer's JSON shares with examples/json: the patterns, and the unescaping."""

from collections.abc import Callable
from functools import partial

import pylex
from benchmarks.ours import ROOT

# Unrolled, which `re` runs much faster than a choice at each character.
_PLAIN = r'[^"\\\x00-\x1f]*'
STRING = rf'"{_PLAIN}(?:\\(?:["\\/bfnrt]|u[0-9a-fA-F]{{4}}){_PLAIN})*"'
FLOAT = r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+(?:[eE][-+]?[0-9]+)?|[eE][-+]?[0-9]+)"
INTEGER = r"-?(?:0|[1-9][0-9]*)"


def _example_unescape() -> Callable[[str], str]:
    example = pylex.load((ROOT / "examples/json/json.l").read_text(encoding="utf-8"))
    return partial(example.ESCAPE.sub, example.unescape)


unescape = _example_unescape()
