"""Scans a text on the DFA that the generator built, keeping every state passed.

No action is run. The trace follows those calls of BEGIN and its kin that an action
always makes, and says so where it meets one that it cannot follow.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace

from lexyacc._base.record import record
from lexyacc._text.diagnostics import fail
from lexyacc._text.spelling import join_words
from pylex._automata.model import DEAD, Dfa, Split
from pylex._views.effects import Effects, effects_of
from pylex._views.shown import dfa_names
from pylex._views.subject import Subject

MAX_TRACE_STEPS = 1_000_000  # states passed


@record
class Match:
    """Positions and lengths count symbols."""

    start: int
    condition: int
    states: tuple[int, ...]  # the first is the start; each other one read a symbol
    rule: int | None  # None where no rule matches
    matched: int  # the scan backs up to here
    length: int  # what is left of that without trailing context, and after yyless
    remarks: tuple[str, ...] = ()

    @property
    def backed_up(self) -> int:
        return len(self.states) - 1 - self.matched


@record
class Walk:
    subject: Subject
    dfa: Dfa
    state_names: Sequence[str]
    symbols: Sequence[str]
    matches: tuple[Match, ...]
    accepted: bool  # the whole text is one match
    last_condition: int | None  # None if the scan stopped before the end


def walk_text(subject: Subject, text: str, condition: int = 0) -> Walk:
    """States that the user named keep their names, so their DFA is not minimised."""
    if subject.spec is None:
        dfa, names = subject.subsets.dfa, dfa_names(subject)
    else:
        dfa = subject.minimal
        names = tuple(map(str, range(len(dfa.moves))))
    symbols = _symbols(subject, text)
    scan = _Scan(subject, dfa, symbols, condition)
    whole = scan.path(dfa, scan.start_state(), range(len(symbols)))
    accepted = len(whole) > len(symbols) and bool(dfa.accepts[whole[-1]])
    matches = tuple(scan.matches())
    last = None if scan.stopped else scan.condition
    return Walk(subject, dfa, names, symbols, matches, accepted, last)


def _symbols(subject: Subject, text: str) -> Sequence[str]:
    """Where symbols are words, the longest one is taken, and blanks only part them."""
    if not subject.words:
        return text
    words = set(subject.words.values())
    lengths = sorted({1, *map(len, words)}, reverse=True)
    symbols, position = [], 0
    while position < len(text):
        pieces = (text[position : position + length] for length in lengths)
        symbol = next((piece for piece in pieces if piece in words), text[position])
        symbols += [] if symbol.isspace() else [symbol]
        position += len(symbol)
    return symbols


class _Scan:
    def __init__(
        self, subject: Subject, dfa: Dfa, symbols: Sequence[str], condition: int
    ) -> None:
        self.subject, self.dfa, self.symbols = subject, dfa, symbols
        self.classes = _classes(subject, dfa, symbols)
        self.condition = condition
        self.stack: list[int] = []
        self.position = self.steps = 0
        self.kept = 0  # the length that yymore has put before the next match
        self.stopped = False
        spec = subject.spec
        self.conditions = [c.name for c in spec.conditions] if spec else []
        actions = [rule.action for rule in spec.rules] if spec else [None]
        self.effects = [effects_of(action, self.conditions) for action in actions]

    def start_state(self) -> int:
        if self.subject.spec is None:
            return self.dfa.starts[0]
        at_line_start = not self.position or self.symbols[self.position - 1] == "\n"
        return self.dfa.starts[2 * self.condition + at_line_start]

    def path(self, dfa: Dfa, state: int, positions: range) -> list[int]:
        states = [state]
        for position in positions:
            state = dfa.moves[state][self.classes[position]]
            if state == DEAD:
                break
            states.append(state)
        return states

    def matches(self) -> Iterator[Match]:
        seen: set[tuple[int, int]] = set()
        while self.position < len(self.symbols) and not self.stopped:
            repeated = (self.position, self.condition) in seen and not self.stack
            seen.add((self.position, self.condition))
            for match in self._attempts():
                self._spend(len(match.states))
                if repeated and not match.length:
                    self.stopped = True
                    endless = "no text is consumed, so this would repeat for ever"
                    match = replace(match, remarks=(*match.remarks, endless))
                yield match
            self.position += match.length

    def _spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_TRACE_STEPS:
            fail(
                self.subject.source.name,
                f"the trace would pass more than {MAX_TRACE_STEPS:,} states",
                "trace a shorter text",
            )

    def _attempts(self) -> Iterator[Match]:
        """The matches here, best first, up to one whose action does not REJECT."""
        rest = range(self.position, len(self.symbols))
        states = tuple(self.path(self.dfa, self.start_state(), rest))
        for matched in range(len(states) - 1, 0, -1):
            for rule in self.dfa.accepts[states[matched]]:
                length = self._head_length(rule, matched)
                match = Match(
                    self.position, self.condition, states, rule, matched, length
                )
                yield self._act(match, self.effects[rule])
                if ("REJECT", 0) not in self.effects[rule].calls:
                    return
        self.kept = 0
        spec = self.subject.spec
        self.stopped = spec is not None and not spec.options.default
        yield Match(self.position, self.condition, states, None, 0, 1)

    def _head_length(self, rule: int, matched: int) -> int:
        machine = self.subject.machine
        split = machine.splits[rule] if machine else None
        if split is None:
            return matched
        if split.head_length is not None:
            return split.head_length
        if split.tail_length is not None:
            return matched - split.tail_length
        return self._variable_head(split, matched)

    def _variable_head(self, split: Split, matched: int) -> int:
        def ends(dfa: Dfa | None, positions: range) -> set[int]:
            assert dfa is not None
            path = self.path(dfa, dfa.starts[0], positions)
            return {length for length, state in enumerate(path) if dfa.accepts[state]}

        span = range(self.position, self.position + matched)
        tails = ends(split.reversed_tail, span[::-1])
        return max(head for head in ends(split.head, span) if matched - head in tails)

    def _act(self, match: Match, effects: Effects) -> Match:
        length, remarks = match.length, []
        if length != match.matched:
            remarks.append("the trailing context goes back to the input")
        for name, argument in effects.calls:
            if name == "yyless":
                length = max(0, min(length, argument - self.kept))
                remarks.append(f"yyless({argument})")
            else:
                remarks.append(self._call(name, argument))
        if ("REJECT", 0) not in effects.calls:
            self.kept = self.kept + length if ("yymore", 0) in effects.calls else 0
        if effects.uncertain:
            names = join_words(effects.uncertain, "or")
            remarks.append(f"the action may call {names}; the trace assumes not")
        return replace(match, length=length, remarks=tuple(remarks))

    def _call(self, name: str, condition: int) -> str:
        if name == "yy_push_state":
            self.stack.append(self.condition)
        if name in ("BEGIN", "yy_push_state"):
            self.condition = condition
            return f"{name}({self.conditions[condition]})"
        if name == "yy_pop_state" and self.stack:
            self.condition = self.stack.pop()
        elif name in ("yy_pop_state", "yyterminate"):
            self.stopped = True
            return f"{name}() ends the scan"
        return name if name == "REJECT" else f"{name}()"


def _classes(subject: Subject, dfa: Dfa, symbols: Sequence[str]) -> list[int]:
    points = {word: point for point, word in subject.words.items()}
    ranges = sorted((low, n) for n, chars in enumerate(dfa.classes) for low, _ in chars)
    lows = [low for low, _ in ranges]
    known = {
        symbol: ranges[bisect_right(lows, points.get(symbol) or ord(symbol)) - 1][1]
        for symbol in set(symbols)
    }
    return [known[symbol] for symbol in symbols]
