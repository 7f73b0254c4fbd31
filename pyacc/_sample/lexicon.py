"""Finds texts for each terminal, and for what may stand between tokens.

Candidates come from the scanner's patterns and from the words in its code. The scanner
itself says what each is, so a name is never a keyword, however keywords are told apart.
"""

from collections.abc import Collection
from itertools import product
from random import Random

from lexyacc._base.record import record
from pyacc._grammar.model import END, ERROR, Grammar
from pyacc._sample.trial import Trial
from pylex._door import scanner_examples

_MAX_TOKENS = 8  # of one candidate
_MAX_GAPS = 6


@record
class Lexicon:
    texts: dict[int, list[str]]  # by terminal, the shortest first
    gaps: list[str]  # the usual one first
    layout: dict[int, str]  # the terminals that %option indent makes
    closing: list[int]  # what the scanner adds at the end of any input


def find_lexicon(grammar: Grammar, trial: Trial, random: Random) -> Lexicon:
    finder = _Finder(trial)
    layout = {}
    words = {kind for kind in trial.numbers if kind != "$end"}
    if trial.scanner is None:
        for word in words:
            finder.try_text(word)
    else:
        spec = trial.scanner.spec
        if spec.options.indent:
            names = ("NEWLINE", "INDENT", "DEDENT")
            layout = {trial.numbers[n]: n for n in names if n in trial.numbers}
        examples = scanner_examples(spec, random)
        for example in examples:
            finder.try_text(example.text, example.tail, example.condition)
        words = words.union(trial.words(), *{example.words for example in examples})
        for word in sorted(words):
            for spelling in word.lower(), word, word.upper():
                if finder.try_text(spelling, is_guess=True):
                    break
        for terminal in set(grammar.terminals).difference(finder.texts, finder.guessed):
            kinds = grammar.symbols[terminal].types
            for condition, kind in product(spec.conditions, kinds):
                finder.try_text(kind, "", condition.name, is_guess=True)
            # An action that pops a start condition cannot be tried alone.
            if texts := {e.text for e in examples if _may_give(e.text, e.words, kinds)}:
                finder.unproven[terminal] = texts
    for gap in " ", "\n", "\t":
        finder.try_text(gap)
    closing = [terminal for terminal, _ in finder.closing if terminal > ERROR]
    found = finder.unproven | finder.elsewhere | finder.guessed | finder.texts
    found |= {t: {""} for t in [END, *closing] if t not in found or t == END}
    found |= {t: {"\n" * (name == "NEWLINE")} for t, name in layout.items()}
    found.pop(ERROR, None)
    gaps = sorted(finder.gaps, key=lambda gap: (gap != " ", gap != "\n", len(gap), gap))
    return Lexicon(
        {
            t: sorted(texts, key=lambda s: (len(s), s.swapcase()))
            for t, texts in sorted(found.items())
        },
        [*gaps[:_MAX_GAPS], ""],
        layout,
        closing,
    )


def _may_give(text: str, words: frozenset[str], kinds: Collection[str]) -> bool:
    """Judging by the words of its rule's action."""
    return not words.isdisjoint(kinds) or (text in kinds and "yytext" in words)


class _Finder:
    """A terminal's texts come from the best of four sources that has any."""

    def __init__(self, trial: Trial) -> None:
        self.trial = trial
        self.texts: dict[int, set[str]] = {}
        self.guessed: dict[int, set[str]] = {}
        self.elsewhere: dict[int, set[str]] = {}  # in other start conditions
        self.unproven: dict[int, set[str]] = {}
        self.gaps: set[str] = set()
        self.closing = trial.scan("", _MAX_TOKENS)
        self._tried: dict[tuple[str, str, str], bool] = {}

    def try_text(
        self,
        text: str,
        tail: str = "",
        condition: str = "INITIAL",
        is_guess: bool = False,
    ) -> bool:
        """Whether it is the first text of some terminal."""
        key = text, tail, condition
        if key in self._tried or not text or not _can_be_saved(text + tail):
            return False
        self._tried[key] = True
        found = self.trial.scan(text + tail, _MAX_TOKENS, condition)
        if found == self.closing and condition == "INITIAL" and not (tail or is_guess):
            self.gaps.add(text)
        tokens = [terminal for terminal, has_text in found if has_text]
        # The input ends here, which is an error if the token opens a string.
        if not tokens or tokens[0] < 0 or not tail and max(tokens[1:], default=-1) >= 0:
            return False
        is_new = tokens[0] not in self.texts and tokens[0] not in self.guessed
        if condition != "INITIAL" or not tail and tokens[1:]:
            self.elsewhere.setdefault(tokens[0], set()).add(text)
        else:
            (self.guessed if is_guess else self.texts).setdefault(tokens[0], set()).add(
                text
            )
        return is_new


def _can_be_saved(text: str) -> bool:
    """Unchanged, in a text file."""
    return not any(c in "\ufeff" or "\ud800" <= c <= "\udfff" for c in text)
