"""Each attribute has one definition; and the class that the definitions fall in."""

import re
from collections.abc import Iterator, Sequence

from lexyacc._text.diagnostics import Log, Note
from lexyacc._text.source import Span
from pyacc._grammar.model import Attributes, Grammar
from pyacc._spec.attributes.model import Occurrence, Production


def check_definitions(grammar: Grammar, production: Production, log: Log) -> None:
    """A rule defines what is synthesized on its left and inherited on its right."""
    lhs, *rhs = production.signatures
    wanted = [Occurrence(0, name) for name in lhs.synthesized]
    for position, signature in enumerate(rhs, 1):
        wanted += [Occurrence(position, name) for name in signature.inherited]
    defined: dict[Occurrence, Span] = {}
    for equation in production.equations:
        for occurrence, span in equation.defines.items():
            if occurrence not in wanted:
                log.error(span, _defined_elsewhere(grammar, production, occurrence))
            elif occurrence in defined:
                first = Note("it is first defined here", defined[occurrence])
                log.error(span, f"{occurrence} is defined twice", first)
            defined.setdefault(occurrence, span)
    for occurrence in wanted:
        if occurrence not in defined:
            _report_missing(grammar, production, occurrence, log)


def _defined_elsewhere(
    grammar: Grammar, production: Production, occurrence: Occurrence
) -> str:
    name = grammar.name(production.symbol(occurrence.position))
    if occurrence.position:
        reason = f"synthesized, so the rules of {name} define it"
    else:
        reason = f"inherited, so the rules that use {name} define it"
    return f"{occurrence} cannot be defined here: it is {reason}"


def _report_missing(
    grammar: Grammar, production: Production, occurrence: Occurrence, log: Log
) -> None:
    lhs = grammar.symbols[production.rule.lhs]
    described = production.describe(occurrence, grammar)
    if lhs.helper:
        message = f"missing definition of {described} in {lhs.name}"
        hint = "write this part as a rule, which can pass inherited attributes on"
    else:
        message = f"missing definition of {described} in this rule of {lhs.name}"
        hint = f"add the equation {occurrence} = ..."
        name = grammar.name(production.symbol(occurrence.position))
        as_in_books = rf"(?<![$\w]){re.escape(name)}\d?\.{occurrence.attribute}\b"
        if found := re.search(as_in_books, production.rule.span.text):
            hint = f"write {occurrence} for {found[0]}: $$ is the left side, and $1 the first symbol on the right"
    log.error(production.rule.span, message, hint)


def classify(
    grammar: Grammar, productions: Sequence[Production], declared_at: Span
) -> Attributes:
    if not any(s.inherited for p in productions for s in p.signatures):
        verdict = "the grammar is S-attributed: all its attributes are synthesized"
        return Attributes("S-attributed", verdict, declared_at)
    for production in productions:
        for reason, span in _backward_flows(grammar, production):
            verdict = f"the grammar is neither S-attributed nor L-attributed: {reason}"
            return Attributes("neither", verdict, span)
    verdict = (
        "the grammar is L-attributed: "
        "inherited attributes come only from above and from the left"
    )
    return Attributes("L-attributed", verdict, declared_at)


def _backward_flows(
    grammar: Grammar, production: Production
) -> Iterator[tuple[str, Span]]:
    """What one pass from left to right would need before it had it."""
    for equation in production.equations:
        for target in equation.defines:
            for source, span in equation.needs.items():
                signature = production.signatures[source.position]
                if source.position in (0, target.position):
                    in_time = source.attribute in signature.inherited
                else:
                    in_time = source.position < target.position
                if target.position and not in_time:
                    yield (
                        f"inherited {production.describe(target, grammar)} needs "
                        f"{production.describe(source, grammar)}, which is known later",
                        span,
                    )
