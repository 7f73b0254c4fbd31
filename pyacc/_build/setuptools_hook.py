"""The setuptools command build_pyacc, which runs first in a build with [tool.pyacc]."""

import shutil
import tomllib
from contextlib import suppress
from os.path import abspath
from pathlib import Path
from typing import Any, ClassVar

from setuptools import Command, Distribution
from setuptools.errors import SetupError

_COMMAND = "build_pyacc"


def register(distribution: Distribution) -> None:
    """setuptools calls this for every project that is built where pyacc is installed.

    So the generator is imported only once a project has asked for it.
    """
    if (table := _table()) is not None:
        # The class's list outlives a cmdclass that the project configures later.
        steps = distribution.get_command_class("build").sub_commands
        if _COMMAND not in dict(steps):
            steps.insert(0, (_COMMAND, lambda build: _table() is not None))
        if _ships_engine(table):  # so the wheel is for this platform only
            vars(distribution)["has_ext_modules"] = lambda: True


def _table() -> Any:
    with suppress(OSError, ValueError, TypeError), open("pyproject.toml", "rb") as file:
        return dict(tomllib.load(file).get("tool", {})).get("pyacc")
    return None


def _ships_engine(table: Any) -> bool:
    from lexyacc._engine import MAIN, problem_with

    specs = table.get("specs") if isinstance(table, dict) else None
    tables = [table, *specs] if isinstance(specs, list) else []
    asks = any(isinstance(each, dict) and each.get("engine") for each in tables)
    return asks and not problem_with(MAIN)


class BuildCommand(Command):
    """Writes beside the specs, where build_py and an editable install both look."""

    description = "generate the modules that [tool.pyacc] lists"
    user_options: ClassVar[list[Any]] = []
    editable_mode = False  # setuptools sets it

    def initialize_options(self) -> None:
        """There are none."""

    def finalize_options(self) -> None:
        """There are none."""

    def run(self) -> None:
        from lexyacc._text.diagnostics import Log
        from pyacc._build.engine import engine_copies
        from pyacc._build.project import build_folder

        log = Log()
        modules = build_folder("", log)
        folders = {m.path: self._list_module(Path(m.path).absolute()) for m in modules}
        if not self.editable_mode and not log.has_errors:
            source, paths = engine_copies(modules, folders.get, log)
            for path in paths:
                copy = Path(self.get_finalized_command("build_py").build_lib, path)
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(source, copy)
        report = "\n".join(map(str, log.diagnostics))
        if log.has_errors:
            raise SetupError(f"pyacc cannot generate the modules:\n{report}")
        if report:
            self.warn(report)

    def _list_module(self, path: Path) -> str | None:
        """Packages and modules were looked for before the generated ones existed.

        Gives the module's folder in the wheel, if it is packed.
        """
        found = None
        build_py = self.get_finalized_command("build_py")
        packages = list(build_py.packages or ())
        for package in ["", *packages]:
            home = Path(build_py.get_package_dir(package)).absolute()
            if not path.is_relative_to(home):
                continue
            *folders, name = path.relative_to(home).with_suffix("").parts
            inner = ".".join(filter(None, [package, *folders]))
            if not inner:
                modules = {*(build_py.py_modules or ()), name}
                build_py.py_modules = self.distribution.py_modules = sorted(modules)
            # In a flat layout, a folder outside the packages is tests or tools.
            elif inner not in packages and (package or home != Path.cwd()):
                packages.append(inner)
                build_py.packages = self.distribution.packages = packages
            if not inner or inner in packages:
                found = inner.replace(".", "/")
        return found

    def get_source_files(self) -> list[str]:
        """For the sdist. A fault in the table is reported when the command runs."""
        from lexyacc._text.diagnostics import SpecError
        from pyacc._build.config import FILE_NAME, read_targets
        from pyacc._build.targets import inputs

        paths = []
        with suppress(SpecError):
            paths = [path for t in read_targets(FILE_NAME) for path in inputs(t)]
        # Setuptools would copy ../x.y over the project's own x.y.
        inside = [p for p in paths if Path.cwd() in Path(abspath(p)).parents]
        for path in sorted({*paths} - {*inside}):
            self.warn(f"{path} is outside the project, so an sdist will lack it")
        return inside
