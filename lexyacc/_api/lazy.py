"""Puts off importing a package's public names until one is used.

Importing any module of a package runs its `__init__`. The commands must be able to catch
Ctrl-C before the long imports, and setuptools loads our hook in every project's build.
"""

from importlib import import_module

from lexyacc import _VERSION

_SHARED = "Diagnostic", "Note", "SpecError", "SpecWarning"
_OWN = "CheckResult", "check", "generate", "load"


def offer_names(package: dict[str, object]) -> None:
    """Give pylex or pyacc its `__all__`, and a `__getattr__` that finds those names."""
    public = sorted(_SHARED + _OWN)

    def attribute(name: str) -> object:
        own = package["__name__"]
        if name not in public:
            raise AttributeError(f"module {own!r} has no attribute {name!r}")
        home = "lexyacc._text.diagnostics" if name in _SHARED else f"{own}._api"
        return package.setdefault(name, getattr(import_module(home), name))

    del package["TYPE_CHECKING"]
    package.update(
        __all__=public,
        __version__=_VERSION,
        __getattr__=attribute,
        __dir__=lambda: sorted({*package, *public}),
    )
