import argparse
import platform
from importlib.metadata import version
from itertools import chain
from pathlib import Path

from benchmarks import features, parsing, processes, scaling
from benchmarks.chart import chart

GROUPS = {
    "values": parsing.values,
    "trees": parsing.trees,
    "scanning": parsing.scanning,
    "features": features.features,
    "generating": processes.generating,
    "scaling": scaling.scaling,
}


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
    arguments = parser.parse_args()
    peers = ", ".join(
        f"{name} {version(name)}" for name in ("ply", "sly", "lark", "lark-cython")
    )
    print(
        f"{platform.python_implementation()} {platform.python_version()}, {platform.machine()}; {peers}"
    )
    print("The last column is the time as a multiple of the first row's.")
    groups = arguments.only or ([] if arguments.json else GROUPS)
    races = []
    for race in chain(
        *(GROUPS[name](arguments.size, arguments.rounds) for name in groups),
        parsing.json_files(arguments.json, arguments.rounds),
    ):
        print("", *race.lines(), sep="\n", flush=True)
        races.append(race)
    if arguments.chart:
        arguments.chart.write_text(chart(races), encoding="utf-8")


main()
