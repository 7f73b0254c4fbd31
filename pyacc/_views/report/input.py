"""The tokens of a report's trace, found by the scanner's DFA without running its code."""

from lexyacc._code.names import read_names
from pyacc._grammar.model import Grammar
from pyacc._views.trace.tokens import Collector, Input
from pylex._views.effects import effects_of, token_types
from pylex._views.subject import Subject
from pylex._views.walk import walk_text


def read_off_scanner(
    grammar: Grammar, scanner: Subject, text: str, start: int
) -> tuple[Input, bool]:
    """Also whether the tokens are sure to be those that running the actions gives."""
    assert scanner.spec is not None
    spec = scanner.spec
    conditions = [condition.name for condition in spec.conditions]
    effects = [effects_of(rule.action, conditions) for rule in spec.rules]
    complains = [
        bool(r.action and "yyerror" in read_names(r.action)) for r in spec.rules
    ]
    collector = Collector(grammar, text, start)
    is_sure = not spec.options.indent and all(
        token_types(rule.action, "") == ([], True) for rule in spec.end_rules
    )
    for match in walk_text(scanner, text).matches:
        word = text[match.start : match.start + match.length]
        types: list[str] = []
        is_stray = not spec.options.default
        if match.rule is not None:
            types, is_plain = token_types(spec.rules[match.rule].action, word)
            is_sure &= is_plain and not effects[match.rule].uncertain
            is_stray = complains[match.rule]
        if types:
            kind = next((t for t in types if t in collector.numbers), types[0])
            collector.add(collector.token(kind, word, match.start, word))
        elif is_stray:
            place = collector.token(word, word, match.start, word)
            collector.complain(f"the scanner rejects {word!r}", place)
    return collector.finish(len(text)), is_sure
