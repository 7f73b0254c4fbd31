"""Writes races as Markdown, into the places that a page marks with their group's name."""

import re
from collections.abc import Iterable, Mapping, Sequence

from benchmarks.measuring import Race


def updated(page: str, groups: Mapping[str, Sequence[Race]], setting: str) -> str:
    parts = {
        name: _LAYOUTS.get(name, _by_race)(races) for name, races in groups.items()
    }
    for name, text in {**parts, "setting": setting}.items():
        marked = re.compile(rf"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
        page = marked.sub(lambda found, t=text: f"{found[1]}\n{t}\n\n{found[2]}", page)
    return page


def _table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (head, *rows)]
    return "\n".join([lines[0], "|---" * len(head) + "|", *lines[1:]])


def _figure(number: float) -> str:
    return f"{number:,.{0 if number >= 20 else 1 if number >= 1 else 2}f}"


def _cells(race: Race, names: Iterable[str]) -> list[str]:
    """The first contestant's time, and each other's as a multiple of it."""
    first, unit = next(iter(race.seconds.items()))
    cells = {name: _figure(seconds / unit) for name, seconds in race.seconds.items()}
    cells[first] = f"{_figure(unit * 1000)} ms"
    return [cells.get(name, "") for name in names]


def _names(races: Sequence[Race]) -> list[str]:
    return [*dict.fromkeys(name for race in races for name in race.seconds)]


def _by_race(races: Sequence[Race]) -> str:
    names = _names(races)
    rows = ([f"{race.title} {race.note}", *_cells(race, names)] for race in races)
    return _table(["work", *names], rows)


def _by_contestant(races: Sequence[Race]) -> str:
    names = _names(races)
    columns = [_cells(race, names) for race in races]
    rows = zip(names, *columns, strict=True)
    return _table(["change", *(race.title for race in races)], rows)


def _listed(races: Sequence[Race]) -> str:
    def times(race: Race) -> str:
        return "; ".join(
            f"{n}: {_figure(s * 1000)} ms" for n, s in race.seconds.items()
        )

    return _table(
        ["work", ""], ([r.title, f"{times(r)} {r.note}".strip()] for r in races)
    )


_LAYOUTS = {"features": _by_contestant, "generating": _listed, "scaling": _listed}
