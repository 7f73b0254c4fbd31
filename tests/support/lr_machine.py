"""The plainest reading of an LR table, to check what is said about it."""

from dataclasses import dataclass

from pyacc._grammar.model import END


@dataclass
class Run:
    outcome: str  # accepted, rejected or endless
    position: int
    rules: list
    cells: set  # each (position, state) that was on top of the stack


def terminals_of(grammar, letters):
    numbers = {grammar.name(t): t for t in grammar.terminals}
    return [numbers[f"'{letter}'"] for letter in letters]


def run_table(table, terminals):
    """Without recovery: `error` is a token like any other."""
    stack, run = [0], Run("endless", 0, [], set())
    for _ in range(3000):
        run.cells.add((run.position, stack[-1]))
        symbol = terminals[run.position] if run.position < len(terminals) else END
        row = table.rows[stack[-1]]
        if row.shifts >> symbol & 1:
            run.position += 1
        else:
            rule = next(
                (r for r, on in row.reductions if on >> symbol & 1), row.default
            )
            if rule is None or row.errors >> symbol & 1:
                run.outcome = "rejected"
                break
            if rule < len(table.grammar.starts):
                run.outcome = "accepted"
                break
            run.rules.append(rule)
            symbol = table.grammar.rules[rule].lhs
            del stack[len(stack) - len(table.grammar.rules[rule].rhs) :]
        stack.append(table.states[stack[-1]].transitions[symbol])
    return run
