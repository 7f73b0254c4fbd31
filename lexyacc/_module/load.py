"""Runs the text of a generated module without writing it."""

import linecache
import sys
import threading
from traceback import walk_tb
from types import ModuleType

from lexyacc._text.diagnostics import Place
from lexyacc._text.source import Source

_loading = threading.RLock()


def load_module(text: str, name: str) -> ModuleType:
    module = ModuleType(name)
    filename = f"<generated {repr(name)[1:-1]} {hash(text) & 0xFFFFFF:06x}>"
    lines = [f"{line}\n" for line in text.split("\n")]
    linecache.cache[filename] = (len(text), None, lines, filename)
    code = compile(text, filename, "exec", dont_inherit=True)
    # A dataclass in the spec's code looks its module up while it is being made.
    with _loading:
        displaced = sys.modules.get(name)
        sys.modules[name] = module
        try:
            exec(code, vars(module))
        finally:
            if displaced is None:
                del sys.modules[name]
            else:
                sys.modules[name] = displaced
    return module


def place_of_failure(error: BaseException, *specs: Source) -> Place:
    """The line of a spec at which `load_module` failed, or else the first spec's name."""
    for frame, number in reversed(list(walk_tb(error.__traceback__))):
        filename = frame.f_code.co_filename
        if not filename.startswith("<generated "):
            continue
        wanted = linecache.getline(filename, number).strip()
        for source in specs:
            start = source.text.find(wanted) if wanted else -1
            if start >= 0:
                return source.span(start, start + len(wanted))
    return specs[0].name
