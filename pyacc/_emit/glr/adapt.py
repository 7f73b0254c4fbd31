"""Makes an LR parser's parts those of a GLR parser, and refuses what cannot be."""

from dataclasses import replace

from lexyacc._code.code import Code
from lexyacc._code.mentions import mentions
from lexyacc._module.hygiene import warn_of_hidden_names
from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Span
from pyacc._emit.glr.merges import merge_functions
from pyacc._emit.glr.predicates import check_predicates, predicates_of
from pyacc._emit.items import assigned_below
from pyacc._emit.parser import Parser
from pyacc._emit.reducers import steps_of
from pyacc._grammar.glr import PUBLIC_NAMES

_ONE_STACK = "it works on one stack, and a GLR parser has several"


def adapt(parser: Parser, log: Log, ignore_actions: bool) -> Parser:
    for feature, span in _needs_one_stack(parser).items():
        log.error(span, f"a GLR parser cannot have {feature}", _ONE_STACK)
    _check_marks(parser, log)
    warn_of_hidden_names(parser.code, PUBLIC_NAMES, log)
    merges = [*merge_functions(parser, log, ignore_actions)]
    frame, reducers = parser.frame, parser.reducers
    return replace(
        parser,
        frame=replace(
            frame,
            public=tuple(sorted({*frame.public, *PUBLIC_NAMES, "Location"})),
            origins={**frame.origins, **{each.name: each.origin for each in merges}},
        ),
        reducers=replace(reducers, functions=(*reducers.functions, *merges)),
        has_location=True,
    )


def _needs_one_stack(parser: Parser) -> dict[str, Span]:
    grammar, needs = parser.grammar, dict(parser.needs_of_lr)
    needs.pop("%destructor", None)
    steps = [] if parser.tree else [*steps_of(grammar)]
    for step in filter(assigned_below, steps):
        if step.code:
            needs.setdefault("an assignment to a value below a rule", step.code.span)
    if parser.rereads and "YYBACKUP" not in needs:
        for code in (step.code for step in steps if step.code):
            needs |= _assignment(code, {"yychar", "yylval"})
        for code in parser.code if "yychar" in parser.hooks.live else ():
            needs |= _assignment(code, {"yychar"})
    return needs


def _assignment(code: Code, names: set[str]) -> dict[str, Span]:
    return {
        f"an assignment to {each.name}": code.span_of(*code.range_of(each.node))
        for each in mentions(code, names)
        if each.is_store and each.name in names
    }


def _check_marks(parser: Parser, log: Log) -> None:
    grammar = parser.grammar
    if not parser.tree:
        check_predicates(grammar, log)
    for _, rule, step in predicates_of(grammar) if parser.tree else ():
        log.warning(
            step.code.span if step.code else rule.span,
            "with --tree no action runs, so this predicate is taken to be true",
            category="no-effect",
        )
    for rule in grammar.rules if parser.has_attributes else ():
        if rule.merge:
            log.error(
                rule.merge.span,
                "an attribute grammar cannot have %merge",
                "attributes belong to one tree: use %dprec, or parse_all",
            )
