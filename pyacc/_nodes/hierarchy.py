"""Names the classes' bases, and says which derives from which.

A left side gives a base. Where `expr: term` makes every term an expr, Term derives
from Expr, so that a grammar in layers has the same simple types as a flat one.
"""

import builtins
import re
from collections.abc import Iterable, Mapping
from keyword import iskeyword
from unicodedata import normalize

from lexyacc._text.diagnostics import Log, Note
from lexyacc._text.source import Span
from pyacc._grammar.model import Grammar
from pyacc._grammar.nodes import Arrow

_MAX_HEIGHT = 50  # of a chain of bases


class Hierarchy:
    def __init__(self, grammar: Grammar, taken: Mapping[str, str], log: Log) -> None:
        """`taken` says what else each name in the module stands for."""
        assert grammar.declarations.nodes
        arrows = grammar.declarations.nodes.arrows
        self.classes: dict[str, Arrow] = {}
        by_lhs: dict[str, list[Arrow]] = {}
        for arrow in arrows:
            if self.classes.setdefault(arrow.name, arrow) is arrow:
                _check_name(arrow, taken, log)
            if arrow.lhs:
                by_lhs.setdefault(arrow.lhs.text, []).append(arrow)
        self._base_of = {
            lhs: base
            for lhs, own in by_lhs.items()
            if (base := self._name_base(own, taken, log))
        }
        self._hands_to = _chain_rules(grammar)
        # Each after its parent; None stands for the root.
        self.bases: dict[str, str | None] = {}
        self._place_bases()
        homes: dict[str, list[str]] = {name: [] for name in self.classes}
        for lhs, own in by_lhs.items():
            if home := self._base_of.get(lhs) or self._base_above(lhs):
                for arrow in own:
                    homes[arrow.name].append(home)
        self.parents = {name: self._lowest(each) for name, each in homes.items()}

    def _name_base(
        self, arrows: list[Arrow], taken: Mapping[str, str], log: Log
    ) -> str | None:
        """None for a rule whose only class has the base's name: `block: ... -> Block`."""
        lhs = arrows[0].lhs
        assert lhs
        name = _capitalised(lhs)
        if all(arrow.name == name for arrow in arrows):
            return None
        if rival := self.classes.get(name):
            log.error(
                rival.span,
                f"{name} is the base class of the nodes of {lhs.text}",
                Note(f"{lhs.text} is here", lhs),
                "rename the class, or the rule",
            )
            return None
        is_python = iskeyword(name) or hasattr(builtins, name)
        if name not in taken and not is_python:
            return name
        other = name + "Node"
        while other in taken or other in self.classes:
            other += "_"
        log.warning(
            lhs,
            f"the base class of {lhs.text} is {other}, "
            f"as {name} is {taken.get(name, 'one of the names of Python')}",
            category="nodes",
        )
        return other

    def _base_above(self, lhs: str) -> str | None:
        """The base of the one rule that hands this one's values on, if it is just one."""
        found, seen, pending = set(), {lhs}, [lhs]
        while pending:
            for outer in self._hands_to.get(pending.pop(), set()) - seen:
                seen.add(outer)
                if outer in self._base_of:
                    found.add(self._base_of[outer])
                else:
                    pending.append(outer)
        return found.pop() if len(found) == 1 else None

    def _place_bases(self) -> None:
        wanted = {base: self._base_above(lhs) for lhs, base in self._base_of.items()}
        for base in wanted:
            chain: dict[str, None] = {}
            parent: str | None = base
            while parent and parent not in self.bases and parent not in chain:
                chain[parent] = None
                parent = wanted[parent]
            for each in reversed(chain):
                is_fit = (
                    parent in self.bases and len(self.above([parent])) < _MAX_HEIGHT
                )
                self.bases[each] = parent if is_fit else None
                parent = each

    def above(self, bases: Iterable[str | None]) -> set[str]:
        """These bases, and all that they derive from."""
        found = set()
        for base in bases:
            while base:
                found.add(base)
                base = self.bases[base]
        return found

    def _lowest(self, bases: list[str]) -> tuple[str, ...]:
        implied = self.above(self.bases[base] for base in bases)
        return tuple(base for base in dict.fromkeys(bases) if base not in implied)


def _check_name(arrow: Arrow, taken: Mapping[str, str], log: Log) -> None:
    name = arrow.name
    if name in taken:
        log.error(arrow.span, f"{name} cannot name a class: it is {taken[name]}")
    elif name.islower() and hasattr(builtins, name):
        message = f"{name} cannot name a class: it is one of the names of Python"
        log.error(arrow.span, message, f"call it {name.capitalize()}")


def _capitalised(lhs: Span) -> str:
    words = re.split(r"[-._]", normalize("NFKC", lhs.text))
    name = "".join(word[:1].upper() + word[1:] for word in words)
    return name if name.isidentifier() else "Rule" + re.sub(r"\W|[^\0-~]", "", name)


def _chain_rules(grammar: Grammar) -> dict[str, set[str]]:
    """For each symbol, the left sides of the rules that are just that symbol."""
    outer: dict[str, set[str]] = {}
    for rule in grammar.rules:
        is_chain = len(rule.rhs) == 1 and rule.semantics is None
        if is_chain and not grammar.symbols[rule.lhs].helper:
            outer.setdefault(grammar.name(rule.rhs[0]), set()).add(
                grammar.name(rule.lhs)
            )
    return outer
