"""The setuptools command build_pyacc, which runs first in a build with [tool.pyacc]."""

import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any, ClassVar

from setuptools import Command, Distribution
from setuptools.errors import SetupError

_COMMAND = "build_pyacc"


def register(distribution: Distribution) -> None:
    """setuptools calls this for every project that is built where pyacc is installed.

    So the generator is imported only once a project has asked for it.
    """
    if _has_table():
        # The class's list outlives a cmdclass that the project configures later.
        steps = distribution.get_command_class("build").sub_commands
        if _COMMAND not in dict(steps):
            steps.insert(0, (_COMMAND, lambda build: _has_table()))


def _has_table() -> bool:
    with suppress(OSError, ValueError, TypeError), open("pyproject.toml", "rb") as file:
        return "pyacc" in tomllib.load(file).get("tool", {})
    return False


class BuildCommand(Command):
    """Writes beside the specs, where build_py and an editable install both look."""

    description = "generate the modules that [tool.pyacc] lists"
    user_options: ClassVar[list[Any]] = []

    def initialize_options(self) -> None:
        """There are none."""

    def finalize_options(self) -> None:
        """There are none."""

    def run(self) -> None:
        from lexyacc._text.diagnostics import Log
        from pyacc._build.project import build_folder

        log = Log()
        modules = build_folder("", log)
        report = "\n".join(map(str, log.diagnostics))
        if log.has_errors:
            raise SetupError(f"pyacc cannot generate the modules:\n{report}")
        if report:
            self.warn(report)
        for module in modules:
            self._list_module(Path(module.path).absolute())

    def _list_module(self, path: Path) -> None:
        """Packages and modules were looked for before the generated ones existed."""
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

    def get_source_files(self) -> list[str]:
        """For the sdist. A fault in the table is reported when the command runs."""
        from lexyacc._text.diagnostics import SpecError
        from pyacc._build.config import FILE_NAME, read_targets
        from pyacc._build.targets import inputs

        with suppress(SpecError):
            return [path for t in read_targets(FILE_NAME) for path in inputs(t)]
        return []
