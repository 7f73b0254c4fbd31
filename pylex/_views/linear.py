"""Reads a right- or left-linear grammar as the automaton that it stands for.

Hopcroft and Ullman, "Introduction to Automata Theory, Languages, and Computation"
(1979), section 9.1.
"""

import re
from itertools import count, pairwise

from lexyacc._base.record import record
from lexyacc._text.diagnostics import Log, Note, SpecError, fail
from lexyacc._text.pasted import tidy_pasted
from lexyacc._text.source import Source, Span
from pylex._views.sketch import (
    CLASS,
    EMPTY_WORDS,
    QUOTED,
    Sketch,
    find_all,
    statements,
    trimmed,
)

_ANGLED = r"(?:<\w[^<>\n]{0,99}+>|⟨\w[^⟨⟩\n]{0,99}+⟩)"
_LEFT_SIDE = re.compile(rf"({_ANGLED}|\w[\w']*+)\s*+(?:-{{1,2}}>|→|::=)")
# A comma or a number before a rule.
_LISTING = re.compile(
    rf"({QUOTED}|{CLASS})|(?:,|^[ \t]*\(?\d{{1,4}}[.)])(?=[ \t]*{_LEFT_SIDE.pattern})",
    re.MULTILINE,
)
_CAPITAL = re.compile(r"[A-ZА-Я](?:_?[0-9₀-₉'])*")
_WORD = re.compile(rf"{QUOTED}|{CLASS}|{_ANGLED}|[^\s|][^\s|<⟨]*")
_REPETITION = re.compile(r"\{[^{}\n]{1,200}\|[^{}\n]{1,200}\}")
_ALTERNATIVE_END = re.compile(rf"{QUOTED}|{CLASS}|\|")


@record
class _Rule:
    lhs: str
    span: Span
    terminals: list[Span]
    nonterminal: str | None
    side: str | None  # "left" or "right", if the rule is linear on that side only


def opens_with_rule(source: Source) -> bool:
    """Once G = (...), the rules' numbers and the like are gone."""
    text = _tidy(tidy_pasted(source, Log(), "other").text)
    first = next(statements(Source(source.name, text)), None)
    return first is None or bool(_LEFT_SIDE.match(first.text))


def _tidy(text: str) -> str:
    return _LISTING.sub(lambda found: found[1] or ";".ljust(len(found[0])), text)


def read_linear_grammar(source: Source, log: Log) -> Sketch:
    pasted = tidy_pasted(source, log, "other")
    alternatives = _alternatives(Source(source.name, pasted.text), log)
    names = list(dict.fromkeys(lhs for lhs, _ in alternatives))
    start = next((s for s in map(pasted.text_at, pasted.starts) if s in names), None)
    names.sort(key=lambda name: name != start)
    by_letter = all(map(_CAPITAL.fullmatch, names)) and _are_letters(
        [re.sub(QUOTED, "", span.text) for _, span in alternatives], names
    )
    splitter = _Splitter(frozenset(names), by_letter)
    rules = []
    for lhs, span in alternatives:
        try:
            rules.append(splitter.rule(lhs, span))
        except SpecError as error:
            log.absorb(error)
    left_linear = _is_left_linear(rules, log)
    log.stop_on_errors()
    if by_letter and any(r.side or len(r.terminals) > 1 for r in rules):
        log.note(source.name, "symbols are read as single letters")
    _warn_of_undefined(rules, splitter.names, log)
    return _automaton(names, rules, left_linear, log)


def _are_letters(alternatives: list[str], names: list[str]) -> bool:
    """None has a space; or one has a run such as abA or 01, and none a real word."""
    if not any(re.search(r"\s", text) for text in alternatives):
        return True
    words = {word for text in alternatives for word in text.split()} - EMPTY_WORDS
    runs = {word for word in words - {*names} if word[1:] and word.isalnum()}
    letters = {word for word in words if not word[1:]} | {
        letter for run in runs if not {*run}.isdisjoint(names) for letter in run
    }
    is_spelled = all({*run} & (letters | {*names}) for run in runs)
    return bool(runs) and is_spelled and not re.search("[a-z]{3}", " ".join(runs))


def _alternatives(source: Source, log: Log) -> list[tuple[str, Span]]:
    found = []
    lhs = None
    for bare in statements(Source(source.name, _tidy(source.text))):
        span = source.span(bare.start, bare.end)
        if head := _LEFT_SIDE.match(span.text):
            lhs, start = head[1], span.start + head.end()
        elif lhs is not None and span.text.startswith("|"):
            start = span.start + 1
        else:
            log.error(span, "expected a rule such as S -> a A | b")
            continue
        if _REPETITION.search(re.sub(QUOTED, "q", span.text)):
            hint = "write the repetition as a rule: A -> x A | ε; or quote the braces"
            log.error(span, "a regular grammar cannot have the braces of EBNF", hint)
        marks = find_all(_ALTERNATIVE_END, source.span(start, span.end))
        cuts = [start - 1, *(m.start for m in marks if m.text == "|"), span.end]
        found += [(lhs, trimmed(source.span(a + 1, b))) for a, b in pairwise(cuts)]
    if not found and not log.has_errors:
        fail(source.name, "this file has no rules and no transitions")
    return found


