"""Ships the compiled engine in a project's wheel, beside the modules that ask for it."""

import os
from collections.abc import Callable, Iterable

from lexyacc._engine import MAIN, load
from lexyacc._text.diagnostics import Log
from pyacc._build.project import Module


def engine_copies(
    modules: Iterable[Module], folder_in_wheel: Callable[[str], str | None], log: Log
) -> tuple[str, list[str]]:
    """The engine's file, and the paths that it is to have in the wheel.

    `folder_in_wheel` takes a module's path, and gives None if it is not packed.
    """
    asking = [module for module in modules if module.target.engine]
    if not asking:
        return "", []
    try:
        source: str = load().__file__
    except ImportError as error:
        log.warning(asking[0].target.spec, f"the wheel gets no engine, since {error}", category="other")
        return "", []
    folders = set()
    for module in asking:
        if folder := folder_in_wheel(module.path):
            folders.add(folder)
        elif folder is not None:
            log.warning(
                module.path,
                "the wheel gets no engine for this module, since it is in no package",
                f"there, {MAIN} would collide with the copies of other projects",
                category="other",
            )
    return source, [os.path.join(f, os.path.basename(source)) for f in sorted(folders)]
