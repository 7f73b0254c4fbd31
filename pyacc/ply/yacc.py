"""A stand-in for `ply.yacc` 3.11. See docs/from-ply.md."""

import os
import sys
from collections.abc import Callable
from typing import Any

from pyacc.ply._declared import Declared, Request, gather
from pyacc.ply._logs import Messages, NullLogger, PlyLogger
from pyacc.ply._parser import LRParser
from pyacc.ply._recovery import reporting
from pyacc.ply._reflect import Namespace, get_caller_module_dict, namespace_of
from pyacc.ply._store import as_table, obtain
from pyacc.ply._symbols import YaccProduction, YaccSymbol
from pyacc.ply._tables import (
    TABLE_VERSION,
    GrammarError,
    LALRError,
    LRTable,
    Production,
    VersionError,
    YaccError,
)

__all__ = [
    "GrammarError",
    "LALRError",
    "LRParser",
    "LRTable",
    "NullLogger",
    "PlyLogger",
    "Production",
    "VersionError",
    "YaccError",
    "YaccProduction",
    "YaccSymbol",
    "errok",
    "restart",
    "token",
    "yacc",
]
__version__ = "3.11"
__tabversion__ = TABLE_VERSION

yaccdebug = True
debug_file = "parser.out"
tab_module = "parsetab"
default_lr = "LALR"

# Of the parser that was built last.
parse: Callable[..., Any]


class _Unasked:
    """The default of `debug`: warn as PLY does, but write no parser.out."""

    def __repr__(self) -> str:
        return "<warnings only>"


_UNASKED = _Unasked()


def yacc(
    method: str = default_lr,
    debug: object = _UNASKED,
    module: object = None,
    tabmodule: Any = tab_module,
    start: str | None = None,
    check_recursion: object = True,
    optimize: object = False,
    write_tables: object = True,
    debugfile: str = debug_file,
    outputdir: str | None = None,
    debuglog: Any = None,
    errorlog: Any = None,
    picklefile: str | None = None,
) -> LRParser:
    """Build a parser from the `p_` functions of `module`, or of the caller."""
    global parse
    names = namespace_of(module) if module else get_caller_module_dict(2)
    if start is not None:
        names["start"] = start
    log = PlyLogger(sys.stderr) if errorlog is None else errorlog
    messages = Messages()
    declared = gather(names, method, messages)
    messages.send(log)
    if messages.failed:
        raise YaccError("Unable to build parser")
    table = _shipped(declared, names, tabmodule) if optimize else None
    if table is None:
        folder = outputdir or os.path.dirname(names.get("__file__") or "")
        listing = None
        if debug and debuglog is not None:
            listing = None if isinstance(debuglog, NullLogger) else debuglog
        elif debug and (debug is not _UNASKED or debugfile not in (None, debug_file)):
            listing = os.path.join(folder, debugfile or debug_file)
        request = Request(
            names,
            log,
            verbose=bool(debug) and not isinstance(log, NullLogger),
            listing=listing,
            check_recursion=bool(check_recursion),
            writes=bool(write_tables or picklefile),
            cache_file=picklefile,
            parsetab=_parsetab_file(tabmodule, folder),
        )
        table = as_table(obtain(declared, request), declared)
    table.bind_callables(names)
    parser = LRParser(table, names.get("p_error"))
    parse = parser.parse
    return parser


def _parsetab_file(tabmodule: Any, folder: str) -> str | None:
    if not isinstance(tabmodule, str):
        return getattr(tabmodule, "__file__", None)
    return os.path.join(folder, f"{tabmodule.rpartition('.')[2]}.py")


def _shipped(declared: Declared, names: Namespace, tabmodule: Any) -> LRTable | None:
    """PLY's own tables, where `python -OO` has left no other trace of the rules."""
    if sys.flags.optimize < 2 or all(each.rules for each in declared.functions):
        return None
    module = sys.modules.get(names.get("__module__") or "")
    package = names.get("__package__") or getattr(module, "__package__", None)
    if package and isinstance(tabmodule, str) and "." not in tabmodule:
        tabmodule = f"{package}.{tabmodule}"
    table = LRTable()
    try:
        table.read_table(tabmodule or tab_module)
        table.bind_callables(names)
    except (ImportError, VersionError, KeyError):
        return None
    return table


def _reporting_parser(name: str) -> Any:
    import warnings

    advice = f"call {name}() on the parser, not on the module"
    warnings.warn(advice, stacklevel=3)
    if not reporting:
        raise YaccError(f"{name}() works only inside p_error(); {advice}")
    return reporting[-1]


def errok() -> None:
    _reporting_parser("errok").errok()


def restart() -> None:
    _reporting_parser("restart").restart()


def token() -> Any:
    return _reporting_parser("token").token()
