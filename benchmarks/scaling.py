"""Does ten times the work take ten times as long, and a streamed file flat memory?"""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

import pyacc
from benchmarks import inputs, ours
from benchmarks.measuring import Race, best_times
from benchmarks.processes import peak_megabytes


def scaling(size: int, rounds: int) -> Iterator[Race]:
    json = ours.parser(ours.JSON).parse
    statements = ours.parser(ours.STATEMENTS).parse
    program = inputs.statements_text(size // 10)
    cases: dict[str, tuple[Callable[[str], object], Callable[[int], str]]] = {
        "input": (statements, lambda n: program * n),
        "nesting": (json, lambda n: "[" * (size // 50 * n) + "]" * (size // 50 * n)),
        "token length": (json, lambda n: f'"{"x" * size * n}"'),
        "token length, streamed": (
            lambda text: json(StringIO(text)),
            lambda n: f'"{"x" * size * n}"',
        ),
        "syntax errors": (
            partial(statements, on_error=lambda error: error.line),
            lambda n: "a = 1 + ; b = 2;\n" * (size // 1000 * n),
        ),
    }
    for name, (parse, text) in cases.items():
        jobs = {"once": partial(parse, text(1)), "ten times": partial(parse, text(10))}
        yield Race(f"ten times the {name}", best_times(jobs, rounds))
    yield _streaming(size)


def _streaming(size: int) -> Race:
    """The calculator keeps no values, so all growth would be the parser's."""
    grammar = ours.ROOT / "examples/calc/calc.y"
    text = grammar.read_text(encoding="utf-8").replace('print(f"= {$expr}")', "pass")
    peaks = []
    with TemporaryDirectory() as folder:
        Path(folder, "calc.py").write_text(
            pyacc.generate(text, str(grammar)), encoding="utf-8"
        )
        for times in 1, 10:
            lines = (f"{n} + 2 * (3 - {n})\n" for n in range(size // 20 * times))
            with Path(folder, "input").open("w", encoding="utf-8") as file:
                file.writelines(lines)
            megabytes = Path(folder, "input").stat().st_size / 1e6
            peak = peak_megabytes([sys.executable, "calc.py", "input"], folder)
            peaks.append(f"{peak:.1f} MB for {megabytes:.1f} MB")
    return Race("peak memory on a streamed file", {}, f"({', '.join(peaks)})")
