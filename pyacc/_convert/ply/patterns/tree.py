"""A pattern as a tree, and its spelling in a .l file."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby

from lexyacc._base.record import record
from pyacc._convert.ply.patterns import sets


@record
class Chars:
    members: int
    text: str | None = None  # as the user listed them


@record
class Sequence:
    parts: tuple["Node", ...]


@record
class Choice:
    options: tuple["Node", ...]


@record
class Repeat:
    body: "Node"
    least: int
    most: int | None
    lazy: bool = False


@record
class Caseless:
    """The sets inside have both cases already; this only keeps the spelling short."""

    body: "Node"
    written: "Node"


@record
class Ahead:
    """A look-ahead inside a pattern. It is gone before the pattern is spelled."""

    body: "Node"
    is_wanted: bool


Node = Chars | Sequence | Choice | Repeat | Caseless | Ahead

EMPTY = Sequence(())

_ATOM, _SEQUENCE, _CHOICE = range(3)
_SHORT_COUNTS = {(0, None): "*", (1, None): "+", (0, 1): "?"}


def parts_of(node: Node) -> tuple[Node, ...]:
    return node.parts if isinstance(node, Sequence) else (node,)


def sequence(nodes: Iterable[Node]) -> Node:
    parts = tuple(part for node in nodes for part in parts_of(node))
    return parts[0] if len(parts) == 1 else Sequence(parts)


def choice(nodes: Iterable[Node]) -> Node:
    options = tuple(
        dict.fromkeys(
            option
            for node in nodes
            for option in (node.options if isinstance(node, Choice) else (node,))
        )
    )
    return options[0] if len(options) == 1 else Choice(options)


def walk(node: Node) -> Iterator[Node]:
    yield node
    match node:
        case Sequence(inner) | Choice(inner):
            for each in inner:
                yield from walk(each)
        case Repeat(body) | Caseless(body) | Ahead(body):
            yield from walk(body)


def characters(node: Node) -> int:
    """All that can occur anywhere in a match."""
    found = 0
    for each in walk(node):
        found |= each.members if isinstance(each, Chars) else 0
    return found


def is_lazy(node: Node) -> bool:
    return any(isinstance(each, Repeat) and each.lazy for each in walk(node))


def looks_ahead(node: Node) -> bool:
    return any(isinstance(each, Ahead) for each in walk(node))


def as_set(node: Node) -> int | None:
    """The set, if the node matches exactly one character."""
    is_single = all(isinstance(each, Chars | Choice | Caseless) for each in walk(node))
    return characters(node) if is_single else None


def fixed_text(node: Node) -> str | None:
    """The one text that the node matches, if there is only one."""
    found = [_character(part) for part in parts_of(node)]
    return "".join(found) if all(found) else None


def _character(node: Node) -> str:
    if isinstance(node, Chars) and node.members > 0 and node.members.bit_count() == 1:
        return chr(node.members.bit_length() - 1)
    return ""


class Speller:
    """Spells trees, naming the parts that `definitions` has. `used` says which."""

    def __init__(self, definitions: Mapping[Node, str]) -> None:
        self._names = definitions
        self._runs = sorted(
            (node.parts for node in definitions if isinstance(node, Sequence)),
            key=lambda parts: -len(parts),
        )
        self.used: dict[str, str] = {}

    def spell(self, node: Node, *, is_part: bool = False) -> str:
        """With `is_part`, safe beside `^` and `/`."""
        text = self._within(node, _SEQUENCE if is_part else _CHOICE)
        return f'"{text}"' if text.isalnum() else text

    def _within(self, node: Node, loosest: int) -> str:
        if name := self._names.get(node):
            if name not in self.used:
                self.used[name] = self._plain(node)[0]
            return f"{{{name}}}"
        text, binding = self._plain(node)
        return f"({text})" if binding > loosest else text

    def _plain(self, node: Node) -> tuple[str, int]:
        if text := fixed_text(node):
            return _quoted(text), _ATOM if len(text) == 1 else _SEQUENCE
        match node:
            case Chars(members, text):
                spelled = text or sets.spell(members)
                return spelled, _CHOICE if "]{" in spelled else _ATOM
            case Caseless(_, written):
                return f"(?i:{self._within(written, _CHOICE)})", _ATOM
            case Choice(options) if EMPTY in options:
                rest = choice(option for option in options if option != EMPTY)
                return self._plain(Repeat(rest, 0, 1))
            case Choice(options):
                return (
                    "|".join(self._within(each, _CHOICE) for each in options),
                    _CHOICE,
                )
            case Repeat(body, least, most):
                counts = f"{least}" if least == most else f"{least},{most or ''}"
                suffix = _SHORT_COUNTS.get((least, most), f"{{{counts}}}")
                return self._within(body, _ATOM) + suffix, _SEQUENCE
        pieces = []
        for is_text, run in groupby(self._named(parts_of(node)), _is_text):
            parts = list(run)
            joined = [sequence(parts)] if is_text else parts
            pieces += [self._piece(each, node) for each in joined]
        return "".join(pieces) or '""', _SEQUENCE

    def _piece(self, node: Node, whole: Node) -> str:
        return self._plain(node)[0] if node == whole else self._within(node, _SEQUENCE)

    def _named(self, parts: tuple[Node, ...]) -> Iterator[Node]:
        """The parts, with each run of them that has a name as one."""
        at = 0
        while at < len(parts):
            fitting = (
                r for r in self._runs if r != parts and parts[at:][: len(r)] == r
            )
            run = next(fitting, None)
            yield Sequence(run) if run else parts[at]
            at += len(run) if run else 1


def _is_text(node: Node) -> bool:
    return bool(_character(node))


def _quoted(text: str) -> str:
    inside = "".join(sets.escaped(character, '"\\') for character in text)
    is_plain = all(c.isalnum() or c in "_\n\t\r\f\v" for c in text)
    return inside if is_plain or text in ('"', "\\") else f'"{inside}"'
