"""The project as users install it: from a wheel, away from the checkout."""

import shutil
import zipfile

import pytest

import pyacc
from tests.support.parsers import CALC
from tests.support.tools import ROOT, run_python


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    # By way of the source distribution, so that both are known to be whole.
    run = run_python(
        "-m", "build", "--no-isolation", "-o", folder / "dist", ROOT, cwd=folder
    )
    assert run.returncode == 0, run.stdout + run.stderr
    (wheel,) = folder.glob("dist/*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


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
