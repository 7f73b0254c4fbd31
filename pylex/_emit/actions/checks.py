"""Mistakes in a spec's code that would otherwise show only when it runs, or never."""

import ast
import re
from collections.abc import Iterator, Sequence
from functools import partial

from lexyacc._code.code import Code
from lexyacc._code.mentions import Mention, mentions, places
from lexyacc._code.names import (
    assigned_names,
    bare_statements,
    free_names,
    own_nodes,
    top_level_functions,
)
from lexyacc._code.regions import regions
from lexyacc._code.slips import UndefinedNames, increments
from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Span
from lexyacc._text.spelling import nearest
from pylex._emit.actions.absent import INSTEAD, NEVER_USED
from pylex._emit.actions.survey import RUN_TIME, Survey, actions_of
from pylex._emit.actions.vocabulary import (
    FUNCTIONS,
    NAMES,
    PARTS_OF_YYLLOC,
    SETTABLE,
    STATEMENTS,
)
from pylex._spec.atoms import did_you_mean
from pylex._spec.model import Spec

# The place, the message and its notes.
_Finding = tuple[Span, str, *tuple[str, ...]]

_PARSER_NAMES = ("yyparse", "yydebug", "ParseError", "PushParser", "Location", "Node")
_MEMBERS = SETTABLE - {"yylval", "yyin"}
_READ_ONLY = {
    **dict.fromkeys(("YY_START", "YYSTATE"), "write BEGIN(condition)"),
    "YY_CURRENT_BUFFER": "write yy_switch_to_buffer(buffer)",
}
_DEFINE = re.compile(r"#define[ \t]+([A-Z_][A-Z_0-9]+)\b")
_VALUE_PLACES = (ast.Return, ast.Yield, ast.Tuple, ast.IfExp, ast.Dict)


def check_code(spec: Spec, survey: Survey, log: Log) -> None:
    matching = {rule.action for rule in spec.rules}
    undefined = UndefinedNames(log, partial(_advise, survey))
    known = survey.bound | survey.own | NAMES | RUN_TIME
    known |= {*_PARSER_NAMES, "yychar", "yynerrs"} if survey.host_tokens else set()
    for code in [*actions_of(spec), *spec.module_code]:
        found = mentions(code, _READ_ONLY)
        is_action = code not in spec.module_code
        for error in (
            *_misplaced_rejects(code, found, survey, code in matching),
            *_wrong_calls(code, found, survey, is_action),
            *_lost_assignments(code, found, survey),
        ):
            log.error(*error)
        if not spec.options.warn:
            continue
        slips: list[_Finding] = [*_macros(code, is_action), *increments(code)]
        if is_action:
            slips += [
                *_idle_code(code, found, survey),
                *_lost_value(code, found, survey),
                *(_early_yyin(code, found, survey) if code in matching else ()),
            ]
        for slip in slips:
            log.warning(*slip, category="action")
        if is_action:
            undefined.check_action(code, known)
        else:
            undefined.check_module_code(code, known.union(_PARSER_NAMES))


def _lost_assignments(
    code: Code, found: Sequence[Mention], survey: Survey
) -> Iterator[_Finding]:
    for mention in found:
        name, parent = mention.name, mention.parent
        if not survey.is_lex_name(name):
            continue
        if name in _READ_ONLY and mention.is_store:
            yield _span(code, mention), f"{name} cannot be assigned", _READ_ONLY[name]
        elif name == "yylloc" and isinstance(parent, ast.Attribute):
            if parent.attr not in PARTS_OF_YYLLOC:
                message = f"yylloc has no member {parent.attr}"
                notes = did_you_mean(parent.attr, PARTS_OF_YYLLOC)
                yield _span(code, mention), message, *notes
        elif (
            name in _MEMBERS and mention.is_store and isinstance(parent, ast.NamedExpr)
        ):
            message = f"{name} cannot be assigned with :="
            yield _span(code, mention), message, "use a statement of its own"


def _early_yyin(
    code: Code, found: Sequence[Mention], survey: Survey
) -> Iterator[_Finding]:
    uses = [
        m
        for m in found
        if m.name in ("yyin", "YY_NEW_FILE") or m.name in survey.helpers
    ]
    if uses and all(m.name == "yyin" and m.is_store for m in uses):
        yield (
            _span(code, uses[0]),
            "the scan goes on in its present input, whatever yyin is set to here",
            "follow it with yyrestart(yyin), or with yypush_buffer_state(yyin) to come back",
        )


def _misplaced_rejects(
    code: Code, found: Sequence[Mention], survey: Survey, is_allowed: bool
) -> Iterator[_Finding]:
    if "REJECT" not in code.text or not survey.is_lex_name("REJECT"):
        return
    statements = [node for _, node in bare_statements(code, ["REJECT"]) if is_allowed]
    in_place = {inner for node in statements for inner in ast.walk(node)}
    for mention in found:
        if mention.name == "REJECT" and mention.node not in in_place:
            message = "REJECT must be a statement in the action of a pattern"
            yield _span(code, mention), message


