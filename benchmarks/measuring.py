"""Times contestants in turn, once they have been seen to agree."""

import gc
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

_ENOUGH = 2.0  # seconds; a job that has had two runs and this much gets no more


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
    """The jobs take turns, so a slow spell of the machine hits them all."""
    times: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(rounds):
        for name, job in jobs.items():
            if len(times[name]) >= 2 and sum(times[name]) > _ENOUGH:
                continue
            gc.collect()
            start = clock()
            result = job()
            times[name].append(clock() - start)
            del result  # freeing it is not part of the work
    return {name: min(each) for name, each in times.items()}


def race(
    title: str,
    text: str,
    contestants: Mapping[str, Callable[[str], Any]],
    rounds: int,
    comparable: Callable[[Any], object] = repr,
    use: Callable[[Any], object] = lambda result: result,
    others: Mapping[str, Callable[[], object]] | None = None,
) -> Race:
    """`use` is timed with each contestant: it is what a caller does with the result.

    `others` give no result to compare, and must see for themselves that they succeed.
    """
    (first, work), *rest = contestants.items()
    wanted = comparable(work(text))
    for name, work in rest:
        if comparable(work(text)) != wanted:
            raise SystemExit(f"{title}: {name} and {first} give different results")
    del wanted
    jobs = {
        name: lambda work=work: use(work(text)) for name, work in contestants.items()
    }
    seconds = best_times({**jobs, **(others or {})}, rounds)
    return Race(title, seconds, f"({len(text) / 1e6:.1f} MB)")
