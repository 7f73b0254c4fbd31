"""Times contestants in turn, once they have been seen to agree."""

import gc
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Race:
    title: str
    seconds: dict[str, float]  # ours first
    note: str = ""

    def lines(self) -> list[str]:
        ours = next(iter(self.seconds.values()), 1.0)
        rows = [
            f"  {name:<44}{seconds * 1000:10.1f} ms{seconds / ours:8.2f}"
            for name, seconds in self.seconds.items()
        ]
        return [f"{self.title}  {self.note}".rstrip(), *rows]


def best_times(
    jobs: Mapping[str, Callable[[], object]],
    rounds: int,
    clock: Callable[[], float] = time.process_time,
) -> dict[str, float]:
    """Each round runs every job once, so a slow spell of the machine hits them all."""
    best = dict.fromkeys(jobs, float("inf"))
    for _ in range(rounds):
        for name, job in jobs.items():
            gc.collect()
            start = clock()
            result = job()
            best[name] = min(best[name], clock() - start)
            del result  # freeing it is not part of the work
    return best


def race(
    title: str,
    text: str,
    contestants: Mapping[str, Callable[[str], Any]],
    rounds: int,
    comparable: Callable[[Any], object] = repr,
    use: Callable[[Any], object] = lambda result: result,
) -> Race:
    """`use` is timed with each contestant: it is what a caller does with the result."""
    results = {name: comparable(work(text)) for name, work in contestants.items()}
    first = next(iter(results))
    for name, result in results.items():
        if result != results[first]:
            raise SystemExit(f"{title}: {name} and {first} give different results")
    del results, result
    jobs = {
        name: lambda work=work: use(work(text)) for name, work in contestants.items()
    }
    return Race(title, best_times(jobs, rounds), f"({len(text) / 1e6:.1f} MB)")
