"""The Hatch build hook, which [tool.hatch.build.hooks.pyacc] turns on."""

import os
import re
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.plugin import hookimpl

from lexyacc._text.diagnostics import Log
from pyacc._build.engine import engine_copies
from pyacc._build.project import Module, build_folder


class BuildHook(BuildHookInterface):  # type: ignore[type-arg]
    PLUGIN_NAME = "pyacc"
    _copies: TemporaryDirectory[str] | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        log = Log()
        modules = build_folder(self.root, log)
        packs = self.target_name == "wheel" and version == "standard"
        if packs and not log.has_errors:
            self._ship_engine(modules, build_data, log)
        report = "\n".join(map(str, log.diagnostics))
        if log.has_errors:
            self.app.abort(report)
        elif report:
            self.app.display_warning(report)
        # Hatch leaves out what Git ignores, unless it matches one of these patterns.
        for module in modules:
            path = os.path.relpath(module.path, self.root).replace(os.sep, "/")
            build_data["artifacts"].append("/" + re.sub(r"[][*?\\]", r"\\\g<0>", path))
            if packs:
                build_data["force_include"] |= self._outside_packages(path)

    def _ship_engine(
        self, modules: list[Module], build_data: dict[str, Any], log: Log
    ) -> None:
        source, paths = engine_copies(modules, self._folder_in_wheel, log)
        for number, path in enumerate(paths):
            # Hatch takes each file for one path only.
            self._copies = self._copies or TemporaryDirectory()
            copy = shutil.copy(source, os.path.join(self._copies.name, str(number)))
            build_data["force_include"][copy] = path
            build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version: str, build_data: dict[str, Any], path: str) -> None:
        if self._copies:
            self._copies.cleanup()
            self._copies = None

    def _folder_in_wheel(self, module: str) -> str | None:
        path = os.path.relpath(module, self.root)
        name: str = self.build_config.get_distribution_path(path)
        roots = self.build_config.packages or self.build_config.only_include
        is_packed = not roots or not os.path.dirname(name) or any(
            Path(path).is_relative_to(root) for root in roots
        )
        return os.path.dirname(name) if is_packed else None

    def _outside_packages(self, path: str) -> dict[str, str]:
        """Hatch picks a project's one package or module, and not what stands beside it."""
        name = self.build_config.get_distribution_path(os.path.normpath(path))
        is_in_root = name != os.path.normpath(path) or not self.build_config.sources
        if is_in_root and not os.path.dirname(name):
            return {os.path.join(self.root, os.path.normpath(path)): name}
        return {}


@hookimpl
def hatch_register_build_hook() -> type[BuildHook]:
    return BuildHook
