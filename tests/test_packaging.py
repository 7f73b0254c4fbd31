"""The project as users install it: from a wheel, away from the checkout."""

import shutil
import zipfile

import pytest

import pyacc
from tests.support.parsers import CALC
from tests.support.playground import require_packages
from tests.support.tools import ROOT, require, run_python


def test_templates_and_type_marks_are_inside_the_packages(installed):
    packages = {
        path.name for path in installed.iterdir() if path.suffix != ".dist-info"
    }
    assert packages == {"lexyacc", "pylex", "pyacc"}
    assert all((installed / name / "py.typed").exists() for name in packages)
    for template in ROOT.glob("templates/*/**/*.*"):
        package, *rest = template.relative_to(ROOT / "templates").parts
        assert installed.joinpath(package, "templates", *rest).exists()


def test_the_calculator_works_from_the_wheel(installed, tmp_path):
    for name in "calc.y", "calc.l":
        shutil.copy(CALC.with_name(name), tmp_path)
    program = (
        "import pyacc, pyacc._cli.main as cli; print(pyacc.__file__);"
        "cli.main(['calc.y']); import calc_parser; calc_parser.parse('6*7\\n')"
    )
    run = run_python("-c", program, cwd=tmp_path, env={"PYTHONPATH": str(installed)})
    assert run.stdout.splitlines() == [str(installed / "pyacc/__init__.py"), "= 42"]


@pytest.mark.parametrize("removed", ["pyacc/templates", "lexyacc/templates/compiled-*"])
def test_compiled_templates_and_their_sources_agree(installed, tmp_path, removed):
    site = shutil.copytree(installed, tmp_path / "site")
    (folder,) = site.glob(removed)
    shutil.rmtree(folder)
    environment = {"PYTHONPATH": str(site)}
    run = run_python("-m", "pyacc", CALC, "-o", "-", cwd=tmp_path, env=environment)
    assert run.stdout == pyacc.generate(CALC.read_text(encoding="utf-8"), str(CALC))


def test_the_playground_can_be_exported_from_the_wheel(installed, tmp_path):
    require_packages()
    options = {"cwd": tmp_path, "env": {"PYTHONPATH": str(installed)}}
    run = run_python("-m", "pyacc", "play", "--export", "site", **options)
    assert run.returncode == 0, run.stderr
    assert "ends.fa" in (tmp_path / "site/start.json").read_text()
    with zipfile.ZipFile(tmp_path / "site/tools.zip") as tools:
        assert "pyacc/templates/report.html.j2" in tools.namelist()


def test_the_wheel_holds_the_engine(installed, tmp_path):
    require("cc")
    environment = {"PYTHONPATH": str(installed), "PYACC_ENGINE": ""}
    run = run_python("-m", "pylex", "--version", cwd=tmp_path, env=environment)
    assert run.stdout.endswith("engine: compiled\n")
    assert "Root-Is-Purelib: false" in next(installed.glob("*/WHEEL")).read_text()


def test_with_no_compiler_the_wheel_is_pure_and_says_why(tmp_path):
    arguments = "-m", "build", "--no-isolation", "--wheel", "-o", tmp_path, ROOT
    run = run_python(*arguments, cwd=tmp_path, env={"CC": "no-such-compiler"})
    assert run.returncode == 0, run.stdout + run.stderr
    (wheel,) = tmp_path.glob("*-py3-none-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    options = {"env": {"PYTHONPATH": str(tmp_path / "site"), "PYACC_ENGINE": ""}}
    run = run_python("-m", "pyacc", "--version", cwd=tmp_path, **options)
    assert "engine: python, since" in run.stdout and "no-such-compiler" in run.stdout
    run = run_python("-m", "pyacc", "run", CALC, "-e", "6*7", cwd=tmp_path, **options)
    assert run.stdout == "= 42\n"
