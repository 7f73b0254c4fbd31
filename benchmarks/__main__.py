import argparse
import os
import platform
from importlib.metadata import version
from pathlib import Path

from benchmarks import features, parsing, processes, scaling, trees, typed
from benchmarks.chart import chart
from benchmarks.ours import ROOT
from benchmarks.tables import updated
from lexyacc._engine import MAIN, problem_with

GROUPS = {
    "values": parsing.values,
    "trees": trees.trees,
    "typed": typed.typed,
    "scanning": parsing.scanning,
    "features": features.features,
    "generating": processes.generating,
    "scaling": scaling.scaling,
}
PEERS = "ply", "sly", "lark", "lark-cython", "lark-rust", "tree-sitter"
PAGE = ROOT / "docs/performance.md"


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m benchmarks",
        description="Measure pylex and pyacc beside their peers.",
    )
    add = parser.add_argument
    add(
        "--only", action="append", choices=GROUPS, help="run one group; may be repeated"
    )
    add(
        "--json",
        nargs="+",
        type=Path,
        default=[],
        metavar="FILE",
        help="measure on these JSON files",
    )
    add("--size", type=int, default=1_000_000, help="the least size of each input")
    add("--rounds", type=int, default=7, help="the best of how many runs")
    add("--chart", type=Path, metavar="SVG", help="draw the results here")
    add("--update", action="store_true", help=f"rewrite the figures in {PAGE.name}")
    arguments = parser.parse_args()
    if problem := problem_with(MAIN):
        parser.error(problem)
    setting = f"{_setting()} The best of {arguments.rounds} rounds."
    if hasattr(os, "getloadavg") and (load := os.getloadavg()[0]) > (
        os.cpu_count() or 1
    ):
        setting += f" The machine was busy, with a load of {load:.0f}."
    print(
        setting,
        "The last column is the time as a multiple of the first row's.",
        sep="\n",
    )
    names = arguments.only or ([] if arguments.json else GROUPS)
    groups = {name: GROUPS[name](arguments.size, arguments.rounds) for name in names}
    groups["files"] = parsing.json_files(arguments.json, arguments.rounds)
    results = {name: [] for name in groups}
    for name, races in groups.items():
        for race in races:
            print("", *race.lines(), sep="\n", flush=True)
            results[name].append(race)
    drawn = arguments.chart
    if arguments.update:
        page = updated(PAGE.read_text(encoding="utf-8"), results, setting)
        PAGE.write_text(page, encoding="utf-8")
        drawn = drawn or (None if arguments.only else PAGE.with_suffix(".svg"))
    if drawn:
        races = (race for each in results.values() for race in each)
        drawn.write_text(chart(races), encoding="utf-8")


def _setting() -> str:
    listing = Path("/proc/cpuinfo")
    lines = listing.read_text().splitlines() if listing.exists() else []
    models = [line.partition(": ")[2] for line in lines if "model name" in line]
    return (
        f"{platform.python_implementation()} {platform.python_version()} on"
        f" {os.cpu_count()} cores of {models[0] if models else platform.machine()}; "
        + ", ".join(f"{name} {version(name)}" for name in PEERS)
        + "."
    )


main()
