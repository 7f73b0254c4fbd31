"""The token types that a scanner can return, for a grammar to be checked against."""

from collections.abc import Iterator

from lexyacc._text.source import Span
from pylex._automata.model import Machine
from pylex._emit.fast.graph import Spelling
from pylex._emit.functions import Functions

_MAX_LITERALS = 48  # that end in one state; a catch-all rule has more
_LAYOUT_TYPES = ("NEWLINE", "INDENT", "DEDENT")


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
        start = max(0, spec.source.text.find("indent"))
        for name in _LAYOUT_TYPES:
            types.setdefault(name, spec.source.span(start, start + len("indent")))
    return types, are_complete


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
