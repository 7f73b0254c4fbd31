"""Makes each action a function from a Lexer and a text to a (type, value) pair or None."""

import ast
from collections.abc import Iterator, Sequence
from dataclasses import replace

from lexyacc._base.record import record
from lexyacc._code.code import Code, Edit
from lexyacc._code.mentions import Mention, mentions
from lexyacc._code.names import (
    assigned_names,
    declared_global,
    free_names,
    own_nodes,
    read_names,
)
from lexyacc._module.literals import literal
from lexyacc._module.origins import Origin, origin_of
from pylex._emit.actions.results import (
    Constant,
    Results,
    can_fall_through,
    is_written_out,
    kind_of,
    results_of,
    type_expressions,
)
from pylex._emit.actions.rewrite import condition_edits, drop_globals, lex_edits, rename
from pylex._emit.actions.survey import Survey, is_call_of_lex
from pylex._emit.actions.vocabulary import SETTABLE, WORDS

_LEAVING = ("REJECT", "yyterminate")
_GOING_ON = ("return", "return yylex()")
_LOCAL = frozenset({"yytext", "yylval", "yyleng"})


@record
class Action:
    body: str  # indented
    origin: Origin
    results: Results
    features: frozenset[str]
    names: frozenset[str]  # all that the body takes from the module
    is_error: bool  # it always reports one

    @property
    def constant(self) -> Constant | None:
        return self.results.constant


@record
class _Style:
    """How one action reaches its text and its value."""

    text: str
    value: str
    opening: tuple[str, ...]


@record
class _Returning:
    """How one action's results become pairs."""

    survey: Survey
    value: str
    local: frozenset[str]
    is_screened: bool


def compile_action(
    code: Code, survey: Survey, *, is_setup: bool = False, is_screened: bool = False
) -> Action:
    """`is_screened` has every type that it computes looked at when it runs."""
    is_screened |= survey.is_bytes
    found = mentions(code, SETTABLE)
    style = _choose_style(code, found, survey)
    results = results_of(code, survey)
    if is_screened:
        results = replace(results, constant=None)
    exports = _exports(code, survey) if is_setup else []
    found = [mention for mention in found if mention.name not in exports]
    edits = {*_name_edits(code, found, survey, style), *drop_globals(code, _LOCAL)}
    rewritten = code.edit(edits)
    returning = _Returning(survey, style.value, assigned_names(rewritten), is_screened)
    rewritten = rewritten.edit(_result_edits(rewritten, returning))
    lines = [f"global {name}" for name in _shared(code, found, survey, is_setup)]
    if survey.is_bytes and (style.opening or "yytext" in read_names(rewritten)):
        lines += (
            [] if style.text != "yytext" else ['yytext = yymatch.encode("latin-1")']
        )
    closing = [f"yylexer._own.{name} = {name}" for name in exports]
    if not rewritten.tree.body or can_fall_through(rewritten.tree.body):
        closing.append("return None")
    body = [
        *(f"    {line}" for line in (*lines, *style.opening)),
        rewritten.indented(4),
        *(f"    {line}" for line in closing),
    ]
    return Action(
        "\n".join(body),
        origin_of(rewritten, len(lines) + len(style.opening)),
        results,
        _features(style, results, "yylexer._pair(" in rewritten.text),
        free_names(rewritten),
        is_error=any(map(_reports_an_error, code.tree.body)),
    )


def _reports_an_error(statement: ast.stmt) -> bool:
    match statement:
        case ast.Raise() | ast.Expr(ast.Call(ast.Name("yyerror"))):
            return True
    return False


def _shared(
    code: Code, found: Sequence[Mention], survey: Survey, is_setup: bool
) -> list[str]:
    """The module's variables that the action assigns without declaring them."""
    stores = [mention for mention in found if mention.is_store]
    plain = {m.name for m in stores if not isinstance(m.parent, ast.AugAssign)}
    # `n += 1` alone cannot mean a local variable, however the module binds n.
    counters = ({mention.name for mention in stores} - plain) & survey.bound
    variables = survey.variables | counters | (survey.declared if is_setup else set())
    names = {name for name in variables if not survey.is_lex_name(name)} | {"yyin"}
    return sorted(names & assigned_names(code) - declared_global(code))


def _features(style: _Style, results: Results, pairs: bool) -> frozenset[str]:
    wanted = {
        "text": style.text != "yytext" or style.value == "yylexer._yylval",
        "value": style.value == "yylexer._yylval",
        "yield": results.yields,
        "pair": pairs,
    }
    return frozenset(name for name, is_wanted in wanted.items() if is_wanted)


