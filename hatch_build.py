"""Adds the compiled templates to our wheel: see lexyacc/_module/templates.py."""

import subprocess
import sys
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# In a process of its own, since another copy of lexyacc may be imported in this one.
_COMPILE = (
    "import sys; sys.path.insert(0, sys.argv[1]); import lexyacc._module.templates as t; "
    "t.compile_templates(sys.argv[2]); print(t.COMPILED)"
)


class CompileTemplates(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return  # edits to a template must take effect
        self._folder = TemporaryDirectory()
        command = [sys.executable, "-B", "-c", _COMPILE, self.root, self._folder.name]
        target = subprocess.check_output(command, text=True).strip()
        build_data["force_include"][self._folder.name] = target

    def finalize(self, version: str, build_data: dict[str, Any], path: str) -> None:
        if version != "editable":
            self._folder.cleanup()
