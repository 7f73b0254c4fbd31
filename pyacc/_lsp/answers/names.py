"""What each name stands for, across a grammar, its scanner and their imports."""

import builtins
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple, get_args

from pyacc._lsp.outline.model import Kind, Mention, Role
from pyacc._lsp.workspace import File, Users, Workspace

_RANKS = {role: rank for rank, role in enumerate(get_args(Role))}
_OF_TOKENS = ("declaration", "precedence", "terminal")


class Key(NamedTuple):
    """Two mentions of one thing have the same."""

    kind: Kind
    name: str
    scope: tuple[str, int] | None = None


class Place(NamedTuple):
    file: File
    mention: Mention


class Unit:
    """The files that make one module."""

    def __init__(self, files: Iterable[File]) -> None:
        self.files = list(files)
        self.declared: dict[Kind, set[str]] = {kind: set() for kind in get_args(Kind)}
        self.nonterminals: set[str] = set()
        self.aliases: dict[str, str] = {}
        self.bound = set(vars(builtins))
        for file in self.files:
            self.aliases |= file.outline.aliases
            self.bound |= file.outline.bound
            for mention in file.outline.mentions:
                if mention.role == "rule":
                    self.nonterminals.add(mention.name)
                elif mention.role in _OF_TOKENS:
                    self.declared[mention.kind].add(mention.name)
        self.tokens = self.declared["symbol"] - self.nonterminals
        self.conditions = self.declared["condition"] | {"INITIAL"}

    def key(self, file: File, mention: Mention) -> Key | None:
        kind, name = mention.kind, mention.name
        if kind == "python":
            return self._of_python(file, mention)
        if kind == "string" and name in self.tokens:
            return Key("symbol", name)
        if kind in ("string", "literal"):
            alias = self.aliases.get(name)
            return Key("symbol", alias) if alias else Key("literal", name)
        if kind == "attribute" and name not in self.declared[kind]:
            return None
        return Key(
            kind, name, (file.path, mention.scope) if mention.scope >= 0 else None
        )

    def _of_python(self, file: File, mention: Mention) -> Key | None:
        name, is_returned = mention.name, mention.role == "return"
        is_token, is_condition = name in self.tokens, name in self.conditions
        if is_condition and mention.role == "begin":
            return Key("condition", name)
        if name in self.bound:
            return None
        if is_condition and not (is_token and (is_returned or not file.is_scanner)):
            return Key("condition", name)
        if name in self.declared["node"] and not is_token:
            return Key("node", name)
        is_made_up = is_returned and name.isupper() and not name.startswith("YY")
        if is_token or (is_made_up and name not in self.nonterminals):
            return Key("symbol", name)
        return None

    @cached_property
    def places(self) -> dict[Key, list[Place]]:
        places: dict[Key, list[Place]] = {}
        for file in self.files:
            for mention in file.outline.mentions:
                if key := self.key(file, mention):
                    places.setdefault(key, []).append(Place(file, mention))
        return places

    def definitions(self, key: Key) -> list[Place]:
        """Its rules or declarations; a literal has none, and begins where it is first."""
        places = self.places.get(key, [])
        best = min((_RANKS[place.mention.role] for place in places), default=0)
        if best <= _RANKS["precedence"]:
            return [place for place in places if _RANKS[place.mention.role] == best]
        is_terminal = key.kind == "literal" or key.name in self.tokens
        return places[:1] if is_terminal else self.returns(key)

    def returns(self, key: Key) -> list[Place]:
        """Where a scanner, or a yylex in Python, has to do with a token."""
        places = self.places.get(key, []) if key.kind in ("symbol", "literal") else []
        returned = [place for place in places if place.mention.role == "return"]
        return returned or [place for place in places if place.file.is_scanner]


class Names:
    """Units are kept for as long as their files stay the same."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._units: dict[str, Unit] = {}

    def units(self, path: str, users: Users | None = None) -> list[Unit]:
        """All that hold the file, the nearest first."""
        users = users or Users(self.workspace, guess=True)
        return [self._unit(root) for root in users.roots(path)]

    def _unit(self, root: str) -> Unit:
        paths = self.workspace.reached_from(root, guess=True)
        files = list(filter(None, map(self.workspace.file, paths)))
        if root not in self._units or self._units[root].files != files:
            self._units[root] = Unit(files)
        return self._units[root]

    def at(self, file: File, offset: int) -> tuple[Unit, Key, Mention] | None:
        """The first unit that defines what is there, or else the first that knows it."""
        mention = file.outline.mention_at(offset)
        if mention is None:
            return None
        keys = ((unit, unit.key(file, mention)) for unit in self.units(file.path))
        found = [(unit, key, mention) for unit, key in keys if key]
        defined = (each for each in found if each[0].definitions(each[1]))
        return next(defined, found[0] if found else None)

    def sharing(self, file: File, key: Key) -> Iterator[Unit]:
        """A name ties together all the units that hold a file that mentions it."""
        users = Users(self.workspace, guess=True)
        paths, seen = [file.path], set()
        for path in paths:
            for unit in self.units(path, users):
                if unit not in seen:
                    seen.add(unit)
                    yield unit
                    holders = {place.file.path for place in unit.places.get(key, ())}
                    paths += sorted(holders.difference(paths))

    def references(self, file: File, key: Key) -> list[Place]:
        units = self.sharing(file, key)
        return list(dict.fromkeys(p for u in units for p in u.places.get(key, ())))