def _choose_style(code: Code, found: Sequence[Mention], survey: Survey) -> _Style:
    names = {mention.name for mention in found}
    behind = survey.used_by_helpers if names & survey.helpers else frozenset()
    text_moves = "more" in survey.features or "yyless" in names | behind
    text_moves |= survey.helpers_set_text and bool(behind)
    # Code outside the actions may read what this one assigns.
    text_moves |= "current" in survey.features and "yytext" in assigned_names(code)
    text_moves |= "length" in survey.features and bool({"yyleng", "ECHO"} & names)
    text = "yylexer._yytext" if text_moves else "yytext"
    values = [mention for mention in found if mention.name == "yylval"]
    is_set_first = bool(values) and _is_set_first(code, values)
    if "yylval" in behind or (values and text_moves and not is_set_first):
        return _Style(text, "yylexer._yylval", ("del yylexer._yylval",))
    if not values:
        return _Style(text, text, ())
    is_typed = any(isinstance(m.parent, ast.AnnAssign) and m.is_store for m in values)
    if not is_set_first:
        return _Style(
            text, "yylval", (f"yylval{'' if is_typed else ': Any'} = yytext",)
        )
    is_reset = sum(mention.is_store for mention in values) > 1
    return _Style(text, "yylval", ("yylval: Any",) if is_reset and not is_typed else ())


def _is_set_first(code: Code, values: Sequence[Mention]) -> bool:
    """Does the action begin, in effect, by setting yylval?"""
    first = values[0]
    before = code.tree.body[: code.tree.body.index(first.statement)]
    earlier = (node for statement in before for node in ast.walk(statement))
    return (
        first.is_store
        and first.parent is first.statement
        and isinstance(first.parent, ast.Assign | ast.AnnAssign)
        and first.parent.value is not None
        and all(mention.statement is not first.statement for mention in values[1:])
        and not any(
            isinstance(n, ast.Return | ast.Yield | ast.YieldFrom) for n in earlier
        )
    )


def _name_edits(
    code: Code, found: Sequence[Mention], survey: Survey, style: _Style
) -> Iterator[Edit]:
    yield from condition_edits(code, found, survey)
    local = assigned_names(code) - SETTABLE - {"yytext"}
    if any(m.name == "yyin" and m.is_store for m in found):
        local |= {"yyin"}
    statements = {
        id(node.value): node for node in own_nodes(code) if isinstance(node, ast.Expr)
    }
    for mention in found:
        name = mention.name
        statement = statements.get(id(mention.call or mention.node))
        if name in survey.own:
            yield from rename(code, mention, f"yylexer._own.{name}")
        elif name in local or not survey.is_lex_name(name):
            continue
        elif name == "yylval":
            if style.value != name:
                yield from rename(code, mention, style.value)
        elif statement and name in _LEAVING:
            leave = f"return yylexer.{WORDS[name].member}()"
            yield Edit(*code.range_of(statement), leave)
        elif name == "ECHO":
            call = mention.call if not mention.in_f_string else None
            echo = f"yylexer.yyout.write({style.text})"
            echo = "yylexer._echo()" if "length" in survey.features else echo
            yield Edit(*code.range_of(call or mention.node), echo)
        elif is_call_of_lex(mention, survey.bound, False) and name != style.text:
            yield from lex_edits(code, mention, survey, "yylexer", style.text)


def _result_edits(code: Code, returning: _Returning) -> Iterator[Edit]:
    value = returning.value
    for node in own_nodes(code):
        if isinstance(node, ast.Return) and ast.unparse(node) in _GOING_ON:
            yield Edit(*code.range_of(node), "return None")
        elif isinstance(node, ast.YieldFrom):
            start, end = code.range_of(node.value)
            yield Edit(start, start, f"(yylexer._pair(yytype, {value}) for yytype in (")
            yield Edit(end, end, "))")
        elif isinstance(node, ast.Return | ast.Yield) and node.value is not None:
            yield from _pair_edits(code, node.value, returning)


def _pair_edits(code: Code, result: ast.expr, returning: _Returning) -> Iterator[Edit]:
    start, end = code.range_of(result)
    survey, value = returning.survey, returning.value
    kind = kind_of(result, survey, returning.local)
    if returning.is_screened and not is_written_out(result, survey, returning.local):
        kind = "unknown"
    if survey.is_bytes:
        for leaf in type_expressions(result):
            if ast.unparse(leaf) in ("yytext[0]", "yylexer._yytext[0]"):
                last = code.range_of(leaf)[1] - 1  # a byte on its own is a number
                yield Edit(code.text.rindex("[", 0, last) + 1, last, ":1")
    if kind == "token" and isinstance(result, ast.Name):
        yield Edit(start, end, f"{literal(result.id)}, {value}")
    elif kind in ("token", "text"):
        yield Edit(end, end, f", {value}")
    elif kind == "unknown":
        is_bare = isinstance(result, ast.Tuple | ast.NamedExpr | ast.Yield)
        yield Edit(start, start, "yylexer._pair(" + "(" * is_bare)
        yield Edit(end, end, ")" * is_bare + f", {value})")


def _exports(code: Code, survey: Survey) -> list[str]:
    """Functions, classes and imports before the first rule are for actions too."""
    variables = {mention.name for mention in mentions(code) if mention.is_store}
    return sorted((assigned_names(code) & survey.own) - variables)
