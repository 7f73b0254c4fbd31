"""Settles how a grammar's parser will mend errors, with its scanner in sight."""

import re
from dataclasses import replace

from lexyacc._code.code import Code
from lexyacc._text.diagnostics import Log
from pyacc._emit.reducers import declared_steps, steps_of
from pyacc._grammar.model import END, ERROR, Grammar
from pyacc._grammar.repair import Repair
from pyacc._repair.examples import cut_examples
from pyacc._repair.steering import find_ties
from pyacc._tables.lr.build import LR_METHODS
from pylex._door import Machine

# Among repairs that are equally good, the lightest is applied. A deletion weighs 2.
_BY_TEXT: dict[str | None, int] = {
    **dict.fromkeys(";)]},", 1),
    **dict.fromkeys("([{", 4),  # it would need closing
}
_ANY_TOKEN = 3
_STOPS_ACTIONS = 100
_AVOIDED = 10_000


def plan_repair(
    grammar: Grammar,
    machine: Machine | None,
    method: str,
    asked: bool,
    tree: bool,
    log: Log,
) -> Grammar:
    """The same grammar, with all of `declarations.repair` filled in."""
    settings = grammar.declarations.settings
    declared = settings.get("parse.repair")
    is_on = asked or bool(declared and declared.value == "true")
    repair = grammar.declarations.repair or Repair()
    if not (is_on or repair.examples):
        return _with(grammar, None)
    if method not in LR_METHODS or "glr-parser" in settings:
        what = "repair" if is_on else "%message"
        cause = declared or settings.get("glr-parser")
        span = (cause and cause.span) if is_on else repair.examples[0].span
        name = "glr" if "glr-parser" in settings else method
        message = f"{what} needs a deterministic LR parser, and the method is {name}"
        log.error(span or grammar.source.name, message)
        return _with(grammar, None)
    examples = cut_examples(grammar, repair.examples, machine, log)
    repair = replace(repair, is_on=is_on, examples=examples)
    if is_on:
        texts = {t: _text_of(grammar, t, machine) for t in grammar.terminals}
        repair = replace(repair, texts={t: text for t, text in texts.items() if text})
        repair = _with_horizon(grammar, repair, machine, tree, log)
    return _with(grammar, repair if is_on else Repair(examples=examples))


def _with(grammar: Grammar, repair: Repair | None) -> Grammar:
    return replace(grammar, declarations=replace(grammar.declarations, repair=repair))


def stops_actions(repair: Repair, inserted: int) -> bool:
    return inserted not in repair.texts and inserted not in repair.missing


def insertion_weights(grammar: Grammar, repair: Repair) -> dict[int, int]:
    """For each terminal that can be inserted."""
    used = {symbol for rule in grammar.rules for symbol in rule.rhs} - {END, ERROR}
    return {
        t: _BY_TEXT.get(repair.texts.get(t), _ANY_TOKEN)
        + _STOPS_ACTIONS * stops_actions(repair, t)
        + _AVOIDED * (t in repair.avoided)
        for t in grammar.terminals
        if t in used and grammar.symbols[t].types
    }


def _text_of(grammar: Grammar, terminal: int, machine: Machine | None) -> str | None:
    """A literal's text. An alias may be one, as in LE "<=", or only a name for users."""
    symbol = grammar.symbols[terminal]
    if terminal == END or not symbol.types:
        return None
    is_in_book = grammar.declarations.book_notation
    if symbol.name[0] in "'\"" or (is_in_book and machine is None):
        return symbol.types[0]
    alias = symbol.types[0] if is_in_book else symbol.alias
    if alias is None:
        return None
    if not any(map(str.isalnum, alias)):
        return alias
    return alias if machine and _is_keyword(symbol.name, alias, machine) else None


def _is_keyword(name: str, word: str, machine: Machine) -> bool:
    """Whether the scanner spells the word out, and gives the token for nothing else."""
    found = False
    for rule in machine.spec.rules:
        words = [part.strip('"()') for part in rule.span.text.lower().split("|")]
        found |= word.lower() in words
        action = None if word.lower() in words else rule.action
        if action and _mentions(action, name):
            return False
    return found or any(_is_key(code, word) for code in machine.spec.prologue)


def _mentions(code: Code, name: str) -> bool:
    return re.search(rf"\b{re.escape(name)}\b", code.text) is not None


def _is_key(code: Code, word: str) -> bool:
    """As in a table of keywords."""
    return any(f"{quote}{word}{quote}:" in code.text for quote in "'\"")


def _with_horizon(
    grammar: Grammar, repair: Repair, machine: Machine | None, tree: bool, log: Log
) -> Repair:
    declarations = grammar.declarations
    steps = [*steps_of(grammar), *declared_steps(grammar)]
    actions = [] if tree else [step.code for step in steps if step.code]
    module, scanning = [*declarations.prologue, declarations.epilogue], []
    module += declarations.imported.epilogues
    if machine:
        spec = machine.spec
        module += [*spec.prologue, spec.epilogue]
        scanning = [rule.action for rule in spec.rules]
        scanning += [rule.action for rule in spec.end_rules]
    tie, changes_extra, stops_early = find_ties(
        [*dict.fromkeys(actions)],
        [*filter(None, dict.fromkeys(scanning))],
        [*filter(None, module)],
    )
    if setting := declarations.settings.get("parse.repair.read-ahead"):
        reads_ahead = setting.value == "true"
        steers = not reads_ahead and (tie is None or tie.steers)
        return replace(repair, reads_ahead=reads_ahead, steers=steers)
    if tie is None:
        may_steer = changes_extra and machine is None
        return replace(repair, may_steer=may_steer, stops_early=stops_early)
    log.note(
        tie.span,
        f"{tie.name} ties the parser to the scanner, so a repair will not read ahead; "
        "%define parse.repair.read-ahead settles this either way",
    )
    return replace(repair, reads_ahead=False, steers=tie.steers)
