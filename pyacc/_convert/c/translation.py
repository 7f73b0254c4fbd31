"""Translates all the code of a lab, again and again until nothing more is learnt of it."""

from dataclasses import dataclass, field, replace

from lexyacc._text.source import Source, Span
from pyacc._convert.c.code import entry, semantics
from pyacc._convert.c.code.body import Match, Rule, marked
from pyacc._convert.c.code.toplevel import TopLevel
from pyacc._convert.c.model.facts import Facts
from pyacc._convert.c.model.program import Lab, Problem, Program, Token, Unit
from pyacc._convert.c.model.types import Refusal
from pyacc._convert.c.reading.syntax import Piece
from pyacc._convert.c.reading.words import Word
from pyacc._convert.c.sources import File, Sources
from pyacc._convert.c.specs.grammar import Grammar, token_types

_PATIENCE = 12


@dataclass
class Task:
    sources: Sources
    lab: Lab
    main: Source  # the spec that is run
    grammar: Grammar | None
    owners: dict[Span, Rule | Match]  # of the actions
    is_single_call: bool  # %option main


@dataclass
class Translation:
    program: Program
    units: dict[File, Unit]
    returned: set[str]  # the characters that the scanner may give as tokens
    lines: dict[Span, list[str]] = field(default_factory=dict)
    ending: list[str] = field(default_factory=list)  # yyerror, if one is needed
    script: list[str] = field(default_factory=list)


def translate(task: Task) -> Translation:
    facts = Facts()
    if grammar := task.grammar:
        rules = [rule for rule, _ in grammar.rules]
        semantics.start_grammar(facts, rules, list(map(repr, grammar.characters)))
        for rule, action in grammar.rules:
            if action is None:
                semantics.hand_on(facts, rule)
        facts.learn()
    translation, passes = _once(task, facts), 1
    while facts.learn():
        passes += 1
        if passes == _PATIENCE:  # each pass follows a chain of copies only one step
            facts.add("every integer", "wide")
        translation = _once(task, facts)
    return translation


def _once(task: Task, facts: Facts) -> Translation:
    sources, grammar, lab = task.sources, task.grammar, task.lab
    returned = {fact[1] for fact in facts.about("returned") if isinstance(fact, tuple)}
    if grammar:
        types, numbers = token_types(grammar, returned), grammar.token_numbers()
        lab = replace(lab, tokens={n: Token(numbers[n], types[n]) for n in types})
    top = TopLevel(Program(lab, facts))
    result = Translation(top.program, _declare(task, top), returned)
    for span, stretch in sources.stretches.items():
        unit = result.units[sources.files[span.source]]
        lines = result.lines[span] = []
        for place, reason in stretch.leftovers:
            top.program.problems.append(Problem(place, reason))
            lines += marked(reason, place.text)
        if owner := task.owners.get(span):
            lines += [
                line
                for piece in stretch.pieces
                for line in top.action(unit, piece, owner)
            ]
            continue
        for piece in stretch.pieces:
            lines += top.translate(unit, piece)
    _finish(task, top, result)
    return result


def _declare(task: Task, top: TopLevel) -> dict[File, Unit]:
    units: dict[File, Unit] = {}
    for file in dict.fromkeys(task.sources.files.values()):
        unit = Unit(file.preprocessor.headers)
        first = next(iter(units.values()), unit)  # the grammar's
        if task.sources.shares_value_type:
            unit.value_type = first.value_type
        units[file] = unit
        for piece in (piece for each in file.declaring for piece in each.pieces):
            top.declare(unit, piece)
        if unit.value_type == first.value_type:
            unit.value_type = first.value_type  # so that its pointers are the same
    return units


def _finish(task: Task, top: TopLevel, result: Translation) -> None:
    source, grammar, problems = task.main, task.grammar, top.program.problems
    place = source.span(grammar.rules_mark if grammar else 0)
    unit = result.units[task.sources.files[source]]
    body = top.body(unit, Piece([Word("", place)]))
    if grammar and not task.lab.has_scanner and body.meaning("yylex") is False:
        reason = "this grammar defines no yylex"
        problems.append(Problem(place, reason, "give its .l file too"))
    if grammar and body.meaning("main") is False:
        reason = "the lab has no main, so it gets liby's, which calls yyparse"
        problems.append(
            Problem(place, reason, "if a .c file has it, give that too", False)
        )
    if grammar and grammar.is_verbose and entry.reads_message(body):
        reason = "Bison's verbose messages are not converted: yyerror is given pyacc's"
        problems.append(Problem(grammar.is_verbose, reason))
        result.ending += marked(reason, grammar.is_verbose.text)
    try:
        result.ending += entry.error_handler(body) if grammar else []
        result.script = entry.script(body, task.is_single_call)
    except Refusal as refusal:
        problems.append(Problem(place, f"main or yyerror: {refusal.reason}"))
        result.ending += marked(refusal.reason, "")
