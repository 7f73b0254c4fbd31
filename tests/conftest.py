import os
import zipfile

import pytest
from hypothesis import HealthCheck, settings

from lexyacc._engine import MAIN, problem_with
from lexyacc._engine.build import build_in_place
from tests.support.tools import ROOT, examples, missing, run_python

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=examples(100),
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# The differential and random tests of generated modules run on both engines, as does any
# test that asks for the fixture `engine`. The others run on the compiled one.
ON_BOTH_ENGINES = (
    "examples/test_json.py",
    "examples/test_lua.py",
    "pyacc/emit/test_fallback.py",
    "pyacc/emit/test_*against_*.py",
    "pyacc/emit/test_methods_agree.py",
    "pyacc/glr/test_*against_*.py",
    "pyacc/glr/test_*brute_force.py",
    "pyacc/nodes/test_unparse.py",
    "pyacc/repair/test_against_*.py",
    "pyacc/repair/test_reading_ahead.py",
    "pyacc/tables/test_lr_parsers.py",
    "pylex/emit/test_*against_*.py",
    "pylex/emit/test_bytes.py",
    "pylex/emit/test_inputs.py",
    "pylex/emit/test_paths_agree.py",
    "pylex/emit/test_places.py",
    "pylex/emit/test_plans.py",
    "pylex/emit/test_trivia.py",
)


def pytest_configure(config):
    if not hasattr(config, "workerinput") and os.getenv("PYACC_ENGINE") != "python":
        build_in_place()


def pytest_generate_tests(metafunc):
    path = metafunc.definition.path.relative_to(ROOT)
    if any(path.match(f"tests/{pattern}") for pattern in ON_BOTH_ENGINES):
        metafunc.fixturenames.insert(0, "engine")
    if "engine" in metafunc.fixturenames:
        chosen = os.getenv("PYACC_ENGINE")
        names = [chosen] if chosen else ["compiled", "python"]
        metafunc.parametrize("engine", names, indirect=True, scope="module")


@pytest.fixture(scope="module")
def engine(request):
    """A generated module chooses its engine as it is loaded."""
    if request.param == "compiled" and (problem := problem_with(MAIN)):
        missing(f"the engine ({problem})")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYACC_ENGINE", request.param)
        yield request.param


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """Our wheel, unpacked."""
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
