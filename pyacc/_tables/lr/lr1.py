"""The canonical LR(1) automaton (Knuth, 1965), made by splitting LR(0) states.

A state is an LR(0) state, its core, with a set of lookaheads for each kernel item.
"""

from collections.abc import Sequence

from lexyacc._base.record import record
from pyacc._grammar.model import Grammar
from pyacc._tables.lr.closure import Flows, Inflow
from pyacc._tables.lr.limit import SizeLimit
from pyacc._tables.lr.model import Items, State


@record(slots=True)
class _Plan:
    """How lookaheads leave a core. Many items share an inflow, so each is kept once."""

    inflows: list[Inflow]
    moves: list[tuple[int, int, list[int]]]  # symbol, core, an inflow for each item


def _plan(core: State, cores: Sequence[State], items: Items, flows: Flows) -> _Plan:
    flow = flows.of(core.kernel)
    numbers: dict[Inflow, int] = {}
    moves = []
    for symbol in dict.fromkeys(items.next_symbol[item] for item in flow):
        if symbol >= 0:
            target = core.transitions[symbol]
            sources = [flow[item - 1] for item in cores[target].kernel]
            inflows = [numbers.setdefault(source, len(numbers)) for source in sources]
            moves.append((symbol, target, inflows))
    return _Plan(list(numbers), moves)


def lr1_states(
    grammar: Grammar, items: Items, cores: Sequence[State], limit: SizeLimit
) -> list[State]:
    flows = Flows(grammar, items)
    plans: dict[int, _Plan] = {}
    keys = [(0, (0,) * len(cores[0].kernel))]
    numbers = {keys[0]: 0}
    states = []
    for core, lookaheads in keys:
        if core not in plans:
            plans[core] = _plan(cores[core], cores, items, flows)
        outflows = [inflow.given(lookaheads) for inflow in plans[core].inflows]
        transitions = {}
        for symbol, target, sources in plans[core].moves:
            key = (target, tuple([outflows[source] for source in sources]))
            transitions[symbol] = number = numbers.setdefault(key, len(keys))
            if number == len(keys):
                keys.append(key)
        states.append(State(cores[core].kernel, transitions, cores[core].reductions))
        limit.check(len(keys), len(lookaheads) + len(transitions))
    return states
