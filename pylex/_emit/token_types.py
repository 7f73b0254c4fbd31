"""The token types that a scanner can return, for a grammar to be checked against."""

from collections.abc import Iterator

from lexyacc._code.code import Code
from lexyacc._text.source import Span
from pylex._automata.model import DEAD, Machine
from pylex._automata.splits import lengths
from pylex._emit.actions.results import results_of
from pylex._emit.actions.survey import Survey
from pylex._emit.actions.vocabulary import RESERVED_TYPES
from pylex._emit.fast.graph import Spelling
from pylex._emit.functions import Functions
from pylex._spec import charsets
from pylex._spec.model import Chars, CharSet, Pattern, Repeat, Rule, Sequence

_MAX_LITERALS = 48  # that end in one state; a catch-all rule has more
_LAYOUT_TYPES = ("NEWLINE", "INDENT", "DEDENT")
_BRACKETS = charsets.from_text("([{}])")
_LETTERS: CharSet = ((ord("a"), ord("z")),)


def find_token_types(
    machine: Machine, functions: Functions, spelling: Spelling
) -> tuple[dict[str, Span], bool]:
    """Each type with a place that returns it, and whether there can be no others."""
    spec = machine.spec
    results = [action.results for action in functions.actions.values()]
    types: dict[str, Span] = {}
    for name, span in (found for result in results for found in result.types):
        types.setdefault(name, span)
    are_complete = not any(result.has_unknown_types for result in results)
    if any(result.returns_text or result.returns_initial for result in results):
        for text, span in _literals(machine, functions, spelling):
            if text is None:
                are_complete = False
            else:
                types.setdefault(text, span)
    if spec.options.indent:
        types.pop("\n", None)
        for name in _LAYOUT_TYPES:
            types.setdefault(name, spec.place_of("indent"))
    return types, are_complete


def can_return(machine: Machine, functions: Functions, kind: str) -> bool:
    """For a type that is not written out: false only if no text can bring it about."""
    if any(action.results.has_unknown_types for action in functions.actions.values()):
        return True
    winners = {*rules_matching(machine, kind)}
    for number, rule in enumerate(machine.spec.rules):
        if rule.action:
            results = functions.actions[rule.action].results
            shortest, longest = lengths(rule.pattern)
            is_cut = rule.trailing is not None and shortest <= len(kind) <= longest
            if results.returns_text and (number in winners or is_cut):
                return True
            if results.returns_initial and len(kind) == 1:
                return True
    return False


def rules_matching(machine: Machine, text: str) -> Iterator[int]:
    """Those that can get to run for just this text, in any start condition."""
    dfa = machine.dfa
    numbers = [
        next(n for n, c in enumerate(dfa.classes) if charsets.contains(c, ord(letter)))
        for letter in text
    ]
    for state in set(dfa.starts):
        for number in numbers:
            state = dfa.moves[state][number] if state != DEAD else DEAD
        yield from dfa.accepts[state] if state != DEAD else ()


def actions_to_screen(machine: Machine, survey: Survey) -> set[Code]:
    """Those that compute a type from a text which may be spelt like YYEOF."""
    rules = machine.spec.rules
    texts = {
        text
        for word in RESERVED_TYPES
        for text in (word, word.lower(), f'"{word}"', f"'{word}'")
    }
    met = {rules[n].action for text in texts for n in rules_matching(machine, text)}
    met.update(r.action for r in rules if r.trailing and lengths(r.pattern)[1] > 3)
    return {code for code in met if code and results_of(code, survey).computes_types}


def text_types(machine: Machine, functions: Functions) -> tuple[str, ...]:
    """The types of rules for any old text: a `(` of such a type is no bracket."""
    rules = (rule for rule in machine.spec.rules if _is_for_text(rule))
    results = (functions.actions[r.action].results for r in rules if r.action)
    return tuple(sorted({name for result in results for name, _ in result.types}))


def _is_for_text(rule: Rule) -> bool:
    if 0 in rule.conditions and lengths(rule.pattern)[1] == 1:
        return False  # the catch-all that gives the signs
    return any(
        charsets.intersection(chars, _BRACKETS)
        and charsets.intersection(chars, _LETTERS)
        for chars in _sets_in(rule.pattern)
    )


def _sets_in(pattern: Pattern) -> Iterator[CharSet]:
    if isinstance(pattern, Chars):
        yield pattern.ranges
    elif isinstance(pattern, Repeat):
        yield from _sets_in(pattern.body)
    else:
        for part in pattern.parts if isinstance(pattern, Sequence) else pattern.options:
            yield from _sets_in(part)


def _literals(
    machine: Machine, functions: Functions, spelling: Spelling
) -> Iterator[tuple[str | None, Span]]:
    """The texts of the rules that return theirs as a type; None for too many."""
    wanted = {
        number: (rule, results.returns_text)
        for number, rule in enumerate(machine.spec.rules)
        if rule.action
        and (results := functions.actions[rule.action].results)
        and (results.returns_text or results.returns_initial)
    }
    accepts = machine.dfa.accepts
    ends = {state for state, rules in enumerate(accepts) if wanted.keys() & rules}
    towards = spelling.towards(ends)
    for start in sorted(set(machine.dfa.starts)):
        for state, texts in towards.exact(start, _MAX_LITERALS).items():
            for rule, is_whole in (wanted[n] for n in accepts[state] if n in wanted):
                if texts is None or rule.trailing is not None:
                    yield None, rule.span
                    continue
                for text in filter(None, texts):
                    yield text if is_whole else text[0], rule.span
