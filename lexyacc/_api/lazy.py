"""Puts off importing a package's public names until one is used.

Importing any module of a package runs its `__init__`. The commands must be able to catch
Ctrl-C before the long imports, and setuptools loads our hook in every project's build.
"""

import sys
from collections.abc import Callable
from importlib import import_module


def on_first_use(
    package: str,
) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """The package's `__getattr__` and `__dir__`, for the names in its `__all__`."""
    names = vars(sys.modules[package])

    def attribute(name: str) -> object:
        if name not in names["__all__"]:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        shared = import_module("lexyacc._text.diagnostics")
        home = shared if hasattr(shared, name) else import_module(f"{package}._api")
        return names.setdefault(name, getattr(home, name))

    return attribute, lambda: sorted({*names, *names["__all__"]})
