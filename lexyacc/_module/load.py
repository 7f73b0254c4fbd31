"""Runs the text of a generated module without writing it.

Pickle finds a class through the name of its module. So a loaded module has a name that
follows from its text, and can be imported by it for as long as anything of it is alive.
"""

import sys
import threading
from importlib.machinery import ModuleSpec
from itertools import count
from traceback import walk_tb
from types import ModuleType
from typing import Any
from weakref import WeakValueDictionary
from zlib import crc32

from lexyacc._module.mapping import compile_module, shown_name
from lexyacc._text.diagnostics import Place
from lexyacc._text.source import Source

_loading = threading.RLock()


class _Loaded(ModuleType):
    """It copies as a function does, and is loaded again where it is unpickled."""

    _yy_self: tuple["_Loaded", str, str]  # its text and its unique name

    def __reduce__(self) -> tuple[Any, ...]:
        _, text, unique = self._yy_self
        return _revive, (text, self.__name__, unique)


class _Finder:
    def __init__(self) -> None:
        self.modules: WeakValueDictionary[str, _Loaded] = WeakValueDictionary()

    def find(self, unique: str) -> _Loaded | None:
        """Another process may have loaded the same text fewer times."""
        return self.modules.get(unique) or self.modules.get(unique.partition("#")[0])

    def find_spec(self, name: str, *where: object) -> ModuleSpec | None:
        loader: Any = self
        return ModuleSpec(name, loader) if self.find(name) else None

    def create_module(self, spec: ModuleSpec) -> ModuleType | None:
        return self.find(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        """It has run already."""


_finder = _Finder()


def load_module(text: str, name: str) -> ModuleType:
    plain = "".join(c if c.isalnum() else "_" for c in name)
    stem = f"{plain}_{crc32(text.encode(errors='replace')):08x}"
    compiled = compile_module(text, f"<generated {stem}>")
    with _loading:
        if _finder not in sys.meta_path:
            sys.meta_path.append(_finder)
        names = (f"{stem}#{n}" if n else stem for n in count())
        unique = next(each for each in names if each not in _finder.modules)
        module = _finder.modules[unique] = _Loaded(unique)
        module._yy_self = module, str(text), unique
    # A dataclass in the spec's code looks its module up while it is being made.
    sys.modules[unique] = module
    try:
        for code in compiled:
            exec(code, vars(module))
    finally:
        del sys.modules[unique]
    module.__name__ = name
    return module


def _revive(text: str, name: str, unique: str) -> ModuleType:
    module = _finder.find(unique) or load_module(text, name)
    return sys.modules.setdefault(unique, module)  # for the objects that follow it


def spec_frames(error: BaseException, *specs: Source) -> list[tuple[Source, int]]:
    """The lines of the specs that an exception has passed, the outermost first."""
    sources = {shown_name(source): source for source in specs}
    return [
        (sources[frame.f_code.co_filename], line)
        for frame, line in walk_tb(error.__traceback__)
        if frame.f_code.co_filename in sources
    ]


def place_of_failure(error: BaseException, *specs: Source) -> Place:
    """The line of a spec at which its code failed, or else the first spec's name."""
    for source, line in spec_frames(error, *specs)[-1:]:
        return source.line_span(line)
    return specs[0].name
