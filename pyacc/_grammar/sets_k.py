"""FIRST and FOLLOW of k terminals, and the test for LL(k).

Algorithms 5.4 to 5.6 of Aho and Ullman, The Theory of Parsing, Translation, and
Compiling (1972). Their ⊕k is `StringSets.join`, and σ(A) is the set of A's contexts.
"""

from collections.abc import Iterable, Iterator

from lexyacc._base.record import record
from lexyacc._text.diagnostics import fail
from pyacc._grammar.model import END, Grammar

# Sets grow as the k-th power of the alphabet. This counts the terminals handled.
MAX_WORK = 20_000_000
_STRING_COST = 4

String = tuple[int, ...]
Strings = frozenset[String]


@record
class Clash:
    """Two rules for one nonterminal that a lookahead does not tell apart."""

    rules: tuple[int, int]
    lookahead: String


@record
class LongSets:
    first: tuple[Strings, ...]  # by symbol; () is ε
    follow: tuple[Strings, ...]  # a string shorter than k ends in the end marker
    strong_clash: Clash | None  # with FOLLOW for every context
    clash: Clash | None  # within one context: the grammar is not LL(k)


def compute_long_sets(grammar: Grammar, k: int) -> LongSets:
    strings = StringSets(grammar, k)
    follow = strings.follow()
    strong = next(
        (c for s in grammar.nonterminals if (c := strings.clash(s, follow[s]))), None
    )
    clash = strings.clash_in_a_context(follow) if strong else None
    return LongSets(tuple(strings.first), tuple(follow), strong, clash)


class StringSets:
    def __init__(self, grammar: Grammar, k: int) -> None:
        self._grammar = grammar
        self._k = k
        self._work = 0
        self._known: dict[String, Strings] = {}
        self.first: list[Strings] = [frozenset({(t,)}) for t in grammar.terminals]
        self.first += [frozenset()] * len(grammar.nonterminals)
        self._grow_first()

    def spend(self, amount: int) -> None:
        self._work += amount
        if self._work > MAX_WORK:
            fail(
                self._grammar.source.name,
                f"the sets for k = {self._k} are too large to work out",
                f"they grow as the k-th power of the number of terminals, and "
                f"{MAX_WORK:,} steps were not enough; try a smaller -k",
            )

    def join(self, heads: Strings, tails: Strings) -> Strings:
        """Each head followed by each tail, cut to k terminals."""
        joined: set[String] = set()
        cut: dict[int, set[String]] = {}
        self.spend(len(heads) + _STRING_COST)
        for head in heads if tails else ():
            room = self._k - len(head)
            if not room:
                joined.add(head)
                continue
            if room not in cut:
                self.spend(len(tails))
                cut[room] = {tail[:room] for tail in tails}
            self.spend(len(cut[room]) * (_STRING_COST + self._k))
            joined.update([head + tail for tail in cut[room]])
        return frozenset(joined)

    def _first_now(self, symbols: Iterable[int]) -> Strings:
        strings: Strings = frozenset({()})
        for symbol in symbols:
            strings = self.join(strings, self.first[symbol])
        return strings

    def first_of(self, symbols: String) -> Strings:
        if symbols not in self._known:
            self._known[symbols] = self._first_now(symbols)
        return self._known[symbols]

    def _grow_first(self) -> None:
        rules = self._grammar.rules
        uses: list[list[int]] = [[] for _ in self.first]
        pending = dict.fromkeys(reversed(range(len(self._grammar.starts), len(rules))))
        for number in pending:
            for symbol in rules[number].rhs:
                uses[symbol].append(number)
        while pending:
            batch, pending = pending, {}
            for rule in map(rules.__getitem__, batch):
                if new := self._first_now(rule.rhs) - self.first[rule.lhs]:
                    self.spend(len(self.first[rule.lhs]) // _STRING_COST)
                    self.first[rule.lhs] |= new
                    pending.update(dict.fromkeys(uses[rule.lhs]))

    def _uses(self, symbol: int) -> Iterator[tuple[int, Strings]]:
        """Each nonterminal in a rule for `symbol`, with FIRST of what follows it there."""
        grammar = self._grammar
        for number in grammar.rules_of[symbol]:
            rhs = grammar.rules[number].rhs
            if not self.first_of(rhs):
                continue
            for position, used in enumerate(rhs):
                if not grammar.is_terminal(used):
                    self.spend(len(rhs))
                    yield used, self.first_of(rhs[position + 1 :])

    def follow(self) -> list[Strings]:
        follow: list[set[String]] = [set() for _ in self.first]
        fresh: dict[int, set[String]] = {
            s.symbol: {(END,)} for s in self._grammar.starts
        }
        while fresh:
            symbol = next(iter(fresh))
            new = frozenset(fresh.pop(symbol))
            follow[symbol] |= new
            for used, rest in self._uses(symbol):
                if more := self.join(rest, new) - follow[used]:
                    fresh.setdefault(used, set()).update(more)
        return [frozenset(strings) for strings in follow]

    def clash(self, symbol: int, context: Strings) -> Clash | None:
        owners: dict[String, int] = {}
        for number in self._grammar.rules_of[symbol]:
            strings = self.join(self.first_of(self._grammar.rules[number].rhs), context)
            if shared := strings & owners.keys():
                return Clash((owners[min(shared)], number), min(shared))
            owners.update(dict.fromkeys(strings, number))
        return None

    def clash_in_a_context(self, follow: list[Strings]) -> Clash | None:
        """Only a nonterminal that fails the strong test can fail this one."""
        grammar = self._grammar
        suspects = {s for s in grammar.nonterminals if self.clash(s, follow[s])}
        end: Strings = frozenset({(END,)})
        contexts = [(start.symbol, end) for start in grammar.starts]
        seen = set(contexts)
        for symbol, context in contexts:
            if symbol in suspects and (clash := self.clash(symbol, context)):
                return clash
            for used, rest in self._uses(symbol):
                entry = (used, self.join(rest, context))
                if entry[1] and entry not in seen:
                    seen.add(entry)
                    contexts.append(entry)
        return None
