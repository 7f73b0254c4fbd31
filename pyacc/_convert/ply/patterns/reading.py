"""Reads a pattern with `re`'s own parser, so that it means what it means to PLY."""

import re
import warnings
from collections.abc import Iterable
from contextlib import suppress
from functools import reduce
from importlib import import_module
from itertools import takewhile
from operator import or_
from typing import Any

from lexyacc._base.record import record
from pyacc._convert.ply.patterns import sets, tree
from pyacc._convert.ply.patterns.tree import Caseless, Chars, Node, Repeat

MAX_COUNT = 1_000  # in {m,n}

_Items = list[tuple[Any, Any]]
_parser = import_module("re._parser")
_WHAT = {
    "AT": "an anchor or boundary in this place",
    "GROUPREF": "a back-reference",
    "GROUPREF_EXISTS": "a conditional group",
    "ATOMIC_GROUP": "an atomic group",
    "POSSESSIVE_REPEAT": "a possessive loop",
}


class UntranslatableError(Exception):
    """Its message names what a DFA cannot say."""


@record
class Branch:
    """One rule of the .l file. A pattern with look-ahead may need several."""

    head: Node
    at_line_start: bool = False
    after_boundary: bool = False  # it began with \b, which is not translated
    before: Node | None = None  # must follow
    not_before: Node | None = None  # must not follow


def read(pattern: str, flags: int) -> list[Branch]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        parsed = _parser.parse(pattern, flags)
    with suppress(UntranslatableError):
        if not tree.looks_ahead(whole := _node(parsed, flags)):
            return [Branch(whole)]
    return [_branch(items, flags) for items in _alternatives(list(parsed))]


def _alternatives(items: _Items) -> list[_Items]:
    """Groups and choices at either end are opened, to bring assertions to the ends."""
    first = sum(1 for _ in takewhile(lambda item: item[0].name == "AT", items))
    last = sum(1 for _ in takewhile(lambda item: item[0].name == "AT", items[::-1]))
    for at in (len(items) - 1 - last, first) if first < len(items) else ():
        (operator, value), before, after = items[at], items[:at], items[at + 1 :]
        if operator.name == "SUBPATTERN" and not any(value[1:3]):
            inner = [value[3]]
        elif operator.name == "BRANCH":
            inner = value[1]
        else:
            continue
        if re.search(r"\((AT|ASSERT|ASSERT_NOT),", repr(inner)):
            opened = ([*before, *option, *after] for option in inner)
            return [each for whole in opened for each in _alternatives(whole)]
    return [items]


def _kind(item: tuple[Any, Any]) -> str:
    operator, value = item
    if operator.name.startswith("ASSERT") and value[0] < 0:
        raise UntranslatableError("a look-behind")
    name: str = value.name if operator.name == "AT" else operator.name
    return name


def _branch(items: _Items, flags: int) -> Branch:
    first, last = (_kind(items[0]), _kind(items[-1])) if items else ("", "")
    by_line = flags & re.MULTILINE
    at_line_start = bool(by_line) and first == "AT_BEGINNING"
    after_boundary = first == "AT_BOUNDARY"
    items = items[at_line_start or after_boundary :]
    while after_boundary and items and _kind(items[0]) == "AT_BOUNDARY":
        items = items[1:]
    ends = ("ASSERT", "ASSERT_NOT", "AT_BOUNDARY", "AT_END_STRING", "AT_END")
    if last not in ends[: 5 if by_line else 4]:
        return Branch(_node(items, flags), at_line_start, after_boundary)
    head, (_, value) = _node(items[:-1], flags), items[-1]
    if last.startswith("ASSERT") and tree.looks_ahead(_node(value[1], flags)):
        raise UntranslatableError("a look-ahead within a look-ahead")
    if last == "ASSERT":
        return Branch(head, at_line_start, after_boundary, _node(value[1], flags))
    if last == "ASSERT_NOT":
        excluded = _node(value[1], flags)
    elif last == "AT_BOUNDARY":
        excluded = _chars([("CATEGORY", "w")], flags)
        if _final_characters(head)[0] & ~excluded.members:
            raise UntranslatableError(r"\b after what need not be a letter")
    else:
        excluded = Chars(~sets.NEWLINE if last == "AT_END" else sets.ANY)
    return Branch(head, at_line_start, after_boundary, None, excluded)


