"""The test for LR(k), on the canonical sets of LR(k) items.

Algorithms 5.8 to 5.10 of Aho and Ullman, The Theory of Parsing, Translation, and
Compiling (1972). A state without a conflict in LALR(1) has none in LR(k), so only the
states that lead to one are made.
"""

from collections import deque

from lexyacc._base.record import record
from pyacc._grammar.sets_k import String, Strings, StringSets
from pyacc._tables.lr.model import LRTable, predecessors

_ItemSet = dict[int, Strings]  # each item, and its lookaheads


@record
class Clash:
    prefix: tuple[int, ...]  # a shortest one that leads to the state
    # Each lookahead that has several actions there: rules, and None for a shift.
    actions: dict[String, list[int | None]]


def lr_k_clash(lalr: LRTable, k: int) -> Clash | None:
    """The table must be that of a grammar with no precedence."""
    sets, wanted = StringSets(lalr.grammar, k), _leading_to_conflicts(lalr)
    first = dict.fromkeys(lalr.states[0].kernel, frozenset[String]({()}))
    pending: deque[tuple[int, _ItemSet, tuple[int, ...]]] = deque([(0, first, ())])
    seen = set()
    while pending:
        state, kernel, prefix = pending.popleft()
        items = _closure(lalr, sets, kernel)
        if actions := _contested(lalr, sets, items):
            return Clash(prefix, actions)
        kernels: dict[int, _ItemSet] = {}
        for item, lookaheads in items.items():
            kernels.setdefault(lalr.items.next_symbol[item], {})[item + 1] = lookaheads
        for symbol, target in lalr.states[state].transitions.items():
            key = frozenset(kernels[symbol].items())
            if target in wanted and key not in seen:
                seen.add(key)
                pending.append((target, kernels[symbol], (*prefix, symbol)))
    return None


def _leading_to_conflicts(lalr: LRTable) -> set[int]:
    before = predecessors(lalr.states)
    found = {conflict.state for conflict in lalr.conflicts}
    pending = [*found]
    while pending:
        new = set(before[pending.pop()]) - found
        found |= new
        pending += new
    return found


def _rest(lalr: LRTable, item: int) -> String:
    return lalr.grammar.rules[lalr.items.rule[item]].rhs[lalr.items.dot(item) :]


def _closure(lalr: LRTable, sets: StringSets, kernel: _ItemSet) -> _ItemSet:
    grammar, items = lalr.grammar, lalr.items
    follows: dict[int, Strings] = {}
    pending = deque(kernel.items())
    while pending:
        item, lookaheads = pending.popleft()
        symbol = items.next_symbol[item]
        sets.spend(1)
        if symbol >= grammar.terminal_count:
            known = follows.get(symbol, frozenset())
            after = sets.first_of(_rest(lalr, item)[1:])
            if new := sets.join(after, lookaheads) - known:
                sets.spend(len(known))
                follows[symbol] = known | new
                pending += [(items.first[n], new) for n in grammar.rules_of[symbol]]
    return kernel | {
        items.first[number]: lookaheads
        for symbol, lookaheads in follows.items()
        for number in grammar.rules_of[symbol]
    }


def _contested(
    lalr: LRTable, sets: StringSets, items: _ItemSet
) -> dict[String, list[int | None]]:
    actions: dict[String, list[int | None]] = {}
    for item in sorted(item for item in items if not _rest(lalr, item)):
        sets.spend(len(items[item]))
        for lookahead in items[item]:
            actions.setdefault(lookahead, []).append(lalr.items.rule[item])
    beginnings = {lookahead[:1] for lookahead in actions}
    shifted: set[String] = set()
    for item, lookaheads in items.items():
        if (rest := _rest(lalr, item)) and rest[:1] in beginnings:
            shifted |= sets.join(sets.first_of(rest), lookaheads)
    for lookahead in shifted.intersection(actions):
        actions[lookahead].insert(0, None)
    return {key: actions[key] for key in sorted(actions) if actions[key][1:]}
