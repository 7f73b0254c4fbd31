"""Mistakes in a spec's code that would otherwise show only when it runs."""

import ast
import builtins

from lexyacc._code.code import Code
from lexyacc._code.names import bare_statements, free_names
from lexyacc._diagnostics import Log
from lexyacc._source import Span
from lexyacc._spelling import nearest
from pylex._emit.mentions import Mention, mentions, places
from pylex._emit.survey import Survey, actions_of, module_code_of
from pylex._emit.vocabulary import NAMES
from pylex._spec.model import Spec

_OTHER_NAMES = frozenset({"yylex", "yyparse", *vars(builtins)})


def check_code(spec: Spec, survey: Survey, log: Log) -> None:
    matching = {rule.action for rule in spec.rules}
    for code in [*actions_of(spec), *module_code_of(spec)]:
        if "REJECT" in code.text and survey.is_lex_name("REJECT"):
            _check_reject(code, code in matching, log)
    if spec.options.warn and "*" not in survey.bound:
        for code in actions_of(spec):
            _check_names(code, survey, log)


def _check_reject(code: Code, is_allowed: bool, log: Log) -> None:
    statements = [node for _, node in bare_statements(code, ["REJECT"]) if is_allowed]
    in_place = {inner for node in statements for inner in ast.walk(node)}
    for mention in mentions(code):
        if mention.name == "REJECT" and mention.node not in in_place:
            log.error(
                _span(code, mention),
                "REJECT must be a statement in the action of a pattern",
                'for a token of that name, write "REJECT" in quotes',
            )


def _check_names(code: Code, survey: Survey, log: Log) -> None:
    unknown = free_names(code) - survey.bound - survey.own - NAMES - _OTHER_NAMES
    for mention in mentions(code) if unknown else ():
        name = mention.name
        if name not in unknown or survey.stands_for_itself(name):
            continue
        if name.startswith(("yy", "YY_")):
            meant = nearest(name, NAMES)
            notes = [f"did you mean {meant}?"] if meant else []
        elif isinstance(mention.parent, ast.Return):
            notes = [f'for a token, write it in upper case or in quotes: "{name}"']
        else:
            continue
        message = f"nothing defines the name {name}"
        log.warning(_span(code, mention), message, *notes, category="undefined-name")


def _span(code: Code, mention: Mention) -> Span:
    return next((code.span_of(*place) for place in places(code, mention)), code.span)
