"""What a view is asked about, and the automata that the generator makes of it."""

import re
from collections.abc import Mapping
from dataclasses import field, replace
from functools import cached_property
from typing import Literal

from lexyacc._base.record import record
from lexyacc._text.diagnostics import Diagnostic, Log, SpecError, fail
from lexyacc._text.source import Source
from pylex._automata import explosion
from pylex._automata.compile import compile_spec
from pylex._automata.minimise import minimise
from pylex._automata.model import Dfa, Machine, Nfa
from pylex._automata.subsets import Subsets, TooManyStates, determinise
from pylex._automata.thompson import rules_nfa
from pylex._spec import charsets
from pylex._spec.model import CharSet, Condition, Options, Spec
from pylex._spec.pattern import parse_pattern
from pylex._spec.reader import read_spec
from pylex._views.book_regex import in_lex_signs
from pylex._views.linear import opens_with_rule, read_linear_grammar
from pylex._views.typed import declares_states, read_automaton

ARROW = re.compile("->|→|::=")
_SPEC_SUFFIXES = (".l", ".ll", ".lex", ".flex")
_SECTION_MARK = re.compile(r"^[ \t]*%%", re.MULTILINE)


@record(eq=False)
class Subject:
    kind: Literal["scanner", "regular expression", "regular grammar", "automaton"]
    source: Source
    nfa: Nfa
    state_names: tuple[str, ...]  # of the NFA
    spec: Spec | None = None  # unless the user named the states
    words: Mapping[int, str] = field(default_factory=dict)  # by their stand-ins
    max_states: int | None = None

    @cached_property
    def _compiled(self) -> tuple[Machine | None, list[Diagnostic]]:
        """Put off, so that an NFA can be shown even where its DFA is too large."""
        if self.spec is None:
            return None, []
        log = Log()
        return compile_spec(self.spec, log, max_states=self.max_states), log.diagnostics

    @property
    def machine(self) -> Machine | None:
        return self._compiled[0]

    @property
    def warnings(self) -> list[Diagnostic]:
        """What the generator has to say once it has built the DFA."""
        return self._compiled[1]

    @cached_property
    def subsets(self) -> Subsets:
        try:
            return determinise(self.nfa, as_in_books=True, max_states=self.max_states)
        except TooManyStates as failure:
            if self.spec is None:
                fail(self.source.name, str(failure), "--max-states raises the limit")
            log = Log()
            explosion.blame(failure, self.nfa, self.spec.rules, log)
            raise SpecError(log.diagnostics) from None

    @cached_property
    def minimal(self) -> Dfa:
        return self.machine.dfa if self.machine else minimise(self.subsets.dfa)

    @cached_property
    def start_names(self) -> tuple[str, ...]:
        """For each start, its condition, with ^ if a line's start has other rules."""
        if self.spec is None:
            return ("INITIAL",)
        names = []
        for number, condition in enumerate(self.spec.conditions):
            within, at_start = self.nfa.starts[2 * number : 2 * number + 2]
            names += [condition.name, "^" * (within != at_start) + condition.name]
        return tuple(names)

    def label(self, chars: CharSet) -> str:
        """A symbol, or a class of them, as a table or a picture shows it."""
        if len(chars) == 1 and chars[0][0] == chars[0][1]:
            character = chr(chars[0][0])
            if chars[0][0] in self.words:
                return self.words[chars[0][0]]
            if character.isprintable() and character != " ":
                return "[ε]" if character == "ε" else character
        return charsets.spell(chars)


def regex_subject(
    source: Source,
    log: Log,
    *,
    any_case: bool = False,
    max_states: int | None = None,
    plus_is_union: bool = False,
) -> Subject:
    rule = parse_pattern(
        in_lex_signs(source, log, plus_is_union), log, any_case=any_case
    )
    initial = Condition("INITIAL", False, None)
    spec = Spec(source, Options(warn=False), (initial,), (rule,), (), (), (), None)
    return replace(spec_subject(spec, log, max_states), kind="regular expression")


def file_subject(
    source: Source,
    log: Log,
    *,
    any_case: bool = False,
    ignore_actions: bool = False,
    max_states: int | None = None,
) -> Subject:
    """A scanner, an automaton or a grammar, whichever the text is."""
    if is_scanner(source):
        options = Options(case_insensitive=any_case)
        spec = read_spec(source, log, options=options, ignore_actions=ignore_actions)
        return spec_subject(spec, log, max_states)
    typed = not opens_with_rule(source) or declares_states(source)
    sketch = (read_automaton if typed else read_linear_grammar)(source, log)
    sketch.check_letters()
    return Subject(
        "automaton" if typed else "regular grammar",
        source,
        sketch.nfa(),
        tuple(sketch.states),
        words={point: word for word, point in sketch.words.items()},
        max_states=max_states,
    )


def is_scanner(source: Source) -> bool:
    """A .l file that only lacks its %% is better served by the scanner's messages."""
    if _SECTION_MARK.search(source.text):
        return True
    return source.name.endswith(_SPEC_SUFFIXES) and not ARROW.search(source.text)


def spec_subject(spec: Spec, log: Log, max_states: int | None) -> Subject:
    log.stop_on_errors()
    nfa = rules_nfa(spec.rules, len(spec.conditions), as_in_books=True)
    names = tuple(map(str, range(len(nfa.moves))))
    return Subject("scanner", spec.source, nfa, names, spec, max_states=max_states)
