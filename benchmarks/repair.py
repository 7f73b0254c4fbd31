"""How well, and how fast, a parser mends real files that have one slip each.

python -m benchmarks.repair                        Lua, on the files in /usr/share/lua
python -m benchmarks.repair G.y FOLDER --suffix .x  any grammar that has a %lexer
"""

import argparse
import os
import re
import statistics
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from random import Random
from types import ModuleType
from typing import Any

import pyacc
from benchmarks.measuring import best_times

LUA = Path(__file__).resolve().parents[1] / "examples" / "lua" / "lua.y"
SLIPS = ("dropped", "doubled", "added", "replaced")


@dataclass(frozen=True)
class Outcome:
    slip: str
    reached_the_end: bool
    messages: int
    seconds: float


def load(grammar: Path, **options: bool) -> ModuleType:
    text = grammar.read_text(encoding="utf-8")
    text = re.sub(r"(?m)^%define parse\.repair$", "", text)
    return pyacc.load(text, str(grammar), on_warning=lambda _: None, **options)


def errors_in(parser: ModuleType, text: str) -> tuple[list[Any], bool]:
    """Also whether the parse came to the end."""
    errors: list[Any] = []
    try:
        parser.parse(text, on_error=errors.append)
    except parser.ParseError:
        return errors, False
    return errors, True


def valid_texts(plain: ModuleType, folder: Path, suffix: str) -> list[str]:
    paths = sorted({path.resolve() for path in folder.rglob(f"*{suffix}")})
    texts = (path.read_bytes().decode("utf-8", "surrogateescape") for path in paths)
    return [text for text in texts if errors_in(plain, text) == ([], True)]


def broken_texts(
    plain: ModuleType, texts: list[str], random: Random
) -> Iterator[tuple[str, str]]:
    """A new token is any of the file's own. A slip that leaves it valid is tried anew."""
    while True:
        for slip in SLIPS:
            errors: list[Any] = []
            while not (errors and errors[0].expected):
                text = random.choice(texts)
                if tokens := list(plain.Lexer(text)):
                    token, other = random.choices(tokens, k=2)
                    words = {
                        "dropped": [],
                        "doubled": [token.text, token.text],
                        "added": [other.text, token.text],
                        "replaced": [other.text],
                    }[slip]
                    text = " ".join([text[: token.start], *words, text[token.end :]])
                    errors = errors_in(plain, text)[0]
            yield slip, text


def mend(parser: ModuleType, slip: str, text: str) -> Outcome:
    start = time.process_time()
    errors, reached_the_end = errors_in(parser, text)
    return Outcome(slip, reached_the_end, len(errors), time.process_time() - start)


def summary(title: str, outcomes: list[Outcome]) -> str:
    counts = Counter((o.reached_the_end, o.messages == 1) for o in outcomes)
    ended, single = counts[True, True] + counts[True, False], counts[True, True]
    times = [outcome.seconds * 1000 for outcome in outcomes]
    return (
        f"  {title:<10}{ended / len(outcomes):11.1%}{single / len(outcomes):13.1%}"
        f"{statistics.median(times):9.1f} ms{max(times):7.0f} ms"
    )


def cost_on_valid_input(
    grammar: Path, texts: list[str], rounds: int, tree: bool
) -> str:
    """The best time of each file, summed: a slow spell then spoils no whole round."""
    parsers = {
        "plain": load(grammar, tree=tree),
        "repair": load(grammar, tree=tree, repair=True),
    }
    first, best = Counter[str](), Counter[str]()
    for times, count in (first, 1), (best, rounds):
        for start in range(0, len(texts), 10):
            part = texts[start : start + 10]
            jobs: dict[str, Any] = {
                name: lambda parser=parser, part=part: [*map(parser.parse, part)]
                for name, parser in parsers.items()
            }
            times.update(best_times(jobs, count))
    return (
        f"  {getattr(parsers['repair'], 'yyengine', 'python'):<10}{'--tree' * tree:<7}"
        f"{best['plain'] * 1000:8.0f} ms{best['repair'] * 1000:8.0f} ms"
        f"{best['repair'] / best['plain'] - 1:+8.1%}"
        f"{(first['repair'] - first['plain']) * 1000:+12.0f} ms"
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m benchmarks.repair",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("grammar", nargs="?", type=Path, default=LUA)
    add("folder", nargs="?", type=Path, default=Path("/usr/share/lua"))
    add("--suffix", default=".lua", help="of the files in the folder")
    add("--slips", type=int, default=2000, help="how many broken files")
    add("--seed", type=int, default=1)
    add("--rounds", type=int, default=7, help="on valid input, the best of how many")
    arguments = parser.parse_args()
    grammar, random = arguments.grammar, Random(arguments.seed)
    plain, mending = load(grammar, repair=False), load(grammar, repair=True)
    texts = valid_texts(plain, arguments.folder, arguments.suffix)
    if not texts:
        parser.error(f"no file in {arguments.folder} is valid for this grammar")
    size = statistics.median(map(len, texts)) / 1000
    print(f"{len(texts)} valid files, with a median of {size:.1f} kB")
    if arguments.slips:
        broken = broken_texts(plain, texts, random)
        outcomes = [mend(mending, *next(broken)) for _ in range(arguments.slips)]
        print(f"  {'token':<10} to the end  one message      median     worst")
        for slip in SLIPS[: arguments.slips]:
            print(summary(slip, [o for o in outcomes if o.slip == slip]))
        print(summary("all", outcomes))
    if arguments.rounds:
        texts = random.sample(texts, min(len(texts), 150))
        print(
            f"{len(texts)} of them, valid: plain, with repair; more in the first round"
        )
        for engine in dict.fromkeys(["python", getattr(plain, "yyengine", "python")]):
            os.environ["PYACC_ENGINE"] = engine
            for tree in False, True:
                print(cost_on_valid_input(grammar, texts, arguments.rounds, tree))


if __name__ == "__main__":
    main()
