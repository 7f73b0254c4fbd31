"""PLY's rules as lex rules, and a warning wherever the two can choose differently."""

import ast
import re
from dataclasses import dataclass, field, replace
from typing import Any

from lexyacc._text.diagnostics import Log, Note
from lexyacc._text.source import Span
from pyacc._convert.ply.patterns import sets, tree
from pyacc._convert.ply.patterns.automaton import Automaton, explore
from pyacc._convert.ply.patterns.compare import Comparison, Difference, Match
from pyacc._convert.ply.patterns.lazy import (
    not_starting_with,
    without_laziness,
    without_look_ahead,
)
from pyacc._convert.ply.patterns.reading import UntranslatableError, read
from pyacc._convert.ply.scanner.actions import StaysError

MAX_DIFFERENCES = 3  # shown for one rule


@dataclass(eq=False)
class Rule:
    name: str
    place: Span
    pattern: str
    flags: int
    code: str
    comments: list[str] = field(default_factory=list)
    function: Any = None
    line_steps: list[ast.expr | None] = field(default_factory=list)

    def __post_init__(self) -> None:
        try:
            self.regex = re.compile(self.pattern, self.flags)
            self.original = [
                replace(branch, head=without_look_ahead(branch.head))
                for branch in read(self.pattern, self.flags)
            ]
            # A look-ahead that the longest match makes needless is not brought back.
            self.branches = [
                replace(
                    branch,
                    head=without_laziness(branch.head),
                    before=branch.before and without_laziness(branch.before),
                    not_before=None,
                )
                for branch in self.original
            ]
        except UntranslatableError as error:
            raise StaysError(self.place, f"a .l file cannot say {error}") from None
        except re.error as error:
            reason = f"the pattern is not valid on its own: {error}"
            raise StaysError(self.place, reason) from None

    def start_without(self, ignored: str) -> None:
        """PLY skips these characters before it tries any rule."""
        self.branches = [
            replace(branch, head=not_starting_with(branch.head, sets.of(ignored)))
            for branch in self.branches
        ]

    def restore_look_ahead(self) -> bool:
        """False if there is none to restore."""
        restored = [
            replace(ours, not_before=theirs.not_before)
            for ours, theirs in zip(self.branches, self.original, strict=True)
        ]
        if any(b.not_before and not tree.as_set(b.not_before) for b in restored):
            reason = "a .l file cannot say a negative look-ahead of several characters"
            raise StaysError(self.place, reason)
        old, self.branches = self.branches, restored
        return old != restored


class State:
    """The rules that apply in one state, in PLY's order."""

    def __init__(self, name: str, rules: list[Rule]) -> None:
        self.name, self.rules = name, rules

    def _comparison(self) -> Comparison:
        return Comparison(
            [rule.regex for rule in self.rules],
            [rule.original for rule in self.rules],
            [rule.branches for rule in self.rules],
        )

    def settle(self) -> None:
        """Bring back each look-ahead that is needed."""
        try:
            while True:
                self.comparison = self._comparison()
                self.differences = list(self.comparison.differences())
                winners = {self.rules[d.ours.rule] for d in self.differences if d.ours}
                if not [rule for rule in winners if rule.restore_look_ahead()]:
                    return
        except UntranslatableError as error:
            raise StaysError(self.rules[0].place, f"this state has {error}") from None

    def ties(self) -> set[tuple[Rule, Rule]]:
        """The pairs of rules whose order matters, the winner first."""
        owners = [rule for rule in self.rules for _ in rule.branches]
        wholes = [
            tree.sequence([branch.head, branch.before or tree.EMPTY])
            for rule in self.rules
            for branch in rule.branches
        ]
        automaton = Automaton(wholes, as_re=False)
        groups = {tuple(automaton.matched(state)) for _, (state,) in explore(automaton)}
        return {
            (owners[a], owners[b]) for own in groups for a in own for b in own if a < b
        }

    def warn(self, log: Log, shown: set[tuple[object, ...]]) -> None:
        """`shown` has what other states have warned of."""
        for difference in self.differences:
            theirs, ours = (m and self.rules[m.rule] for m in difference[1:])
            rule = ours or theirs
            assert rule
            skipped = theirs and ours and theirs is not ours
            if skipped and not (theirs and theirs.code or rule.code):
                continue
            count = sum(key[0] == rule.name for key in shown)
            key = rule.name, theirs and theirs.name
            if key not in shown and count < MAX_DIFFERENCES:
                shown.add(key)
                self._warn_of(difference, rule, theirs, log)
        for rule in self.rules:
            if (rule.name,) not in shown and (text := self._inside_a_word(rule)):
                shown.add((rule.name,))
                log.warning(
                    rule.place,
                    f"the \\b that begins {rule.name} is not translated",
                    f"on the input {text!r}, the rule now matches after the first token",
                    category="meaning",
                )

    def _warn_of(
        self, difference: Difference, rule: Rule, theirs: Rule | None, log: Log
    ) -> None:
        def taking(match: Match | None) -> str:
            name = match and self.rules[match.rule].name
            return f"{match.text!r} by {name}" if match else "nothing"

        where = "" if self.name == "INITIAL" else f" in the state {self.name}"
        notes = [
            Note(
                f"PLY takes {taking(difference.theirs)}; "
                f"the .l file takes {taking(difference.ours)}"
            )
        ]
        if theirs and theirs is not rule:
            notes.append(Note(f"PLY tries {theirs.name} first", theirs.place))
        message = f"the longest match reads {difference.text!r} otherwise{where}"
        log.warning(rule.place, message, *notes, category="meaning")

    def _inside_a_word(self, rule: Rule) -> str | None:
        """An input on which a leading \\b held the rule back."""
        if not any(branch.after_boundary for branch in rule.original):
            return None
        tokens, number = self.comparison.tokens(), self.rules.index(rule)
        for own in tokens.get(number, [])[:3]:
            for other in (text for texts in tokens.values() for text in texts[:3]):
                first = self.comparison.first_match(other + own)
                second = self.comparison.first_match(other + own, len(other))
                if first and first.text == other and second != Match(number, own):
                    return other + own
        return None
