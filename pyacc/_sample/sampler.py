"""Sentences as text. Each has been scanned and parsed by the generated module."""

from collections.abc import Collection
from dataclasses import replace
from random import Random

from lexyacc._text.diagnostics import Log, fail
from lexyacc._text.source import Source
from lexyacc._text.spelling import join_words
from pyacc._grammar.model import ERROR
from pyacc._grammar.sets import deriving
from pyacc._pipeline import Options, analyse
from pyacc._sample.derive import Path, Pick, derive
from pyacc._sample.lexicon import find_lexicon
from pyacc._sample.moves import TOKEN_COST, Moves
from pyacc._sample.paths import find_paths
from pyacc._sample.spelling import spell
from pyacc._sample.trial import Trial
from pyacc._tables.lr.model import LRTable

DEFAULT_SIZE = 40
MAX_SIZE = 2_000  # also of a grammar's shortest sentence
MAX_COUNT = 100_000

_TRIES = 200  # for one sentence
_TRIES_FOR_A_RULE = 60
_TRIES_FOR_A_NEW_ONE = 5
_NOT_PARSED = "none that was tried with it would scan and parse"
_AMBIGUOUS = "even a short one is ambiguous: use precedence, %dprec or %merge"


class Sampler:
    def __init__(
        self,
        source: Source,
        options: Options,
        log: Log,
        *,
        start: str | None = None,
        seed: int = 0,
        run_actions: bool = False,
    ) -> None:
        """With `run_actions`, a sentence must also get past the grammar's actions."""
        analysis = analyse(source, log, replace(options, tree=not run_actions))
        # No module is written, so what a parser of trees hides or skips is no news.
        idle = "hidden-name", "no-effect"
        log.diagnostics = [d for d in log.diagnostics if d.category not in idle]
        log.stop_on_errors()
        self.log = log
        self.random = Random(seed)
        self.grammar = grammar = analysis.parser.grammar
        starts = analysis.parser.starts
        if start not in (None, *starts):
            names = join_words(starts, "and")
            fail(source.name, f"{start} is not a start symbol", f"%start has {names}")
        self.start = starts[start] if start else 0
        if analysis.parser.hooks.yylex and not analysis.parser.scanner:
            log.warning(
                source.name,
                "the spec's own yylex is not consulted: tokens are written by name",
                "for real texts, name a scanner with --lexer",
                category="tokens",
            )
        self.trial = Trial(analysis, self.start, log)
        self.lexicon = find_lexicon(grammar, self.trial, self.random)
        table = analysis.table if isinstance(analysis.table, LRTable) else None
        forks = "glr-parser" in grammar.declarations.settings or options.method == "glr"
        self.moves = Moves(grammar, table, self.lexicon.texts.keys(), forks)
        self._require_sentences()

    def _require_sentences(self) -> None:
        symbol = self.grammar.starts[self.start].symbol
        place = self.grammar.symbols[symbol].span or self.grammar.source.name
        if symbol not in self.moves.costs:
            fail(place, "no sentence can be written", self._without_text())
        if self.moves.costs[symbol] > 2 * MAX_SIZE * TOKEN_COST:
            fail(place, f"even the shortest sentence has over {MAX_SIZE:,} tokens")

    def _without_text(self, among: Collection[int] | None = None) -> str:
        grammar = self.grammar
        used = among or {symbol for rule in grammar.rules for symbol in rule.rhs}
        names = [
            grammar.name(terminal)
            for terminal in grammar.terminals
            if terminal in used
            and terminal not in self.lexicon.texts
            and grammar.symbols[terminal].types
        ]
        if not names:
            return "each needs a token that no text stands for, such as error"
        return (
            f"no text was found that the scanner gives as {join_words(names[:8], 'or')}"
        )

    def attempt(
        self, size: int, pick: Pick, path: Path = (), wanted: Collection[int] = ()
    ) -> tuple[str, set[int]] | None:
        """A sentence and its rules, with luck."""
        derivation = derive(self.moves, self.start, size, pick, path, wanted)
        if derivation is None:
            return None
        self.trial.is_ambiguous = False
        text = spell(derivation.terminals, self.lexicon, self.trial, pick)
        if text is None or not self.trial.parses(text):
            return None
        return text, derivation.rules

    def sentences(
        self, count: int, size: int, known: Collection[str] = ()
    ) -> list[str]:
        """They differ from each other and from `known`, as far as that is easy."""
        texts: list[str] = []
        seen = set(known)
        while len(texts) < count:
            self.log.progress(f"{len(texts):,} sentences")
            for _ in range(_TRIES_FOR_A_NEW_ONE):
                if (text := self._sentence(size)) not in seen:
                    break
            texts.append(text)
            seen.add(text)
        return texts

    def _sentence(self, size: int) -> str:
        pick = self.random.randrange
        for tries in range(_TRIES):
            # A short one has fewer places to go wrong.
            most = max(size >> tries // 4, min(size, tries % 8))
            if found := self.attempt(pick(most + 1), pick):
                return found[0]
        usual = "the scanner may run tokens together, or need the grammar's actions"
        fail(
            self.grammar.source.name,
            f"none of {_TRIES} sentences could be written so that it scans and parses",
            self._ambiguity() or usual,
        )

    def _ambiguity(self) -> str:
        return _AMBIGUOUS * self.trial.is_ambiguous

    def cover(self, size: int) -> list[str]:
        """Sentences that together use every rule. Those left out get a warning."""
        grammar, pick = self.grammar, self.random.randrange
        paths = find_paths(self.moves, self.start)
        missing, texts, reasons = set(paths), [], {}
        for rule in sorted(paths, key=lambda rule: -len(paths[rule][0])):
            self.log.progress(f"{len(missing):,} rules to go")
            for tries in range(_TRIES_FOR_A_RULE if rule in missing else 0):
                path = paths[rule][tries % len(paths[rule])]
                most = size if tries < 2 else pick(min(size, tries) + 1)
                most *= tries < _TRIES_FOR_A_RULE - len(paths[rule])  # last, the least
                if found := self.attempt(most, pick, path, missing):
                    texts.append(found[0])
                    missing -= found[1]
                    break
            reasons[rule] = self._ambiguity() or _NOT_PARSED
        sound = deriving(grammar, set(grammar.terminals) - {ERROR})
        for rule in self._rules_below_start(sound):
            if rule in missing or rule not in paths:
                self._warn_of_unused(rule, reasons.get(rule))
        return texts

    def _rules_below_start(self, sound: Collection[int]) -> list[int]:
        """But for those of error recovery, which no sentence is meant to use."""
        grammar, rules = self.grammar, []
        symbols = [grammar.starts[self.start].symbol]
        seen = set(symbols)
        for symbol in symbols:
            for rule in grammar.rules_of[symbol]:
                if all(each in sound for each in grammar.rules[rule].rhs):
                    rules.append(rule)
                    symbols += set(grammar.rules[rule].rhs) - seen
                    seen.update(grammar.rules[rule].rhs)
        return sorted(rules)

    def _warn_of_unused(self, number: int, failure: str | None) -> None:
        rule = self.grammar.rules[number]
        lacking = [symbol for symbol in rule.rhs if symbol not in self.moves.costs]
        if failure:
            reason = failure
        elif lacking:
            is_direct = any(map(self.grammar.is_terminal, lacking))
            reason = self._without_text(lacking if is_direct else None)
        else:
            reason = "the parser never reduces it on a text that the scanner can give"
        message = f"no sentence uses the rule {self.grammar.rule_text(number)}"
        self.log.warning(rule.span, message, reason, category="cover")