@record
class _Splitter:
    names: frozenset[str]
    by_letter: bool

    def rule(self, lhs: str, span: Span) -> _Rule:
        symbols = [s for word in find_all(_WORD, span) for s in self._symbols(word)]
        symbols = [symbol for symbol in symbols if symbol.text not in EMPTY_WORDS]
        places = [i for i, s in enumerate(symbols) if self._is_nonterminal(s.text)]
        if not places:
            return _Rule(lhs, span, symbols, None, None)
        if len(places) > 1 or places[0] not in (0, len(symbols) - 1):
            fault = (
                "more than one nonterminal" if places[1:] else "a nonterminal inside"
            )
            fail(
                span,
                f"the grammar is not regular: this alternative has {fault}",
                "an alternative may have one nonterminal, first or last",
                "pyacc takes any context-free grammar",
            )
        nonterminal = symbols.pop(places[0]).text
        side = ("right" if places[0] else "left") if symbols else None
        return _Rule(lhs, span, symbols, nonterminal, side)

    def _is_nonterminal(self, text: str) -> bool:
        shape = _CAPITAL.pattern if self.by_letter else _ANGLED
        return text in self.names or bool(re.fullmatch(shape, text))

    def _symbols(self, word: Span) -> list[Span]:
        text, cut = word.text, word.source.span
        if text in self.names or text in EMPTY_WORDS:
            return [word]
        if self.by_letter:
            return self._letters(word)
        # Even among spaced rules, aB is meant as two symbols.
        if text[1:] in self.names and not text[0].isupper():
            return [cut(word.start), cut(word.start + 1, word.end)]
        if text[:-1] in self.names and text[0].isupper() and not text[-1].isupper():
            return [cut(word.start, word.end - 1), cut(word.end - 1)]
        return [word]

    def _letters(self, word: Span) -> list[Span]:
        """A1 is one symbol if it has rules, and otherwise A and 1."""
        letter = re.compile(
            rf"""{CLASS}|"[^"]+"|'[^']+'|[A-ZА-Я](?:_?[0-9₀-₉']){{0,9}}|\\?."""
        )
        found, position = [], word.start
        while match := letter.match(word.source.text, position, word.end):
            text = match[0]
            while text[0].isupper() and text[-1].isdecimal() and text not in self.names:
                text = text[:-1]
            found.append(word.source.span(position, position + len(text)))
            position += len(text)
        return found


def _is_left_linear(rules: list[_Rule], log: Log) -> bool:
    first = {rule.side: rule for rule in reversed(rules)}
    if "left" in first and "right" in first:
        early, late = sorted(
            (first["left"], first["right"]), key=lambda r: r.span.start
        )
        log.error(
            late.span,
            f"the grammar is not regular: this alternative is {late.side}-linear",
            Note(f"but this one is {early.side}-linear", early.span),
        )
    return "left" in first


def _warn_of_undefined(rules: list[_Rule], names: frozenset[str], log: Log) -> None:
    for name, rule in {rule.nonterminal: rule for rule in rules}.items():
        if name is not None and name not in names:
            log.warning(rule.span, f"{name} has no rules", category="other")


def _automaton(names: list[str], rules: list[_Rule], left: bool, log: Log) -> Sketch:
    """Read from the left, the start symbol is the final state and H a new start."""
    sketch = Sketch(log)
    used = [*names, *(rule.nonterminal for rule in rules if rule.nonterminal)]
    for name in used:
        sketch.state(name)
    ending = [r for r in rules if r.nonterminal is None and (left or r.terminals)]
    extra = sketch.new_state("H" if left else "F") if ending or left else 0
    sketch.starts.append(extra if left else 0)
    sketch.finals += [0] if left else [extra] if ending else []
    numbers = count(1)
    for rule in rules:
        own = sketch.state(rule.lhs)
        other = extra if rule.nonterminal is None else sketch.state(rule.nonterminal)
        if not left and not rule.terminals and rule.nonterminal is None:
            sketch.finals.append(own)
            continue
        symbols = [sketch.symbol(terminal) for terminal in rule.terminals] or [None]
        between = [sketch.new_state(f"X{next(numbers)}") for _ in symbols[1:]]
        path = [other, *between, own] if left else [own, *between, other]
        sketch.moves += zip(path, symbols, path[1:], strict=False)
    return sketch
