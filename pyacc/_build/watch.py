"""Tells which targets have changed since it was last asked."""

import os
from collections.abc import Iterable

from pyacc._build.config import Target
from pyacc._build.project import Module
from pyacc._build.targets import inputs

_Stamp = tuple[int, int] | None


class Watcher:
    """Polls, which needs no library and works on every file system."""

    def __init__(self) -> None:
        self._stamps: dict[Target, dict[str, _Stamp]] = {}

    def changed(self, targets: Iterable[Target]) -> list[Target]:
        """New targets count as changed."""
        known, self._stamps = self._stamps, {}
        found = []
        for target in targets:
            stamps = known.get(target)
            if not stamps or any(_stamp(path) != old for path, old in stamps.items()):
                found.append(target)
                # Stamped before anything is read, so that no edit slips in between.
                first = {target.spec: _stamp(target.spec)}
                # A spec with errors may not give its scanner away: keep the old paths.
                paths = [*inputs(target), *(stamps or ())]
                stamps = {path: _stamp(path) for path in paths} | first
            self._stamps[target] = stamps
        return found

    def include(self, modules: Iterable[Module]) -> None:
        """Have these made again if they are deleted or edited."""
        for module in modules:
            self._stamps[module.target][module.path] = _stamp(module.path)


def _stamp(path: str) -> _Stamp:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size