def _wrong_calls(
    code: Code, found: Sequence[Mention], survey: Survey, is_action: bool
) -> Iterator[_Finding]:
    for mention in found:
        name, call = mention.name, mention.call
        word = FUNCTIONS.get(name) or STATEMENTS.get(name)
        if not word or name in survey.bound or name in survey.own or name == "input":
            continue
        if not is_action and not survey.needs_a_lexer(mention, False):
            continue
        if call is None:
            is_wrong = name in FUNCTIONS and isinstance(mention.parent, ast.Expr)
        elif call.keywords or any(isinstance(a, ast.Starred) for a in call.args):
            continue
        else:
            is_wrong = len(call.args) not in word.argument_counts
        if is_wrong and (not is_action or name in free_names(code)):
            yield _span(code, mention), f"this must be called as {name}({word.takes})"


def _macros(code: Code, is_action: bool) -> Iterator[_Finding]:
    for region in regions(code.text) if "#define" in code.text else ():
        found = _DEFINE.match(code.text, region.start)
        if region.kind == "comment" and found:
            name = found[1]
            form = f"def {name}(): ..." if name.startswith("YY_") else f"{name} = ..."
            yield (
                code.span_of(*found.span()),
                f"this is a comment in Python, and does not define {name}",
                NEVER_USED.get(name, f"write {form}"),
            )
    for name in () if is_action else sorted(assigned_names(code) & NEVER_USED.keys()):
        if found := next(code.find(re.compile(rf"\b{name}\b")), None):
            verb = "calls" if name in top_level_functions([code]) else "reads"
            message = f"pylex never {verb} {name}"
            yield code.span_of(*found.span()), message, NEVER_USED[name]


def _idle_code(
    code: Code, found: Sequence[Mention], survey: Survey
) -> Iterator[_Finding]:
    read = {mention.name for mention in found if not mention.is_store}
    for mention in found:
        name = mention.name
        if isinstance(mention.parent, ast.Expr) and survey.stands_for_itself(name):
            meant = nearest(name, STATEMENTS)
            note = f"for a token, write: return {name}"
            note = f"did you mean {meant}?" if meant else note
            yield _span(code, mention), f"{name} alone does nothing", note
        elif (
            mention.is_store
            and name.startswith("yy")
            and not any(
                name in known for known in (read, NAMES, survey.bound, survey.own)
            )
        ):
            message = f"nothing reads the variable {name}"
            notes = [INSTEAD[name]] if name in INSTEAD else _did_you_mean(name, survey)
            yield _span(code, mention), message, *notes


def _lost_value(
    code: Code, found: Sequence[Mention], survey: Survey
) -> Iterator[_Finding]:
    values = [mention for mention in found if mention.name == "yylval"]
    if not values or "yylval" in survey.used_by_helpers:
        return
    first = values[0]
    if isinstance(first.parent, ast.Attribute) and isinstance(
        first.parent.ctx, ast.Store
    ):
        message = f"yylval is no union: it has no member {first.parent.attr}"
        yield _span(code, first), message, "it takes any value: write yylval = ..."
    elif all(mention.is_store for mention in values) and not any(
        isinstance(node, ast.Return | ast.Yield | ast.YieldFrom)
        for node in own_nodes(code)
    ):
        yield (
            _span(code, first),
            "this value is lost, since the action returns no token",
            "yylval lasts for one action; gather a longer value in a variable of your own",
        )


def _advise(survey: Survey, mention: Mention, near: str | None) -> list[str] | None:
    name = mention.name
    if mention.is_store:
        return [f"start it before the first rule, in an indented line: {name} = 0"]
    if name in INSTEAD:
        return [INSTEAD[name]]
    if _is_token(mention, survey):
        return None
    if isinstance(mention.parent, ast.Return) and not name.startswith("yy"):
        return [f'for a token, write it in upper case or in quotes: "{name}"']
    if near:
        return [f"did you mean {near}?"]
    if mention.call or name.startswith(("yy", "YY_")):
        return []
    return ["a variable that actions share must be set before the rules"]


def _is_token(mention: Mention, survey: Survey) -> bool:
    """A name with YY_ is more likely one of flex's macros, unless it is returned."""
    name = mention.name
    if name in survey.conditions:
        return True
    is_macro = name.startswith("YY_") and not isinstance(mention.parent, _VALUE_PLACES)
    return survey.stands_for_itself(name) and not mention.call and not is_macro


def _did_you_mean(name: str, survey: Survey) -> list[str]:
    known = {*NAMES, *survey.bound, *survey.own}
    return did_you_mean(name, known)


def _span(code: Code, mention: Mention) -> Span:
    return next((code.span_of(*place) for place in places(code, mention)), code.span)
