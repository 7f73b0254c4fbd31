"""Turns the names of lex, in a spec's code, into uses of one Lexer.

An action has its Lexer as an argument. Other code asks for the one at work, so nothing
that a scan changes is a global.
"""

import ast
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from lexyacc._code.code import Code, Edit
from lexyacc._code.mentions import Function, Mention, mentions, places
from lexyacc._code.names import assigned_names, declared_global
from lexyacc._module.literals import literal
from pylex._emit.actions.survey import Survey, chooses_a_line
from pylex._emit.actions.vocabulary import SETTABLE, STATEMENTS, TAKE_A_CONDITION, WORDS

_CURRENT = "_yy_current()"
_LABELLED = re.compile(r" *= *(?=([}!:]))")
_FILES = frozenset({"yyin", "yyout"})
_NUMBERS = {"YY_BUF_SIZE": "16384", "YY_NULL": "0"}


def adapt(
    code: Code, survey: Survey, *, in_host: bool, is_action: bool = False
) -> Code:
    """For code outside the scanner's actions; `is_action` is for a grammar's."""
    found = mentions(code, SETTABLE)
    edits = {*condition_edits(code, found, survey)}
    ours = [m for m in found if survey.needs_a_lexer(m, in_host)]
    for mention in ours:
        edits.update(lex_edits(code, mention, survey, _CURRENT, f"{_CURRENT}._yytext"))
    edits.update(_declare_files(code, found))
    code = code.edit(edits) if edits else code
    if is_action and (files := _FILES & assigned_names(code) - declared_global(code)):
        return code.edit([Edit(0, 0, f"global {', '.join(sorted(files))}\n")])
    return code


def lex_edits(
    code: Code, mention: Mention, survey: Survey, lexer: str, text: str
) -> Iterator[Edit]:
    """`lexer` and `text` are expressions for the Lexer and for yytext."""
    name = mention.name
    if name in survey.own:
        replacement = f"{lexer}._own.{name}"
    elif name == "yylineno" and "manual_lines" in survey.features:
        member = "_chosen_line" if chooses_a_line(mention) else "_yylineno"
        replacement = f"{lexer}.{member}"
    elif name == "yyout" and mention.is_store:
        replacement = f"{lexer}._assigned_out"
    elif name in STATEMENTS:
        replacement = f"{lexer}.{WORDS[name].member}{'' if mention.call else '()'}"
    elif name in WORDS:
        replacement = text if name == "yytext" else f"{lexer}.{WORDS[name].member}"
    elif name != "yyleng":
        replacement = _NUMBERS.get(name, lexer)
    elif text != "yytext":
        replacement = f"{lexer}._yyleng"
    elif "len" in survey.bound or "len" in assigned_names(code):
        replacement = "yytext.__len__()"
    else:
        replacement = "len(yytext)"
    return rename(code, mention, replacement)


def rename(code: Code, mention: Mention, replacement: str) -> Iterator[Edit]:
    parent = mention.parent
    if isinstance(parent, ast.NamedExpr) and mention.is_store:
        return
    for start, end in places(code, mention):
        if isinstance(parent, ast.AnnAssign) and mention.is_store and parent.value:
            # Only a plain name may be annotated.
            end = code.text.index("=", code.range_of(parent.annotation)[1])
            replacement += " "
        labelled = mention.in_f_string and _LABELLED.match(code.text, end)
        if labelled and code.text[start - 1] == "{":  # f"{yyleng=}" shows its name
            field = f"{{{replacement}{'!r' if labelled[1] == '}' else ''}"
            yield Edit(start - 1, labelled.end(), mention.name + labelled[0] + field)
        else:
            yield Edit(start, end, replacement)


def condition_edits(
    code: Code, found: Iterable[Mention], survey: Survey
) -> Iterator[Edit]:
    """Where only a condition can stand, it wins over a variable such as `str`."""
    for mention in found:
        if is_plain_condition(mention, survey):
            yield Edit(*code.range_of(mention.node), literal(mention.name))


def is_plain_condition(mention: Mention, survey: Survey) -> bool:
    if mention.name not in survey.conditions or mention.in_f_string:
        return False
    parent = mention.parent
    if isinstance(parent, ast.Call):
        return ast.unparse(parent.func) in TAKE_A_CONDITION
    if isinstance(parent, ast.Compare):
        return ast.unparse(parent.left) in ("YY_START", "YYSTATE", "yy_top_state()")
    return False


def drop_globals(code: Code, names: Collection[str]) -> Iterator[Edit]:
    for node in ast.walk(code.tree):
        if isinstance(node, ast.Global) and any(n in names for n in node.names):
            kept = ", ".join(n for n in node.names if n not in names)
            yield Edit(*code.range_of(node), f"global {kept}" if kept else "pass")


def _declare_files(code: Code, found: Iterable[Mention]) -> Iterator[Edit]:
    """A function that sets yyin or yyout means the module's, as it would in C."""
    stores: dict[Function, set[str]] = {}
    for mention in found:
        if mention.name in _FILES and mention.is_store and mention.function:
            stores.setdefault(mention.function, set()).add(mention.name)
    return _declarations(code, stores)


def declare_text(code: Code) -> Code:
    """A function that sets yytext means the scanner's, unless it only reads it back."""
    if "yytext" not in code.text:
        return code
    uses: dict[Function, list[Mention]] = {}
    for mention in mentions(code, ["yytext"]):
        function = mention.function
        if mention.name == "yytext" and function and function is mention.statement:
            uses.setdefault(function, []).append(mention)
    stores = {f: {"yytext"} for f, found in uses.items() if _is_no_local(found)}
    return code.edit(_declarations(code, stores)) if stores else code


def _is_no_local(uses: Sequence[Mention]) -> bool:
    """As a local variable it would be read before it is set, or never."""
    first = uses[0]
    if not any(use.is_store for use in uses):
        return False
    if not first.is_store or isinstance(first.parent, ast.AugAssign):
        return True
    reads = {use.node for use in uses if not use.is_store}
    is_assignment = isinstance(first.parent, ast.Assign)
    return is_assignment and (not reads or not reads.isdisjoint(ast.walk(first.parent)))


def _declarations(code: Code, stores: Mapping[Function, set[str]]) -> Iterator[Edit]:
    for function, names in stores.items():
        declared = (n.names for n in ast.walk(function) if isinstance(n, ast.Global))
        if missing := ", ".join(sorted(names.difference(*declared))):
            first = function.body[ast.get_docstring(function) is not None]
            line_start = code.offset(first.lineno, 0)
            start = code.range_of(first)[0]
            margin = code.text[line_start:start]
            gap = "; " if margin.strip() else "\n" + margin
            yield Edit(start, start, f"global {missing}{gap}")
