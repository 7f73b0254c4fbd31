"""GLR parsers beside LALR ones, Lark's Earley and parglare: python -m benchmarks.glr"""

import argparse
import os
from collections.abc import Iterator
from functools import partial
from importlib.metadata import version
from io import StringIO
from math import comb
from random import Random
from types import ModuleType
from unittest.mock import patch

import pyacc
from benchmarks.measuring import Race, best_times, race
from benchmarks.ours import ROOT
from benchmarks.peers import general

GRAMMAR = ROOT / "benchmarks/specs/declarations.y"
ENGINES = "compiled", "python"
_PLAIN = "a = b + c + d;", "Int x = y + z;", "Real w;", "x = Int (a + b) + c;"
# Two are ambiguous, and one splits the stack for a token.
_SPLITTING = "Int (x);", "Int (x) = y + z;", "Int (x) + y;"


class _Pipe(StringIO):
    """Input that cannot be read again, so that a GLR parser keeps its first tokens."""

    def seekable(self) -> bool:
        return False


def load(engine: str, glr: bool = True) -> ModuleType:
    text = GRAMMAR.read_text(encoding="utf-8")
    text = text if glr else text.replace("%glr-parser", "")
    with patch.dict(os.environ, PYACC_ENGINE=engine):
        return pyacc.load(text, str(GRAMMAR), on_warning=lambda warning: None)


def program(statements: tuple[str, ...], count: int) -> str:
    return "\n".join(Random(0).choices(statements, k=count))


def races(count: int, rounds: int) -> Iterator[Race]:
    plain, mixed = program(_PLAIN, 30 * count), program(_PLAIN + _SPLITTING, count)
    for engine in ENGINES:
        lalr, glr = load(engine, glr=False).parse, load(engine).parse
        contestants = {
            "LALR": lalr,
            "GLR": glr,
            "LALR, from a pipe": lambda text, parse=lalr: parse(_Pipe(text)),
            "GLR, from a pipe": lambda text, parse=glr: parse(_Pipe(text)),
        }
        yield race(f"no live conflict, {engine}", plain, contestants, rounds)
    ours = {f"pyacc, {engine}": load(engine).parse for engine in ENGINES[::-1]}
    peers = {"Lark, Earley": general.earley(), "parglare, GLR": general.glr()}
    texts = {"3 in 7 statements": mixed, "every statement": program(_SPLITTING, count)}
    for name, text in texts.items():
        yield race(f"the stack splits in {name}", text, ours | peers, rounds)
    for name, parse in ours.items():
        jobs = {
            "once": partial(parse, mixed * 3),
            "ten times": partial(parse, mixed * 30),
        }
        yield Race(f"ten times such input, {name}", best_times(jobs, rounds))
    yield _counting(rounds)


def _counting(rounds: int) -> Race:
    parse_all = pyacc.load("%glr-parser %expect 1\n%%\ne: e '+' e | 'n';").parse_all

    def count(operands: int) -> None:
        found = parse_all("+".join("n" * operands)).count()
        if found != comb(2 * operands - 2, operands - 1) // operands:
            raise SystemExit("the count is not Catalan's number")

    jobs = {f"{n} operands": partial(count, n) for n in (60, 120)}
    return Race("counting the trees of n + n + ...", best_times(jobs, rounds))


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.glr", description=__doc__)
    parser.add_argument("--statements", type=int, default=1000, help="for the peers")
    parser.add_argument("--rounds", type=int, default=5, help="the best of how many")
    arguments = parser.parse_args()
    print(", ".join(f"{name} {version(name)}" for name in ("lark", "parglare")))
    print("The last column is the time as a multiple of the first row's.")
    for each in races(arguments.statements, arguments.rounds):
        print("", *each.lines(), sep="\n", flush=True)


if __name__ == "__main__":
    main()
