"""The Hatch build hook, which [tool.hatch.build.hooks.pyacc] turns on."""

import os
import re
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.plugin import hookimpl

from lexyacc._text.diagnostics import Log
from pyacc._build.project import build_folder


class BuildHook(BuildHookInterface):  # type: ignore[type-arg]
    PLUGIN_NAME = "pyacc"

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        log = Log()
        modules = build_folder(self.root, log)
        report = "\n".join(map(str, log.diagnostics))
        if log.has_errors:
            self.app.abort(report)
        elif report:
            self.app.display_warning(report)
        # Hatch leaves out what Git ignores, unless it matches one of these patterns.
        for module in modules:
            path = os.path.relpath(module.path, self.root).replace(os.sep, "/")
            build_data["artifacts"].append("/" + re.sub(r"[][*?\\]", r"\\\g<0>", path))
            if self.target_name == "wheel" and version == "standard":
                build_data["force_include"] |= self._outside_packages(path)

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
