"""The conflicts that PLY only counts, explained by example as `pyacc` explains its own."""

from dataclasses import replace

from lexyacc._text.diagnostics import Note
from pyacc._explain.explain import explain_conflicts
from pyacc._explain.model import AddPrecedence, Dispute, Explanation, Inline, UseMethod
from pyacc._explain.wording import describe
from pyacc._grammar.model import Grammar
from pyacc._tables.lr.model import Conflict, LRTable, Row
from pyacc.ply._build.checks import barren_symbols
from pyacc.ply._build.places import Locator
from pyacc.ply._build.resolve import Actions
from pyacc.ply._build.rules import Rules


def explain(rules: Rules, actions: Actions, most: int | None) -> list[str]:
    """With `most`, only enough to tell that there are more than that many."""
    grammar = rules.grammar(Locator(rules))
    if barren_symbols(grammar):
        return []
    disputes = [Dispute(*clash) for clash in dict.fromkeys(actions.clashes)]
    if most:
        losers = sorted({dispute.loser for dispute in disputes})[: most + 1]
        disputes = [dispute for dispute in disputes if dispute.loser in losers]
    table = as_table(grammar, actions, rules.declared.method.lower())
    return [_worded(table, each) for each in explain_conflicts(table, disputes)]


def as_table(grammar: Grammar, actions: Actions, method: str) -> LRTable:
    automaton = actions.automaton
    rows, conflicts = [], []
    for state, moves in enumerate(actions.moves):
        others = sum(terminals for move, terminals in moves.items() if move != 0)
        reductions = tuple((-move, on) for move, on in moves.items() if move)
        shifts = actions.shifts[state] & ~others
        rows.append(Row(shifts, reductions, moves.get(None, 0), None, True))
    rivals: dict[tuple[int, int], set[int | None]] = {}
    for state, terminal, *both in actions.clashes:
        rivals.setdefault((state, terminal), set()).update(both)
    for (state, terminal), each in rivals.items():
        reducing = tuple(sorted(filter(None, each)))
        conflicts.append(Conflict(state, terminal, None in each, reducing))
    return LRTable(
        grammar,
        method,
        automaton.items,
        tuple(automaton.states),
        (*actions.lookaheads, ()),
        (*rows, Row(0, (), 0, 0, False)),
        tuple(conflicts),
        (),
        sum(conflict.shifts for conflict in conflicts),
        sum(len(conflict.rules) - 1 for conflict in conflicts),
    )


def _worded(table: LRTable, explanation: Explanation) -> str:
    diagnostic = describe(table, explanation)
    notes = diagnostic.notes
    if advice := _advice(table.grammar, explanation):
        notes = (*notes[:-1], Note(advice))
    # The logger says that it is a warning.
    text = str(replace(diagnostic, category=None, notes=notes))
    return text.replace(" warning:", "", 1)


def _advice(grammar: Grammar, explanation: Explanation) -> str | None:
    """In PLY's terms, where pyacc's would name a directive or a flag."""
    match explanation.fix:
        case UseMethod("ielr"):
            return "it is there only because LALR merges states; a .y file can use IELR"
        case UseMethod():
            return "method='LALR' has no such conflict"
        case Inline(symbols):
            names = " and ".join(map(grammar.name, symbols))
            return f"to settle it, write the alternatives of {names} where it is used"
        case AddPrecedence(lines, prec):
            edits = []
            for line in filter(lambda line: line.names, lines):
                entry = (line.associativity, *(n.strip("'") or n for n in line.names))
                place = "with" if line.place == "join" else line.place
                at = line.anchor and f"  # {place} line {line.anchor.span.line}"
                edits.append(f"  {entry!r},{at or ''}".replace("'precedence'", "'left'"))
            edits = ["add to `precedence`", *edits] * bool(edits)
            edits += [f"{'and ' * bool(edits)}end the rule with %prec {prec}"] * bool(prec)
            return "to settle it, " + "\n".join(edits)
    return None
