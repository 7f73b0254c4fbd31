"""Syntax-directed translation schemes (Aho and Ullman, 1972, section 3.1.2).

A rule's value is a tuple of its output: strings, and the values of its nonterminals.
Nothing is copied until the whole is joined at the end, so translating takes linear time.
"""

from collections.abc import Callable
from dataclasses import replace

from lexyacc._code.code import Code
from lexyacc._text.diagnostics import Log
from pyacc._grammar.model import Grammar, Rule
from pyacc._grammar.scheme import is_scheme, separator
from pyacc._grammar.semantics import RESULT, Operand, Semantics, Step, Value
from pyacc._spec.book.model import BookRule, Word

IsNonterminal = Callable[[Word], bool]

_PERMUTATION = "both sides have the same nonterminals, though their order may differ"


_JOIN = f"""\
words, pending = [], [yy1]
while pending:
    part = pending.pop()
    if isinstance(part, tuple):
        pending += reversed(part)
    elif part is not None:
        words.append(part)
{RESULT} = {{!r}}.join(words)"""


def with_result(grammar: Grammar) -> Grammar:
    """A parse gives the translation; without one None, rather than its first token."""
    accept, *rules = grammar.rules
    text = (
        _JOIN.format(separator(grammar)) if is_scheme(grammar) else f"{RESULT} = None"
    )
    code = Code.made_up(text, accept.span)
    step = Step(code, ((RESULT, None), ("yy1", Value(1))))
    return replace(
        grammar, rules=(replace(accept, semantics=Semantics((step,))), *rules)
    )


def with_translation(
    rule: Rule, typed: BookRule, is_nonterminal: IsNonterminal, log: Log
) -> Rule:
    output = typed.output
    if output is None:
        output = typed.right
        if not all(map(is_nonterminal, output)):
            log.warning(
                typed.span,
                "this alternative has no =>, so its terminals are copied to the output",
                'if the => elsewhere is a terminal, write "=>"',
                category="notation",
            )
    translation = _translation(typed.right, output, is_nonterminal, log)
    tokens = {n for n, word in enumerate(typed.right, 1) if not is_nonterminal(word)}
    semantics = _semantics(rule, translation, tokens)
    return replace(rule, translation=translation, semantics=semantics)


def _translation(
    right: tuple[Word, ...],
    output: tuple[Word, ...],
    is_nonterminal: IsNonterminal,
    log: Log,
) -> tuple[str | int, ...]:
    """A token with a name, such as NUM, is written as the value that it came with."""
    places: dict[tuple[bool, str], dict[str, int]] = {}
    for position, word in enumerate(right, 1):
        known = places.setdefault((is_nonterminal(word), word.text), {})
        if known.setdefault(word.index or str(len(known) + 1), position) != position:
            log.error(word.span, f"{word.span.text} stands twice before =>")
    labelled = {word.text for word in right if word.index}
    parts: list[str | int] = []
    taken: set[int] = set()
    for word in output:
        known = places.get((is_nonterminal(word), word.text), {})
        free = (position for position in known.values() if position not in taken)
        place = known.get(word.index) if word.index else next(free, None)
        if not is_nonterminal(word):
            named = word.kind == "bare" and word.text.isidentifier()
            place = place if named else None
        elif place is None or place in taken:
            log.error(
                word.span, f"this {word.span.text} matches none before =>", _PERMUTATION
            )
            return ()
        elif not word.index and word.text in labelled and len(known) > 1:
            choices = " or ".join(f"{word.text}.{index}" for index in known)
            log.error(word.span, f"which {word.text} is this? Write {choices}")
        taken.add(place or 0)
        parts.append(place or word.text + f".{word.index}" * bool(word.index))
    for position, word in enumerate(right, 1):
        if is_nonterminal(word) and position not in taken:
            log.error(word.span, f"{word.span.text} is missing after =>", _PERMUTATION)
    return tuple(parts)


def _semantics(
    rule: Rule, translation: tuple[str | int, ...], tokens: set[int]
) -> Semantics:
    positions = sorted({part for part in translation if isinstance(part, int)})
    bindings: list[tuple[str, Operand]] = [(f"yy{p}", Value(p)) for p in positions]
    parts = [
        (
            repr(part)
            if isinstance(part, str)
            else f"str(yy{part})" if part in tokens else f"yy{part}"
        )
        for part in translation
    ]
    text = f"{RESULT} = ({', '.join(parts)}{',' * (len(parts) == 1)})"
    return Semantics(
        (Step(Code.made_up(text, rule.span), ((RESULT, None), *bindings)),)
    )
