"""The report that -v writes, laid out as Bison's .output file."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import groupby
from operator import or_

from lexyacc._base.bitset import bitset, members
from lexyacc._views.text import width
from pyacc._explain.unused import never_reduced
from pyacc._grammar.model import Grammar
from pyacc._tables.lr.model import LRTable, Resolution
from pyacc._tables.lr.resolve import rule_precedence

_Actions = list[tuple[str, str]]  # a symbol's name, and what is done on it


def states_report(table: LRTable) -> str:
    grammar = table.grammar
    resolutions: list[list[Resolution]] = [[] for _ in table.states]
    for resolution in table.resolutions:
        resolutions[resolution.state].append(resolution)
    sections = [
        *_warnings(table),
        _section("Grammar", *_rule_groups(grammar, range(len(grammar.rules)))),
        *_symbols(grammar),
        *(_state(table, number, each) for number, each in enumerate(resolutions)),
    ]
    return "\n\n\n".join(sections) + "\n"


def _section(heading: str, *paragraphs: list[str]) -> str:
    return "\n\n".join([heading, *("\n".join(lines) for lines in paragraphs if lines)])


def _warnings(table: LRTable) -> Iterator[str]:
    grammar = table.grammar
    used = {s for rule in grammar.rules for s in (*rule.rhs, rule.precedence_symbol)}
    if unused := [grammar.name(t) for t in grammar.terminals[2:] if t not in used]:
        yield _section("Terminals unused in grammar", [f"    {n}" for n in unused])
    if useless := never_reduced(table):
        heading = "Rules useless in parser due to conflicts"
        yield _section(heading, *_rule_groups(grammar, useless))
    counts: dict[int, Counter[str]] = {}
    for conflict in table.conflicts:
        count = counts.setdefault(conflict.state, Counter())
        count["shift/reduce"] += conflict.shifts
        count["reduce/reduce"] += len(conflict.rules) - 1
    if counts:
        yield "\n".join(
            f"State {state} conflicts: "
            + ", ".join(f"{n} {kind}" for kind, n in count.items() if n)
            for state, count in counts.items()
        )


def _rule_lines(grammar: Grammar, items: Iterable[tuple[int, int | None]]) -> list[str]:
    lines, previous = [], None
    for number, dot in items:
        lhs = grammar.rules[number].lhs
        text = grammar.rule_text(number, dot)
        if lhs == previous:
            head = grammar.rule_with_body(lhs, "•")[:-2]
            text = f"{' ' * (width(head) - 1)}|{text.removeprefix(head)}"
        lines.append(f"{number:5} {text}")
        previous = lhs
    return lines


def _rule_groups(grammar: Grammar, numbers: Iterable[int]) -> Iterator[list[str]]:
    for _, group in groupby(numbers, lambda number: grammar.rules[number].lhs):
        yield _rule_lines(grammar, [(number, None) for number in group])


def _symbols(grammar: Grammar) -> Iterator[str]:
    uses: list[dict[int, None]] = [{} for _ in grammar.symbols]
    for number, rule in enumerate(grammar.rules):
        for symbol in rule.rhs:
            uses[symbol][number] = None
    lines = [
        _numbers(f"    {grammar.name(t)} ({t})", uses[t]) for t in grammar.terminals
    ]
    yield _section("Terminals, with rules where they appear", lines)
    lines = []
    for symbol in grammar.nonterminals:
        lines.append(f"    {grammar.name(symbol)} ({symbol})")
        lines.append(_numbers("        on left:", grammar.rules_of[symbol]))
        lines += [_numbers("        on right:", uses[symbol])] if uses[symbol] else []
    yield _section("Nonterminals, with rules where they appear", lines)


def _numbers(label: str, numbers: Iterable[int]) -> str:
    return " ".join([label, *map(str, numbers)])


def _state(table: LRTable, number: int, resolutions: list[Resolution]) -> str:
    grammar, state, row = table.grammar, table.states[number], table.rows[number]
    kernel = [(table.items.rule[item], table.items.dot(item)) for item in state.kernel]
    shifts = [
        (
            grammar.name(terminal),
            f"shift, and go to state {state.transitions[terminal]}",
        )
        for terminal in members(row.shifts)
    ]
    errors = [(grammar.name(t), "error (nonassociative)") for t in members(row.errors)]
    gotos = [
        (grammar.name(symbol), f"go to state {state.transitions[symbol]}")
        for symbol in sorted(state.transitions)
        if not grammar.is_terminal(symbol)
    ]
    reductions = _reductions(table, number, resolutions)
    return _section(
        f"State {number}",
        _rule_lines(grammar, kernel),
        *map(_aligned, (shifts, errors, reductions, gotos)),
        [_resolution(grammar, resolution) for resolution in resolutions],
    )


def _aligned(actions: _Actions) -> list[str]:
    widths = [width(name) for name, _ in actions]
    longest = max(widths, default=0)
    return [
        f"    {name}{' ' * (longest - own)}  {action}"
        for (name, action), own in zip(actions, widths, strict=True)
    ]


def _reductions(table: LRTable, state: int, resolutions: list[Resolution]) -> _Actions:
    """A reduction that lost a conflict is in brackets, under the one that won."""
    grammar, row = table.grammar, table.rows[state]
    won = dict(row.reductions)
    lost = {}
    rules = table.states[state].reductions
    for rule, terminals in zip(rules, table.lookaheads[state], strict=False):
        settled = bitset(
            r.terminal for r in resolutions if r.rule == rule and r.outcome != "reduce"
        )
        lost[rule] = terminals & ~settled & ~won.get(rule, 0)
    if row.default in won:
        won[row.default] &= reduce(or_, lost.values())
    cells = [(t, False, rule) for rule, on in won.items() for t in members(on)]
    cells += [(t, True, rule) for rule, on in lost.items() for t in members(on)]
    actions = []
    for terminal, is_lost, rule in sorted(cells):
        action = reduction_text(grammar, rule)
        actions.append((grammar.name(terminal), f"[{action}]" if is_lost else action))
    if row.default is not None:
        actions.append(("$default", reduction_text(grammar, row.default)))
    return actions


def reduction_text(grammar: Grammar, rule: int) -> str:
    lhs = grammar.rules[rule].lhs
    if lhs == grammar.accept:
        return "accept"
    return f"reduce using rule {rule} ({grammar.name(lhs)})"


def _resolution(grammar: Grammar, resolution: Resolution) -> str:
    token = grammar.name(resolution.terminal)
    own = grammar.name(grammar.rules[resolution.rule].precedence_symbol or 0)
    first = rule_precedence(grammar, resolution.rule)
    second = grammar.symbols[resolution.terminal].precedence
    if first and second and first.level == second.level:
        reason = f"%{second.associativity} {token}"
    else:
        reason = (
            f"{own} < {token}" if resolution.outcome == "shift" else f"{token} < {own}"
        )
    outcome = "an error" if resolution.outcome == "error" else resolution.outcome
    return (
        f"    Conflict between rule {resolution.rule} and token {token}"
        f" resolved as {outcome} ({reason})."
    )
