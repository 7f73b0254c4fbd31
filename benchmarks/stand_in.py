"""pyacc.ply beside PLY, under real packages: `python -m benchmarks.stand_in`.

The packages are installed into a temporary folder, or into --packages for next time.
"""

import argparse
import importlib
import io
import os
import resource
import subprocess
import sys
import tempfile
import types
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr
from pathlib import Path
from typing import Any

from benchmarks import stand_in_inputs as inputs
from benchmarks.measuring import Race, best_times, race

PACKAGES = "pycparser==2.22", "phply==1.2.6", "pyhcl==0.4.5"
CONTESTANTS = {"pyacc.ply": "compiled", "pyacc.ply, in Python": "python", "PLY": None}
# Two of the packages carry a copy of PLY.
HOMES = "ply", "pycparser.ply", "hcl.ply"
RELOADED = "pyacc.ply", "ply", "pycparser", "phply", "hcl"


@contextmanager
def imports_of_their_own(engine: str | None) -> Iterator[Any]:
    """Inside, the packages are imported anew, on PLY or on the stand-in."""
    for module in [name for name in sys.modules if name.startswith(RELOADED)]:
        del sys.modules[module]
    os.environ["PYACC_ENGINE"] = engine or "python"
    name = "pyacc.ply" if engine else "ply"
    lex, yacc = (importlib.import_module(f"{name}.{part}") for part in ("lex", "yacc"))
    for home in HOMES:
        sys.modules |= {
            home: sys.modules[name],
            f"{home}.lex": lex,
            f"{home}.yacc": yacc,
        }
    with redirect_stderr(io.StringIO()):
        yield yacc


def c_parser() -> Callable[[str], Any]:
    return importlib.import_module("pycparser").CParser().parse


def php_parser() -> Callable[[str], Any]:
    module = importlib.import_module("phply.phpparse")
    parser = module.make_parser()
    return lambda text: parser.parse(text, lexer=module.phplex.lexer.clone())


def hcl_parser() -> Callable[[str], Any]:
    return importlib.import_module("hcl.parser").HclParser().parse


def parsing(size: int, rounds: int) -> Iterator[Race]:
    for title, make, text in (
        ("pycparser", c_parser, inputs.c_text(size)),
        ("phply", php_parser, inputs.php_text(size)),
        ("pyhcl", hcl_parser, inputs.hcl_text(size)),
    ):
        contestants = {}
        for name, engine in CONTESTANTS.items():
            with imports_of_their_own(engine):
                contestants[name] = make()
        yield race(f"{title} parses", text, contestants, rounds)


def c_grammar() -> str:
    """pycparser's rules, some of which it makes as it runs."""
    with imports_of_their_own("python"):
        parser = importlib.import_module("pycparser").CParser()
    names = [
        name for name in dir(parser) if name.startswith("p_") and name != "p_error"
    ]
    functions = sorted(
        (getattr(parser, n) for n in names), key=lambda f: f.__code__.co_firstlineno
    )
    rules = [function.__doc__ for function in functions]
    return inputs.ply_module(
        parser.tokens, parser.precedence, "translation_unit_or_empty", rules
    )


def _children_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def processes(title: str, module: str, rounds: int, is_warm: bool) -> Race:
    """Whole processes that import the grammar's module and call yacc()."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "grammar.py").write_text(module, encoding="utf-8")
        unset = ("PYTHONDONTWRITEBYTECODE", "PYACC_ENGINE")
        env = {name: value for name, value in os.environ.items() if name not in unset}
        env["PYTHONPYCACHEPREFIX"] = os.path.join(folder, "cache")

        def run(code: str) -> None:
            subprocess.run(
                [sys.executable, "-c", code], cwd=folder, env=env, check=True
            )

        options = f"debug=False, errorlog=yacc.NullLogger(), write_tables={is_warm}"
        call = f"import grammar; yacc.yacc(module=grammar, {options})"
        jobs = {
            name: lambda home=home: run(f"from {home} import yacc; {call}")
            for name, home in (("pyacc.ply", "pyacc.ply"), ("PLY", "ply"))
        }
        run("import grammar, ply.yacc, pyacc.ply._build.build")  # for the byte code
        for job in [*jobs.values()] * 2 * is_warm:
            job()
        return Race(title, best_times(jobs, rounds, _children_time), "(a new process)")


def in_process(title: str, module: str, rounds: int, is_again: bool) -> Race:
    with tempfile.TemporaryDirectory() as folder:
        sys.path.insert(0, folder)
        grammar = types.ModuleType("grammar")
        grammar.__file__ = os.path.join(folder, "grammar.py")
        Path(grammar.__file__).write_text(module, encoding="utf-8")
        exec(
            compile(module, grammar.__file__, "exec"),
            vars(sys.modules.setdefault("grammar", grammar)),
        )
        jobs = {}
        for name in ("pyacc.ply", "PLY"):
            with imports_of_their_own(CONTESTANTS[name]) as yacc:
                kept = getattr(sys.modules.get("pyacc.ply._store"), "_kept", {})

                def job(yacc: Any = yacc, kept: Any = kept) -> Any:
                    if not is_again:
                        kept.clear()
                    quiet = {"debug": False, "errorlog": yacc.NullLogger()}
                    return yacc.yacc(module=grammar, write_tables=is_again, **quiet)

                jobs[name] = job
                if is_again or name != "PLY":
                    job()
                    importlib.invalidate_caches()
                    job()
        try:
            return Race(title, best_times(jobs, rounds), "(in one process)")
        finally:
            sys.path.remove(folder)
            for name in ("grammar", "parsetab"):
                sys.modules.pop(name, None)


def building(rounds: int, bison_file: Path | None) -> Iterator[Race]:
    module = c_grammar()
    yield in_process("building pycparser's tables", module, rounds, False)
    yield processes("building pycparser's tables", module, rounds, False)
    yield in_process(
        "a second yacc() of pycparser's grammar", module, 10 * rounds, True
    )
    yield processes("pycparser's tables from a warm cache", module, 3 * rounds, True)
    if bison_file:
        module = inputs.bison_as_ply(bison_file)
        yield processes(f"building the tables of {bison_file.name}", module, 1, False)


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m benchmarks.stand_in", description=__doc__
    )
    add = parser.add_argument
    add("--only", choices=["parsing", "building"])
    add("--packages", type=Path, metavar="DIR", help="keep the packages here")
    add("--grammar", type=Path, metavar="Y", help="also build this Bison grammar, once")
    add("--size", type=int, default=200_000, help="the least size of each input")
    add("--rounds", type=int, default=5, help="the best of how many runs")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder = arguments.packages or Path(temporary)
        if not (folder / "pycparser").exists():
            command = ["pip", "install", "-q", "--no-deps", "--target", str(folder)]
            subprocess.run([sys.executable, "-m", *command, *PACKAGES], check=True)
        sys.path.insert(0, str(folder))
        print("The last column is the time as a multiple of the first row's.")
        groups = {
            "parsing": parsing(arguments.size, arguments.rounds),
            "building": building(arguments.rounds, arguments.grammar),
        }
        for name in [arguments.only] if arguments.only else groups:
            for each in groups[name]:
                print("", *each.lines(), sep="\n", flush=True)


if __name__ == "__main__":
    main()
