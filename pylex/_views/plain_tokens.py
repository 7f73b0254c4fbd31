"""The tokens of a text, found by the scanner's DFA without running its code."""

from lexyacc._base.record import record
from lexyacc._code.names import read_names
from pylex._views.effects import effects_of, token_types
from pylex._views.subject import Subject
from pylex._views.walk import walk_text


@record
class PlainToken:
    types: list[str]  # those that its action may return; none, if the text is rejected
    text: str
    start: int


def read_off(scanner: Subject, text: str) -> tuple[list[PlainToken], bool]:
    """Also whether the tokens are sure to be those that running the actions gives."""
    assert scanner.spec is not None
    spec = scanner.spec
    conditions = [condition.name for condition in spec.conditions]
    effects = [effects_of(rule.action, conditions) for rule in spec.rules]
    complains = [
        bool(r.action and "yyerror" in read_names(r.action)) for r in spec.rules
    ]
    tokens = []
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
        if types or is_stray:
            tokens.append(PlainToken(types, word, match.start))
    return tokens, is_sure
