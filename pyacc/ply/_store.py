"""Where a grammar's tables come from: this process, the disk, or the builder."""

import os
import sys
from contextlib import suppress
from typing import NamedTuple

from pyacc.ply import _cache
from pyacc.ply._declared import Declared, Request
from pyacc.ply._logs import Messages
from pyacc.ply._tables import LRTable, Packed, Production, Rows

MAX_KEPT = 64  # grammars in one process


class Stored(NamedTuple):
    packed: Packed
    action: Rows
    goto: Rows
    messages: Messages


_kept: dict[object, Stored] = {}


def obtain(declared: Declared, request: Request) -> Stored:
    """Warnings come when PLY's would: at a build, and each time if it keeps no tables."""
    listing = (
        request.listing
        if isinstance(request.listing, str)
        else request.listing is not None
    )
    key = (
        declared,
        request.verbose,
        request.check_recursion,
        request.cache_file,
        listing,
    )
    kept = None if listing and not request.writes else _kept.get(key)
    if kept is None:
        kept = _kept[key] = _load(declared, request)
        for old in list(_kept)[:-MAX_KEPT]:
            _kept.pop(old, None)
    elif not request.writes:
        kept.messages.send(request.log)
    return kept


def _listing_is_due(request: Request) -> bool:
    if isinstance(request.listing, str) and not os.path.exists(request.listing):
        return True
    return request.listing is not None and not request.writes


def _load(declared: Declared, request: Request) -> Stored:
    key = _cache.key_of((declared.essence(), request.check_recursion))
    path = request.cache_file or _cache.path_for(request.names.get("__file__"), key)
    messages = Messages()
    packed = _cache.read(path, key) if path else None
    if packed and not _listing_is_due(request):
        return stored(packed, messages)
    from pyacc.ply._build.build import build

    is_known = request.listing is None and _was_shipped(declared, request.parsetab)
    if is_known:
        request = request._replace(verbose=False)
    try:
        packed = build(declared, request, messages)
        if is_known:
            messages.entries.clear()
    finally:
        messages.send(request.log)
    if request.cache_file:
        _cache.write(request.cache_file, key, packed)
    elif path and request.writes and not sys.dont_write_bytecode:
        _cache.write(path, key, packed)
        _cache.prune(path)
    return stored(packed, messages)


def stored(packed: Packed, messages: Messages) -> Stored:
    count = len(packed.moves)
    action = Rows(count, packed.actions, packed.defaults)
    return Stored(packed, action, Rows(count, packed.gotos), messages)


def as_table(tables: Stored, declared: Declared) -> LRTable:
    table = LRTable()
    table.lr_method = declared.method
    table.lr_action, table.lr_goto = tables.action, tables.goto
    (name, symbols, _, _), *rules = tables.packed.rules
    table.lr_productions = productions = [Production(name, symbols, None, None, None)]
    for name, symbols, number, offset in rules:
        line, _, function, _, file = declared.functions[number]
        productions.append(Production(name, symbols, function, file, line + offset))
    return table


def _was_shipped(declared: Declared, parsetab: str | None) -> bool:
    """If PLY's tables for this very grammar are there, its author has seen the warnings."""
    with suppress(OSError, ValueError), open(parsetab or "", encoding="utf-8") as file:
        return f"_lr_signature = {declared.signature()!r}\n" in file.read()
    return False
