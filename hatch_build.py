"""Compiles the templates and the engine for our wheel; without a C compiler, only the first."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_TEMPLATES = (
    "import lexyacc._module.templates as t; "
    "t.compile_templates(sys.argv[2]); print(t.COMPILED)"
)
_ENGINE = "import lexyacc._engine.build as b; b.build_for_wheel(sys.argv[2])"
_ENGINE_IN_PLACE = "import lexyacc._engine.build as b; b.build_in_place()"


class Compile(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._folder = TemporaryDirectory()
        if version == "editable":  # edits to a template must take effect
            self._run(_ENGINE_IN_PLACE, "")
            return
        templates = Path(self._folder.name, "templates")
        engine = Path(self._folder.name, "engine")
        engine.mkdir()
        build_data["force_include"][str(templates)] = self._run(_TEMPLATES, templates)
        self._run(_ENGINE, engine)
        for path in engine.iterdir():
            build_data["force_include"][str(path)] = f"lexyacc/_engine/{path.name}"
            if path.suffix != ".stamp":
                build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version: str, build_data: dict[str, Any], path: str) -> None:
        self._folder.cleanup()

    def _run(self, code: str, folder: Path | str) -> str:
        """In a process of its own, since another lexyacc may be imported in this one."""
        program = f"import sys; sys.path.insert(0, sys.argv[1]); {code}"
        command = [sys.executable, "-B", "-c", program, self.root, str(folder)]
        return subprocess.check_output(command, text=True).strip()
