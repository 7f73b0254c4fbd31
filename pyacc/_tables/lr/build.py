"""From a grammar to its LR table: states, lookaheads, resolution, numbering."""

from collections.abc import Sequence

from lexyacc._base.bitset import bitset, members
from lexyacc._text.diagnostics import Log
from pyacc._grammar.model import Grammar
from pyacc._grammar.sets import compute_sets
from pyacc._tables.lr.lalr import Moves, lalr_lookaheads, split_moves
from pyacc._tables.lr.limit import MAX_STATES, SizeLimit
from pyacc._tables.lr.lr0 import lr0_states, number_items
from pyacc._tables.lr.model import Items, LRTable, Row, State
from pyacc._tables.lr.resolve import Settled, settle

LR_METHODS = ("lr0", "slr", "lalr", "ielr", "lr1")


def build_lr(
    grammar: Grammar,
    method: str,
    log: Log,
    *,
    max_states: int | None = None,
    default_reductions: str | None = None,
) -> LRTable:
    """`default_reductions="accepting"` gives a textbook's table, every cell explicit."""
    defaults = (
        default_reductions
        or _setting(grammar, "lr.default-reduction")
        or ("accepting" if method == "lr1" else "most")
    )
    items = number_items(grammar)
    states = _automaton(grammar, items, method, log, max_states or MAX_STATES)
    moves = split_moves(grammar, states)
    wanted = [
        _needs_lookaheads(grammar, state, shifts, defaults)
        for state, shifts in zip(states, moves.shifts, strict=True)
    ]
    lookaheads = _lookaheads(grammar, method, states, moves, wanted)
    settled = {
        number: settle(grammar, moves.shifts[number], states[number].reductions, sets)
        for number, sets in enumerate(lookaheads)
        if sets
    }
    kept: Sequence[int] = range(len(states))
    if _setting(grammar, "lr.keep-unreachable-state") in (None, "false"):
        kept = _reachable(states, moves, settled)
    order = sorted(kept, key=lambda number: _accepts(grammar, states[number]))
    contested = [(new, settled[old]) for new, old in enumerate(order) if old in settled]
    conflicts = [c for state, actions in contested for c in actions.conflicts(state)]
    return LRTable(
        grammar,
        method,
        items,
        states=_renumber(states, order),
        lookaheads=tuple(lookaheads[number] for number in order),
        rows=tuple(
            (
                settled[number].row(may_default=defaults == "most")
                if number in settled
                else _plain_row(states[number], moves.shifts[number])
            )
            for number in order
        ),
        conflicts=tuple(conflicts),
        resolutions=tuple(
            each for state, actions in contested for each in actions.resolutions(state)
        ),
        shift_reduce=sum(conflict.shifts for conflict in conflicts),
        reduce_reduce=sum(len(conflict.rules) - 1 for conflict in conflicts),
    )


def _setting(grammar: Grammar, name: str) -> str | None:
    setting = grammar.declarations.settings.get(name)
    return setting.value if setting else None


def _automaton(
    grammar: Grammar, items: Items, method: str, log: Log, max_states: int
) -> list[State]:
    def limit() -> SizeLimit:
        return SizeLimit(grammar.source.name, method, log, max_states)

    states = lr0_states(grammar, items, limit())
    if method == "lr1":
        from pyacc._tables.lr.lr1 import lr1_states

        return lr1_states(grammar, items, states, limit())
    if method == "ielr":
        from pyacc._tables.lr.ielr import ielr_states

        return ielr_states(grammar, items, states, limit())
    return states


def _accepts(grammar: Grammar, state: State) -> bool:
    return bool(state.reductions) and state.reductions[0] < len(grammar.starts)


def _needs_lookaheads(
    grammar: Grammar, state: State, shifts: int, defaults: str
) -> bool:
    if len(state.reductions) != 1:
        return bool(state.reductions)
    return bool(shifts) or (defaults == "accepting" and not _accepts(grammar, state))


def _lookaheads(
    grammar: Grammar, method: str, states: list[State], moves: Moves, wanted: list[bool]
) -> list[tuple[int, ...]]:
    if method == "slr":
        follow = compute_sets(grammar).follow
    elif method == "lr0":
        follow = (_terminals_in_use(grammar),) * len(grammar.symbols)
    else:
        # Once states are split, these are the IELR or canonical lookaheads.
        return lalr_lookaheads(grammar, states, moves, wanted)
    return [
        tuple(follow[grammar.rules[rule].lhs] for rule in state.reductions if want)
        for state, want in zip(states, wanted, strict=True)
    ]


def _terminals_in_use(grammar: Grammar) -> int:
    selectors = {start.selector for start in grammar.starts}
    used = {symbol for rule in grammar.rules for symbol in rule.rhs} - selectors
    return bitset(filter(grammar.is_terminal, used))


def _plain_row(state: State, shifts: int) -> Row:
    default = state.reductions[0] if state.reductions else None
    return Row(shifts, (), 0, default, reads_ahead=bool(shifts))


def _reachable(
    states: list[State], moves: Moves, settled: dict[int, Settled]
) -> list[int]:
    """The states that are left once precedence has taken some shifts away."""
    seen = {0}
    pending = [0]
    while pending:
        number = pending.pop()
        transitions = states[number].transitions
        targets = set(transitions.values())
        if number in settled:
            lost = members(moves.shifts[number] & ~settled[number].shifts)
            targets.difference_update([transitions[terminal] for terminal in lost])
        targets -= seen
        seen |= targets
        pending += targets
    return sorted(seen)


def _renumber(states: list[State], order: list[int]) -> tuple[State, ...]:
    numbers = [-1] * len(states)
    for new, old in enumerate(order):
        numbers[old] = new
    return tuple(
        State(
            state.kernel,
            {
                symbol: numbers[target]
                for symbol, target in state.transitions.items()
                if numbers[target] >= 0
            },
            state.reductions,
        )
        for state in map(states.__getitem__, order)
    )
