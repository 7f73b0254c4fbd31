"""Warnings that take the automaton to find: hidden rules, and gaps between rules."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from lexyacc._text.diagnostics import Log, Note
from lexyacc._text.source import Span
from lexyacc._text.spelling import join_words
from pylex._automata.model import DEAD, Dfa
from pylex._automata.splits import lengths
from pylex._spec import binary, charsets
from pylex._spec.model import CharSet, Rule, Spec
from pylex._spec.usage import may_change_condition, returns_tokens

_HIDERS_SHOWN = 3
_EXAMPLE_LENGTH = 60
# Where an example's characters are taken from, the most readable first.
_READABLE = ("az", "AZ", "09", "!~", "  ", "\n\n", "\t\t", "\xa1\ud7ff", "\0\U0010ffff")


def contenders(rules: Sequence[Rule], matching: tuple[int, ...]) -> tuple[int, ...]:
    """Of the rules that match one text, those whose action can get to run."""
    for place, rule in enumerate(matching):
        if not rules[rule].rejects:
            return matching[: place + 1]
    return matching


def check_rules(spec: Spec, dfa: Dfa, log: Log) -> None:
    """`dfa` comes straight from the subsets, so it accepts every rule that matches."""
    texts = _Texts(dfa)
    winners: set[int] = set()
    # For each rule, the rules that beat it and the nearest state where they do.
    losses: dict[int, dict[int, int]] = defaultdict(dict)
    for state in texts.arrival:
        running = contenders(spec.rules, dfa.accepts[state])
        winners.update(running)
        for loser in dfa.accepts[state][len(running) :]:
            losses[loser].setdefault(running[-1], state)
    for number, rule in enumerate(spec.rules):
        if number not in winners and number in losses:
            if any(_replaces(spec.rules[n], rule) for n in losses[number]):
                continue
            hiders = {spec.rules[n].span: s for n, s in losses[number].items()}
            notes = [
                Note(f"{texts.shortest(state)} goes to this earlier rule", span)
                for span, state in list(hiders.items())[:_HIDERS_SHOWN]
            ]
            _warn_hidden(rule, _lines(hiders, rule), notes, log)
        elif number not in winners:
            why = "it matches no text of one character or more"
            log.warning(
                rule.span, f"this rule can never match: {why}", category="hidden-rule"
            )
        elif lengths(rule.pattern)[0] == 0:
            _warn_empty(rule, log)
    if not spec.options.default or returns_tokens(spec):
        _check_gaps(spec, dfa, log)


def _replaces(hider: Rule, rule: Rule) -> bool:
    """An importing file may give a pattern a new action."""
    return hider.span.source is not rule.span.source and hider.pattern == rule.pattern


def _lines(hiders: Iterable[Span], rule: Rule) -> list[str]:
    places = {
        (
            span.line,
            "" if span.source is rule.span.source else f" of {span.source.name}",
        )
        for span in hiders
    }
    return [f"{line}{file}" for line, file in sorted(places)]


def _warn_hidden(rule: Rule, lines: list[str], notes: list[Note], log: Log) -> None:
    shown = lines[:_HIDERS_SHOWN]
    if len(lines) > len(shown):
        shown.append("others")
    hiders = "rule on line {} hides" if len(lines) == 1 else "rules on lines {} hide"
    log.warning(
        rule.span,
        f"this rule can never match: the {hiders.format(join_words(shown, 'and'))} it",
        *notes,
        "of two rules that match as much, the first wins: put the narrower one first",
        category="hidden-rule",
    )


def _warn_empty(rule: Rule, log: Log) -> None:
    if rule.trailing is None:
        message = "this rule matches the empty string"
        note = "an empty match is never taken; write + for *, or drop the ?"
    elif may_change_condition(rule):
        return  # the way to look ahead and hand the text to another condition
    else:
        message = "this rule matches the empty string before its trailing context"
        note = "such a match reads nothing: without a BEGIN it is found again for ever"
    log.warning(rule.span, message, note, category="empty-match")


def _check_gaps(spec: Spec, dfa: Dfa, log: Log) -> None:
    reported = set()
    for number, condition in enumerate(spec.conditions):
        active = [rule for rule in spec.rules if number in rule.conditions]
        gap = _unmatched(dfa, dfa.starts[2 * number])
        if spec.options.bytes:
            gap = charsets.intersection(gap, binary.BYTES)
        if spec.options.indent:
            gap = charsets.difference(gap, charsets.from_text(" \t\r\f\n"))
        if not gap or not active or (gap in reported and not condition.exclusive):
            continue
        reported.add(gap)
        # A character that begins no match at all makes the plainer example.
        row = dfa.moves[dfa.starts[2 * number + 1]]
        stray = charsets.union(dfa.classes[n] for n, s in enumerate(row) if s == DEAD)
        stray = charsets.intersection(stray, gap)
        example = repr(_most_readable(stray or gap)[1]) + ("" if stray else " alone")
        where = f" in the start condition {condition.name}" if number else ""
        prefix = f"<{condition.name}>" if condition.exclusive else ""
        outcome = "is copied to the output" if spec.options.default else "is an error"
        left = "every character" if gap == charsets.EVERYTHING else charsets.spell(gap)
        log.warning(
            condition.span or active[-1].span,
            f"no rule matches {example}{where}",
            f"unmatched text {outcome}; this scanner leaves {left}",
            f'to catch it, end with: {prefix}.|\\n  yyerror(f"stray {{yytext!r}}")',
            category="unmatched",
        )


def _unmatched(dfa: Dfa, start: int) -> CharSet:
    return charsets.union(
        chars
        for chars, target in zip(dfa.classes, dfa.moves[start], strict=True)
        if target == DEAD or not dfa.accepts[target]
    )


def _most_readable(chars: CharSet) -> tuple[int, str]:
    return next(
        (rank, chr(found[0][0]))
        for rank, ends in enumerate(_READABLE)
        if (found := charsets.intersection(chars, ((ord(ends[0]), ord(ends[1])),)))
    )


class _Texts:
    """The shortest text, of one character or more, that leads to each state."""

    def __init__(self, dfa: Dfa) -> None:
        self.dfa = dfa
        self.arrival: dict[int, int] = {}  # from which state; nearest states first
        self.starts = dict.fromkeys(dfa.starts)
        pending = list(self.starts)
        for state in pending:
            for target in dict.fromkeys(dfa.moves[state]):
                if target != DEAD and target not in self.arrival:
                    self.arrival[target] = state
                    pending.append(target)

    @cached_property
    def _samples(self) -> list[tuple[int, str]]:
        return list(map(_most_readable, self.dfa.classes))

    def shortest(self, state: int) -> str:
        """The text, quoted."""
        path = [state, self.arrival[state]]
        while path[-1] not in self.starts:
            path.append(self.arrival[path[-1]])
        path.reverse()
        text = ""
        for origin, target in zip(path, path[1 : _EXAMPLE_LENGTH + 1], strict=False):
            moves = zip(self._samples, self.dfa.moves[origin], strict=True)
            text += min(sample for sample, reached in moves if reached == target)[1]
        return repr(text) + ("..." if len(path) - 1 > len(text) else "")
