"""Fixes put into words."""

from itertools import groupby

from lexyacc._text.spelling import join_words
from pyacc._explain.drawing import words
from pyacc._explain.model import (
    AddPrecedence,
    Explanation,
    Inline,
    PrecedenceLine,
    UseMethod,
)
from pyacc._grammar.glr import is_glr
from pyacc._grammar.model import Grammar
from pyacc._grammar.places import line_words
from pyacc._tables.lr.model import LRTable

_UNDECIDED = (
    "no sentence with two trees was found, so the parser may need to see further"
)


def advice(table: LRTable, explanation: Explanation) -> list[str]:
    """The last is the one to try first."""
    if is_glr(table.grammar):
        return _for_glr(table, explanation)
    if explanation.ambiguous or isinstance(explanation.fix, UseMethod):
        return [_edits(table, explanation)]
    how = "--method glr" if table.grammar.declarations.book_notation else "%glr-parser"
    glr = f"with {how}, a GLR parser would follow both ways until later tokens decide"
    return [glr, _edits(table, explanation)]


def _for_glr(table: LRTable, explanation: Explanation) -> list[str]:
    notes = ["no sentence with two trees was found, so later tokens may always decide"]
    if explanation.ambiguous:
        notes = [
            "such input raises AmbiguityError, "
            "unless the rules where its trees part have %dprec or %merge",
            *([_edits(table, explanation)] if explanation.fix else []),
        ]
    counts = {"%expect": table.shift_reduce, "%expect-rr": table.reduce_reduce}
    expect = join_words(f"{name} {count}" for name, count in counts.items() if count)
    if not table.grammar.declarations.book_notation:
        notes.append(f"to accept the conflicts as they are, write {expect}")
    return notes


def _edits(table: LRTable, explanation: Explanation) -> str:
    grammar, fix = table.grammar, explanation.fix
    if isinstance(fix, UseMethod):
        cause = "merges states" if table.method == "lalr" else "guesses at lookaheads"
        return (
            f"--method {fix.method} has no such conflict: "
            f"it is there only because {table.method} {cause}"
        )
    if isinstance(fix, Inline):
        edits = join_words(_inlining(grammar, symbol) for symbol in fix.symbols)
        if fix.then:
            more = _precedence_edits(grammar, explanation, fix.then)
            return f"to give each operator its own precedence, {edits},\nand {more}"
        if explanation.ambiguous:
            return f"to let the precedence of each operator settle it, {edits}"
        return f"to put the choice off until more has been read, {edits}"
    if isinstance(fix, AddPrecedence):
        edits = _precedence_edits(grammar, explanation, fix)
        if explanation.ambiguous:
            return f"to settle it, {edits}"
        return f"{_UNDECIDED};\nto settle it and give up one of these readings, {edits}"
    if explanation.ambiguous:
        return (
            "precedence cannot settle it: change the rules so that only one tree fits"
        )
    return f"{_UNDECIDED}:\nlet the rules share their beginning, and part where the input does"


def _inlining(grammar: Grammar, symbol: int) -> str:
    helper, name = grammar.symbols[symbol].helper, grammar.name(symbol)
    rules = [grammar.rules[number] for number in grammar.rules_of[symbol]]
    if helper == "midrule":
        return f"move the action on {line_words(grammar, rules[0].span)} to the end of its rule"
    if any(symbol in rule.rhs for rule in rules):
        return f"make {name} non-empty, and write each rule with it and without it"
    if not (helper or grammar.declarations.book_notation):
        return f"write %inline before the rules of {name}"
    forms = [f"with {words(grammar, r.rhs)}" if r.rhs else "without it" for r in rules]
    return f"write each rule that has {name} {join_words(f'once {f}' for f in forms)}"


def _precedence_edits(
    grammar: Grammar, explanation: Explanation, fix: AddPrecedence
) -> str:
    edits = [
        "\n  ".join([place, *(_declaration(line) for line in lines if line.names)])
        for place, lines in groupby(fix.lines, lambda line: _placement(grammar, line))
    ]
    if fix.prec:
        line = line_words(grammar, grammar.rules[explanation.disputes[0].loser].span)
        edits.append(f"add to the rule on {line}\n  %prec {fix.prec}")
    return "\nand ".join(edits)


def _placement(grammar: Grammar, line: PrecedenceLine) -> str:
    if line.anchor is None:
        return "add before the rules"
    at = line_words(grammar, line.anchor.span)
    if line.place == "replace":
        return f"change %precedence on {at} to %left or %right"
    return f"extend {at} with" if line.place == "join" else f"add {line.place} {at}"


def _declaration(line: PrecedenceLine) -> str:
    names = " ".join(line.names)
    return names if line.place == "join" else f"%{line.associativity} {names}"
