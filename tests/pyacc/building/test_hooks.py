"""Builds examples/packaged with each back end, from a wheel of this project."""

import os
import shutil
import subprocess
import sysconfig
import tarfile
import venv
import zipfile

import pytest

from tests.support.tools import ROOT, require, run_python

MODULE = "duration/duration_parser.py"
BUILD = (
    "import build, sys; print(build.ProjectBuilder(sys.argv[1]).build(*sys.argv[2:]))"
)


def succeed(result):
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def make(installed, tmp_path_factory):
    """Builds with this environment's back ends, which find our wheel's entry points."""
    folder = tmp_path_factory.mktemp("tools")

    def run(project, kind, site=installed):
        environment = {"PYTHONPATH": str(site)}
        out = project.parent / "dist"
        return run_python("-c", BUILD, project, kind, out, cwd=folder, env=environment)

    return run


def built(result):
    return succeed(result).splitlines()[-1]


@pytest.fixture(params=["hatchling", "setuptools"])
def project(request, tmp_path):
    folder = tmp_path / "project"
    generated = shutil.ignore_patterns("*_parser.py", "__pycache__", "dist")
    shutil.copytree(ROOT / "examples" / "packaged", folder, ignore=generated)
    if request.param == "setuptools":
        edit(folder / "pyproject.toml", "hatchling.build", "setuptools.build_meta")
        edit(folder / "pyproject.toml", "hatchling", "setuptools")
        edit(folder / "pyproject.toml", "[tool.hatch.build.hooks.pyacc]", "")
    return folder


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def install_and_run(wheel, folder, engine="python"):
    """With no index, a dependency on anything would make the install fail."""
    venv.create(folder)
    scripts = sysconfig.get_path("scripts", "venv", {"base": str(folder)})
    python = shutil.which("python", path=scripts)
    succeed(run_python("-m", "pip", "--python", python, "install", "--no-index", wheel))
    unset = "PYTHONPATH", "PYACC_ENGINE"
    options = {
        "env": {k: v for k, v in os.environ.items() if k not in unset},
        "cwd": folder,
        "capture_output": True,
        "encoding": "utf-8",
    }
    assert "No module" in subprocess.run([python, "-m", "pyacc"], **options).stderr
    asking = "from duration.duration_parser import yyengine; print(yyengine)"
    assert succeed(subprocess.run([python, "-c", asking], **options)) == f"{engine}\n"
    program = shutil.which("duration", path=scripts)
    return succeed(subprocess.run([program, "1h 30m + 2 * 45s"], **options))


def test_a_wheel_holds_the_module_and_needs_nothing(make, project, tmp_path):
    wheel = built(make(project, "wheel"))
    shutil.rmtree(project)
    require("cc")
    assert not wheel.endswith("-any.whl")
    assert install_and_run(wheel, tmp_path / "clean", "compiled") == "1:31:30\n"


def test_a_wheel_is_pure_unless_it_asks_for_the_engine(make, project):
    edit(project / "pyproject.toml", "engine = true", "")
    assert built(make(project, "wheel")).endswith("-py3-none-any.whl")


def test_with_no_engine_to_ship_the_wheel_is_pure(make, project, installed, tmp_path):
    site = shutil.copytree(installed, tmp_path / "site")
    for stamp in site.glob("lexyacc/_engine/*.stamp"):
        stamp.write_text("failed: no compiler", encoding="utf-8")
    result = make(project, "wheel", site)
    assert built(result).endswith("-py3-none-any.whl")
    assert "gets no engine, since" in result.stdout + result.stderr


def test_an_sdist_holds_all_that_a_wheel_is_built_from(make, project, tmp_path):
    with tarfile.open(built(make(project, "sdist"))) as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            path = tmp_path / member.name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(archive.extractfile(member).read())
    unpacked = tmp_path / "duration-1.0"
    edit(unpacked / "src" / "duration" / "duration.l", "3600", "7777")
    with zipfile.ZipFile(built(make(unpacked, "wheel"))) as wheel:
        assert b"7777" in wheel.read(MODULE)


def test_an_editable_install_generates_in_place(make, project, tmp_path):
    wheel = built(make(project, "editable"))
    assert (project / "src" / MODULE).exists()
    with zipfile.ZipFile(wheel) as archive:
        assert MODULE not in archive.namelist()
    assert install_and_run(wheel, tmp_path / "clean") == "1:31:30\n"


def test_a_broken_spec_fails_the_build_with_its_message(make, project):
    edit(project / "src" / "duration" / "duration.y", "$1 + $3", "$1 + $4")
    result = make(project, "wheel")
    assert result.returncode and "duration.y:5:" in result.stdout + result.stderr


def packed(make, project):
    """The modules, with an extension's long suffix cut off."""
    with zipfile.ZipFile(built(make(project, "wheel"))) as wheel:
        names = [name for name in wheel.namelist() if ".dist-info" not in name]
    suffix = sysconfig.get_config_var("EXT_SUFFIX")
    return sorted(n.removesuffix(suffix) for n in names if n.endswith((".py", suffix)))


def test_modules_beside_the_package_or_in_a_new_folder_are_packed(make, project):
    require("cc")
    (project / "tests").mkdir()
    for path in "src/words.l", "tests/own.l":
        (project / path).write_text("%%\n", encoding="utf-8")
    inner = '{ spec = "src/words.l", output = "src/duration/new/w.py" }'
    specs = f'specs = ["src/words.l", "tests/own.l", {inner}, '
    edit(project / "pyproject.toml", "specs = [", specs)
    assert packed(make, project) == [
        "duration/__init__.py",
        "duration/_yyengine",
        MODULE,
        "duration/new/_yyengine",
        "duration/new/w.py",
        "words_lexer.py",
    ]


def test_a_project_of_one_module_gets_its_parser(make, project):
    for path in (project / "src" / "duration").iterdir():
        path.rename(project / path.name.replace("__init__", "duration"))
    shutil.rmtree(project / "src")
    edit(project / "pyproject.toml", "src/duration/", "")
    assert packed(make, project) == ["duration.py", "duration_parser.py"]
