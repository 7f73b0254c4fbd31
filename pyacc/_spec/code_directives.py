"""The directives that hold code: %initial-action, %destructor and %parse-param."""

import ast
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from lexyacc._code.code import Code
from lexyacc._code.lift import lift
from lexyacc._text.diagnostics import Log, Note, fail
from lexyacc._text.source import Span
from pyacc._grammar.model import ERROR, Grammar, Setting
from pyacc._grammar.semantics import RESULT, Step
from pyacc._spec.actions import REFERENCE, Scope, translate
from pyacc._spec.cursor import Cursor
from pyacc._spec.syntax import Lookup, Name
from pyacc._spec.tokens import Token

_OWN_PARAMETERS = re.compile(r"source|filename|start|extra|on_error|self|_?yy.*")
_JUMP = re.compile(r"\b(?:YYERROR|YYABORT|YYACCEPT|YYBACKUP)\b")


def _declaring(grammar: Grammar, **changes: Any) -> Grammar:
    return replace(grammar, declarations=replace(grammar.declarations, **changes))


def read_step(cursor: Cursor, directive: Token) -> Step | None:
    braces = cursor.expect("code", f"code in braces after {directive.text}").span
    code = lift(braces.source.span(braces.start + 1, braces.end - 1))
    for found in code.find(REFERENCE):
        if found["number"] or (found[0][0] == "$" and not found["own"]):
            message = f"{directive.text} has only $$ and @$"
            fail(code.span_of(*found.span()), message)
    return translate(braces, Scope("", ()), None, cursor.log)


def read_initial_action(cursor: Cursor, directive: Token) -> None:
    step = read_step(cursor, directive)
    mark = Setting("", directive.span)
    if (first := cursor.file.settings.setdefault("initial-action", mark)) is not mark:
        note = Note("join its code to this one's", first.span)
        fail(directive.span, "there is already an %initial-action", note)
    cursor.file.finishers.append(
        lambda grammar, lookup, log: _declaring(grammar, initial_action=step)
    )


def read_destructor(cursor: Cursor, directive: Token) -> None:
    step = read_step(cursor, directive) or Step(None, ())
    for found in step.code.find(_JUMP) if step.code else ():
        assert step.code
        place = step.code.span_of(*found.span())
        cursor.log.error(place, f"a %destructor cannot use {found[0]}")
    targets = []
    while cursor.at_symbol or cursor.token.kind in ("tag", ","):
        if cursor.at_symbol:
            targets.append(cursor.symbol())
        elif (token := cursor.advance()).kind == "tag":
            targets.append(Name(f"<{token.text[1:-1].strip()}>", token.span))
    if not targets:
        cursor.not_a_symbol("a symbol or a <tag> after the code of %destructor")
    file = cursor.file
    file.settings.setdefault("destructor", Setting("", directive.span))
    known = next((f for f in file.finishers if isinstance(f, _Destructors)), None)
    if known is None:
        file.finishers.append(known := _Destructors(file.tags))
    known.given += [(target, step) for target in targets]


class _Destructors:
    """A symbol's own destructor comes first, then its tag's, then <*> or <>."""

    def __init__(self, tags: Mapping[str, str]) -> None:
        self.tags = tags
        self.given: list[tuple[Name, Step]] = []

    def __call__(self, grammar: Grammar, lookup: Lookup, log: Log) -> Grammar:
        chosen: dict[int | str, tuple[Name, Step]] = {}
        for name, step in self.given:
            key = name.key if name.key.startswith("<") else lookup(name)
            if key is None:
                message = f"{name.key} is no token, and no nonterminal with a value"
                log.error(name.span, message)
            elif (first := chosen.setdefault(key, (name, step))[0]) is not name:
                note = Note("it was given here", first.span)
                log.error(name.span, f"{name.key} already has a %destructor", note)
        anywhere = self.given[0][0].span
        tags = {lookup(Name(key, anywhere)): tag for key, tag in self.tags.items()}
        destructors, unused = {}, dict(chosen)
        for number, symbol in enumerate(grammar.symbols):
            keys = [number, *_tags_of(grammar, number, tags.get(number))]
            for key in [key for key in keys if key in chosen][:1]:
                unused.pop(key, None)
                destructors[symbol.name] = chosen[key][1]
        for name, _ in unused.values():
            notes = ["<*> is for symbols that have a <tag>, and <> for the others"]
            message = f"no symbol is left for the %destructor of {name.key}"
            log.warning(name.span, message, *notes, category="useless")
        with_code = {name: step for name, step in destructors.items() if step.code}
        return _declaring(grammar, destructors=with_code)


def _tags_of(grammar: Grammar, number: int, tag: str | None) -> Iterator[str]:
    symbol = grammar.symbols[number]
    if tag:
        yield from (f"<{tag}>", "<*>")
    elif symbol.helper == "midrule":
        semantics = grammar.rules[grammar.rules_of[number][0]].semantics
        code = semantics.steps[-1].code if semantics else None
        if code and RESULT in code.text:
            yield "<>"
    elif symbol.span and not symbol.helper and number != ERROR:
        yield "<>"


def read_parameters(cursor: Cursor, directive: Token) -> None:
    """A yylex that the grammar defines gets those that it names."""
    blocks = [cursor.expect("code", f"a name in braces after {directive.text}")]
    while cursor.token.kind == "code":
        blocks.append(cursor.advance())
    found = [_parameter(block.span) for block in blocks]
    only_for_yylex = "lex" in directive.text
    if "parse" not in directive.text:
        cursor.file.settings.setdefault("lex-param", Setting("", directive.span))

    def finish(grammar: Grammar, lookup: Lookup, log: Log) -> Grammar:
        known = grammar.declarations.parameters
        for code in [] if only_for_yylex else found:
            if problem := _problem([*known, code]):
                log.error(code.span, problem)
            else:
                known += (code,)
        return _declaring(grammar, parameters=known)

    cursor.file.finishers.append(finish)


def _parameter(braces: Span) -> Code:
    inside = braces.source.span(braces.start + 1, braces.end - 1)
    try:
        (function,) = ast.parse(f"def f({inside.text}\n): pass").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        function = ast.Pass()
    match function:
        case ast.FunctionDef(
            args=ast.arguments([], [parameter], None, [], [], None) as arguments,
            returns=None,
        ):
            if _OWN_PARAMETERS.fullmatch(parameter.arg):
                message = f"the name {parameter.arg} is the parser's own: rename this"
                fail(inside, message)
            return Code.made_up(ast.unparse(arguments), inside)
    fail(
        inside,
        "expected one parameter, as in a def",
        "as in {scope} or {depth: int = 0}",
    )


def _problem(parameters: list[Code]) -> str | None:
    try:
        text = ", ".join(code.text for code in parameters)
        compile(f"def f({text}): pass", "", "exec", dont_inherit=True)
    except SyntaxError as error:
        return error.msg
    return None
