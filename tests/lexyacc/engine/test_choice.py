"""Which engine a module runs on, and what it says when it cannot have the one asked for."""

import shutil
import sys

import pytest

from lexyacc._engine import MAIN, stamp_name
from tests.support.engines import on_engine, parser_text, scanner_text
from tests.support.tools import ROOT, run_python

SCANNER = "%%\na return A"
ASKING = "import m; print(m.yyengine, [token.type for token in m.Lexer('a')])"


@pytest.fixture
def ask(tmp_path):
    """Runs a module beside a copy of the engine's folder, and nothing else of ours."""
    text = scanner_text(SCANNER)
    on_engine(text)
    (tmp_path / "m.py").write_text(text, encoding="utf-8")
    shutil.copytree(ROOT / "lexyacc/_engine", tmp_path / "lexyacc/_engine")

    def run(wanted="", *arguments):
        arguments = arguments or ("-c", ASKING)
        done = run_python(
            "-S",
            *arguments,
            cwd=tmp_path,
            env={"PYACC_ENGINE": wanted, "PYTHONPATH": ""},
        )
        return (done.stdout + done.stderr).splitlines()[-1]

    return run


def test_the_variable_chooses(ask):
    assert ask() == ask("compiled") == "compiled ['A']"
    assert ask("python") == "python ['A']"
    assert (
        ask("c") == "ImportError: PYACC_ENGINE is c, but it must be python or compiled"
    )
    assert ask("c", "m.py") == "PYACC_ENGINE is c, but it must be python or compiled"


def append(path, text):
    path.write_text(path.read_text(encoding="utf-8") + text, encoding="utf-8")


def other_format(folder):
    text = (folder / "m.py").read_text(encoding="utf-8")
    (folder / "m.py").write_text(text.replace("_YY_FORMAT = ", "_YY_FORMAT = -"))


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda f: shutil.rmtree(f / "lexyacc"), "pylex-pyacc is not installed"),
        (lambda f: (f / "lexyacc/_engine" / stamp_name(MAIN)).unlink(), "is not built"),
        (lambda f: append(f / "lexyacc/_engine/parts/run.pxi", "#"), "older than its"),
        (other_format, "of another version: generate this module again"),
    ],
)
def test_an_engine_that_does_not_fit_is_not_used(ask, tmp_path, spoil, reason):
    spoil(tmp_path)
    assert ask() == "python ['A']"
    assert ask("compiled").startswith("ImportError: PYACC_ENGINE is compiled, but ")
    assert reason in ask("compiled")


def test_finding_the_engine_imports_next_to_nothing(ask):
    listing = "-c", "import m, sys; print(*sys.modules)"
    more = {*ask("compiled", *listing).split()} - {*ask("python", *listing).split()}
    assert {name for name in more if "cython" not in name} <= {
        *("lexyacc", "lexyacc._engine", f"lexyacc._engine.{MAIN}", "zlib"),
        *sys.builtin_module_names,
    }


def test_a_spec_may_have_its_own_yyengine():
    assert on_engine(scanner_text("%{\nyyengine = 5\n%}\n" + SCANNER)).yyengine == 5
    text = parser_text("%{\nyyengine = 5\n%}\n%%\ns: 'a' { $$ = yyengine } ;")
    assert on_engine(text).parse("a") == 5


def test_a_spec_may_read_yyengine():
    assert (
        on_engine(parser_text("%%\ns: 'a' { $$ = yyengine } ;")).parse("a")
        == "compiled"
    )
    module = on_engine(scanner_text("%%\na { yylval = yyengine; return A }"))
    assert next(module.Lexer("a")).value == "compiled"


def test_a_module_with_no_work_for_the_engine_does_not_look_for_it():
    text = parser_text("%%\ns: 'a' ;", method="ll1")
    assert on_engine(text).yyengine == "python" and "PYACC_ENGINE" not in text
