"""The setuptools command build_pyacc, which runs first in a build with [tool.pyacc]."""

import os
import tomllib
from contextlib import suppress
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
        from lexyacc._diagnostics import Log
        from pyacc._build.project import build_folder

        log = Log()
        modules = build_folder("", log)
        report = "\n".join(map(str, log.diagnostics))
        if log.has_errors:
            raise SetupError(f"pyacc cannot generate the modules:\n{report}")
        if report:
            self.warn(report)
        for module in modules:
            self._list_top_level_module(module.path)

    def _list_top_level_module(self, path: str) -> None:
        """Those outside a package were looked for before they existed."""
        folder, name = os.path.split(os.path.splitext(path)[0])
        root = (self.distribution.package_dir or {}).get("", "")
        listed = self.distribution.py_modules or []
        if os.path.abspath(folder) == os.path.abspath(root) and name not in listed:
            self.distribution.py_modules = [*listed, name]
            build_py = self.distribution.get_command_obj("build_py")
            build_py.py_modules = self.distribution.py_modules

    def get_source_files(self) -> list[str]:
        """For the sdist. A fault in the table is reported when the command runs."""
        from lexyacc._diagnostics import SpecError
        from pyacc._build.config import FILE_NAME, read_targets
        from pyacc._build.targets import inputs

        with suppress(SpecError):
            return [path for t in read_targets(FILE_NAME) for path in inputs(t)]
        return []
