"""Mistakes in a spec's code that would otherwise show only when it runs, or never."""

import ast
import builtins
import re
from collections.abc import Iterator, Sequence

from lexyacc._code.code import Code
from lexyacc._code.mentions import Mention, mentions, places
from lexyacc._code.names import bare_statements, free_names, own_nodes
from lexyacc._code.regions import regions
from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Span
from lexyacc._text.spelling import nearest
from pylex._emit.actions.survey import RUN_TIME, Survey, actions_of, module_code_of
from pylex._emit.actions.vocabulary import FUNCTIONS, NAMES, SHARED, STATEMENTS
from pylex._spec.atoms import did_you_mean
from pylex._spec.model import Spec

# The place, the message and its notes.
_Finding = tuple[Span, str, *tuple[str, ...]]

_PARSER_NAMES = ("yyparse", "yydebug", "ParseError", "PushParser", "Location", "Node")
_OTHER_NAMES = frozenset({*RUN_TIME, *_PARSER_NAMES, *vars(builtins), "__file__"})
_ADVICE = {
    "t": "an action has no token object: read yytext, set yylval, and return the type",
}
_UNUSED_MACROS = {
    "YY_INPUT": "set yyin to any object whose read(size) gives strings",
    "YY_DECL": "pass arguments as Lexer(source, extra=...), and read them in yyextra",
    "YY_BREAK": "to run code at every match, define YY_USER_ACTION()",
}
_CHANGEABLE = SHARED | {"yytext", "yyleng"}
_DEFINE = re.compile(r"#define[ \t]+([A-Z_][A-Z_0-9]+)\b")
_VALUE_PLACES = (ast.Return, ast.Yield, ast.Tuple, ast.IfExp, ast.Dict)


def check_code(spec: Spec, survey: Survey, log: Log) -> None:
    matching = {rule.action for rule in spec.rules}
    actions, module_code = actions_of(spec), module_code_of(spec)
    for code in [*actions, *module_code]:
        found = mentions(code)
        is_action = code not in module_code
        for error in (
            *_misplaced_rejects(code, found, survey, code in matching),
            *_wrong_calls(code, found, survey, is_action),
        ):
            log.error(*error)
        if not spec.options.warn:
            continue
        slips = [*_macros(code, is_action)]
        if is_action:
            slips += [
                *_idle_code(code, found, survey),
                *_lost_value(code, found, survey),
            ]
        for slip in slips:
            log.warning(*slip, category="action")
        if is_action and "*" not in survey.bound:
            for slip in _undefined(code, found, survey):
                log.warning(*slip, category="undefined-name")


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
                _UNUSED_MACROS.get(name, f"write {form}"),
            )
    for statement in () if is_action else code.tree.body:
        if isinstance(statement, ast.FunctionDef) and statement.name in _UNUSED_MACROS:
            start = code.text.index(statement.name, code.range_of(statement)[0])
            yield (
                code.span_of(start, start + len(statement.name)),
                f"pylex never calls {statement.name}",
                _UNUSED_MACROS[statement.name],
            )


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
            yield _span(code, mention), message, *_did_you_mean(name, survey)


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


def _undefined(
    code: Code, found: Sequence[Mention], survey: Survey
) -> Iterator[_Finding]:
    stores = [mention for mention in found if mention.is_store]
    plain = {m.name for m in stores if not isinstance(m.parent, ast.AugAssign)}
    counters = {mention.name for mention in stores} - plain
    unknown = (free_names(code) - NAMES - _OTHER_NAMES) | (counters - _CHANGEABLE)
    unknown -= survey.bound | survey.own
    for mention in found:
        name = mention.name
        if name not in unknown or (name not in counters and _is_token(mention, survey)):
            continue
        unknown -= {name}
        if name in counters:
            notes = [f"start it before the first rule, in an indented line: {name} = 0"]
        elif name in _ADVICE:
            notes = [_ADVICE[name]]
        elif isinstance(mention.parent, ast.Return) and not name.startswith("yy"):
            notes = [f'for a token, write it in upper case or in quotes: "{name}"']
        else:
            notes = _did_you_mean(name, survey)
            if not notes and not mention.call and not name.startswith(("yy", "YY_")):
                notes = ["a variable that actions share must be set before the rules"]
        yield _span(code, mention), f"nothing defines the name {name}", *notes


def _is_token(mention: Mention, survey: Survey) -> bool:
    """A name with YY_ is more likely one of flex's macros, unless it is returned."""
    name = mention.name
    if name in survey.conditions:
        return True
    is_macro = name.startswith("YY_") and not isinstance(mention.parent, _VALUE_PLACES)
    return survey.stands_for_itself(name) and not mention.call and not is_macro


def _did_you_mean(name: str, survey: Survey) -> list[str]:
    known = {*NAMES, *survey.bound, *survey.own, "print", "int", "float", "len"}
    return did_you_mean(name, known)


def _span(code: Code, mention: Mention) -> Span:
    return next((code.span_of(*place) for place in places(code, mention)), code.span)
