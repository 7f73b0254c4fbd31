"""The token types that a scanner can return, for a grammar to be checked against."""

from collections.abc import Iterator

from lexyacc._source import Span
from pylex._automata.model import Machine
from pylex._emit.functions import Functions
from pylex._emit.graph import Spelling

_MAX_LITERALS = 48  # that end in one state; a catch-all rule has more
_LAYOUT_TYPES = ("NEWLINE", "INDENT", "DEDENT")


def find_token_types(
    machine: Machine, functions: Functions
) -> tuple[dict[str, Span], bool]:
    """Each type with a place that returns it, and whether there can be no others."""
    spec = machine.spec
    results = [action.results for action in functions.actions.values()]
    types: dict[str, Span] = {}
    for name, span in (found for result in results for found in result.types):
        types.setdefault(name, span)
    are_complete = not any(result.has_unknown_types for result in results)
    if any(result.returns_text or result.returns_initial for result in results):
        for text, span in _literals(machine, functions):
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
    machine: Machine, functions: Functions
) -> Iterator[tuple[str | None, Span]]:
    """The texts of the rules that return theirs as a type; None for too many."""
    spelling = Spelling(machine.dfa)
    for start in sorted(set(machine.dfa.starts)):
        for state, texts in spelling.exact(start, _MAX_LITERALS).items():
            for number in machine.dfa.accepts[state]:
                rule = machine.spec.rules[number]
                results = (
                    functions.actions[rule.action].results if rule.action else None
                )
                if not results or not (results.returns_text or results.returns_initial):
                    continue
                if texts is None or rule.trailing is not None:
                    yield None, rule.span
                    continue
                for text in filter(None, texts):
                    yield text if results.returns_text else text[0], rule.span
