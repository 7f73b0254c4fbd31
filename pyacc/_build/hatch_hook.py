"""The Hatch build hook, which [tool.hatch.build.hooks.pyacc] turns on."""

import os
import re
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.plugin import hookimpl

from lexyacc._diagnostics import Log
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


@hookimpl
def hatch_register_build_hook() -> type[BuildHook]:
    return BuildHook