def _final_characters(node: Node) -> tuple[int, bool]:
    """Those that a match can end with, and whether it can be empty."""
    match node:
        case Chars(members):
            return members, False
        case Repeat(body, least):
            found, is_empty = _final_characters(body)
            return found, is_empty or not least
        case Caseless(body):
            return _final_characters(body)
        case tree.Choice(options):
            ends = list(map(_final_characters, options))
            return reduce(or_, (end[0] for end in ends)), any(end[1] for end in ends)
    found = 0
    for part in reversed(node.parts if isinstance(node, tree.Sequence) else ()):
        members, is_empty = _final_characters(part)
        found |= members
        if not is_empty:
            return found, False
    return found, True


def _node(items: Iterable[tuple[Any, Any]], flags: int, is_top: bool = True) -> Node:
    node = tree.sequence(_item(*item, flags) for item in items)
    if is_top and flags & re.IGNORECASE:
        written = _node(items, flags & ~re.IGNORECASE)
        return node if written == node else Caseless(node, written)
    return node


def _item(operator: Any, value: Any, flags: int) -> Node:
    match operator.name:
        case "LITERAL":
            return _chars([("RANGE", (value, value))], flags)
        case "NOT_LITERAL":
            return _chars([("NEGATE", None), ("RANGE", (value, value))], flags)
        case "ANY":
            return Chars(sets.ANY if flags & re.DOTALL else ~sets.NEWLINE)
        case "IN":
            return _chars([_member(*member) for member in value], flags)
        case "ASSERT" | "ASSERT_NOT" if value[0] > 0:
            return tree.Ahead(_node(value[1], flags, False), operator.name == "ASSERT")
        case "BRANCH":
            return tree.choice(_node(option, flags, False) for option in value[1])
        case "SUBPATTERN":
            _, added, removed, inner = value
            if removed & flags & re.IGNORECASE:
                raise UntranslatableError("(?-i:...)")
            begins_caseless = bool(added & ~flags & re.IGNORECASE)
            return _node(inner, flags & ~removed | added, begins_caseless)
        case "MAX_REPEAT" | "MIN_REPEAT":
            least, most, inner = value
            most = None if most == _parser.MAXREPEAT else most
            if max(least, most or 0) > MAX_COUNT:
                raise UntranslatableError(f"a count above {MAX_COUNT:,}")
            lazy = operator.name == "MIN_REPEAT"
            body = _node(inner, flags, False)
            return tree.EMPTY if most == 0 else Repeat(body, least, most, lazy)
    _kind((operator, value))
    raise UntranslatableError(_WHAT.get(operator.name, "a pattern that never matches"))


def _member(operator: Any, value: Any) -> tuple[str, Any]:
    if operator.name == "LITERAL":
        return "RANGE", (value, value)
    if operator.name == "CATEGORY":
        letter = value.name.rpartition("_")[2][0]
        return "CATEGORY", letter if "NOT" in value.name else letter.lower()
    return operator.name, value


def _chars(listed: list[tuple[str, Any]], flags: int) -> Chars:
    members, words = 0, []
    for kind, value in listed:
        if kind == "CATEGORY":
            members |= sets.category(value, flags & re.ASCII)
            words.append(f"\\{value}")
        elif kind == "RANGE":
            chars = sets.between(*value)
            members |= sets.with_both_cases(chars) if flags & re.I else chars
            words.append(sets.spell_range(*value))
    is_negated = listed[0][0] == "NEGATE"
    text: str | None = f"[{'^' * is_negated}{''.join(words)}]"
    if [kind for kind, _ in listed] == ["CATEGORY"]:
        text = words[0]
    members = ~members if is_negated else members
    is_folded = flags & re.I and members != _chars(listed, flags & ~re.I).members
    if flags & re.ASCII or is_folded or "[:" in (text or "")[:2]:
        text = None
    return Chars(members, text)
