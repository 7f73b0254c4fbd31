"""The standard routines that are written in Pascal themselves, in units/.

The checker asks for a declaration when a program first needs it, and from there on it
is compiled like the program's own. So later phases know nothing of `copy` or `ClrScr`.
"""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from pascalc.front import syntax
from pascalc.front.parser import parse
from pascalc.model.source import Log, Source

NAMES = ("system", "crt", "sysutils", "math")
OVERLOADED = {"math": ("min", "max")}  # see overloads.py
# What Pascal cannot do for itself. Each is an operation, and only the units may use it.
PRIMITIVES = {"_key", "_terminal", "_clock", "_sleep", "_refuse"}

_FOLDER = Path(__file__).parents[1] / "units"


def used(names: Sequence[syntax.Name]) -> list[str]:
    """Where to look for a name, in order."""
    keys = [name.key for name in reversed(names)]
    return ["crt" if key == "wincrt" else key for key in keys] + ["system"]


def offers(unit: str, key: str) -> bool:
    """A name that begins with an underscore is not for programs."""
    is_declared = key in declarations(unit) or key in OVERLOADED.get(unit, ())
    return is_declared and not key.startswith("_")


@cache
def source(unit: str) -> Source:
    path = _FOLDER / f"{unit}.pas"
    return Source(path.name, path.read_text(encoding="utf-8"))


@cache
def declarations(unit: str) -> dict[str, syntax.Declaration]:
    """A unit that we do not have is no error in itself: it just declares nothing."""
    if unit not in NAMES:
        return {}
    log = Log(source(unit))
    tree = parse(log)
    assert tree and not log.messages, log.format()
    found: dict[str, syntax.Declaration] = {}
    for node in tree.block.declarations:
        match node:
            case syntax.Routine(heading=syntax.Heading(name=name)):
                found[name.key] = node
            case syntax.Const(name=name) | syntax.Var(names=[name]):
                found[name.key] = node
    return found
