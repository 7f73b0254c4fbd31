"""The ids of a report's symbols, rules and states, and links to them."""

from collections.abc import Callable, Iterable, Sequence

from markupsafe import Markup

from lexyacc._views.page import link, text_html, with_arrows
from pyacc._grammar.model import Grammar
from pyacc._views.notation import EMPTY, Notation

MAX_LINKS = 24  # in one list; the rest are counted


def spaced(pieces: Iterable[str]) -> Markup:
    return Markup(" ").join(pieces)


def some(links: Sequence[Markup], total: int | None = None) -> Markup:
    hidden = (len(links) if total is None else total) - MAX_LINKS
    return spaced([*links[:MAX_LINKS], *[f"and {hidden:,} more"] * (hidden > 0)])


def state_link(number: int) -> Markup:
    return Markup(f'<a href="#state-{number}">{number}</a>')


def state_links(numbers: Sequence[int]) -> Markup:
    return _numbered("state", state_link, numbers)


def rule_link(number: int) -> Markup:
    """`number` is the one that the user sees."""
    return Markup(f'<a href="#rule-{number}">{number}</a>')


def rule_links(numbers: Sequence[int]) -> Markup:
    return _numbered("rule", rule_link, numbers)


def _numbered(
    noun: str, linked: Callable[[int], Markup], numbers: Sequence[int]
) -> Markup:
    if not numbers:
        return Markup()
    listed = some(list(map(linked, numbers[:MAX_LINKS])), len(numbers))
    return spaced([noun + "s" * (len(numbers) > 1), listed])


class Links:
    """Symbols are known by name, as dropping or rewriting rules changes their numbers."""

    def __init__(self, written: Grammar) -> None:
        notation = Notation(written)
        self._ids = {
            notation.names[symbol]: f"symbol-{symbol}"
            for symbol in (*tokens_of(notation), *notation.nonterminals)
        }
        terminals = set(notation.names[: written.terminal_count])
        self._links = {
            name: link(anchor, name, "t" if name in terminals else "n")
            for name, anchor in self._ids.items()
        }
        self._rules = {
            notation.rule(rule): notation.number(rule)
            for rule in reversed(notation.rules)
        }

    def anchor(self, name: str) -> str | None:
        return self._ids.get(name)

    def symbol(self, name: str) -> Markup:
        return self._links.get(name) or text_html(name)

    def of_node(self, notation: Notation, symbol: int, rule: int | None) -> str | None:
        """Where a node of a tree leads: to its rule, or else to its symbol."""
        if rule is not None and rule in notation.rules:
            return f"rule-{notation.number(rule)}"
        return self.anchor(notation.names[symbol])

    def rule_by_text(self, text: str) -> Markup:
        number = self._rules.get(text)
        text = with_arrows(text)
        return text_html(text) if number is None else link(f"rule-{number}", text)

    def right_side(
        self, notation: Notation, rule: int, dot: int | None = None
    ) -> Markup:
        rhs = notation.grammar.rules[rule].rhs
        rhs = rhs if rule in notation.rules else rhs[:-1]
        words = [self.symbol(notation.names[symbol]) for symbol in rhs]
        if dot is not None:
            words.insert(dot, Markup('<b class="bad">•</b>'))
        return spaced(words or [EMPTY])

    def rule(self, notation: Notation, rule: int, dot: int | None = None) -> Markup:
        lhs = self.symbol(notation.names[notation.grammar.rules[rule].lhs])
        return spaced([lhs, "→", self.right_side(notation, rule, dot)])


def tokens_of(notation: Notation) -> list[int]:
    """The terminals that the user named, including those that only give precedence."""
    grammar, used = notation.grammar, set(notation.terminals)
    return [
        terminal
        for terminal in grammar.terminals[1:]
        if terminal > 1 or terminal in used
        if grammar.symbols[terminal].helper is None
    ]
