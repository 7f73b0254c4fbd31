"""The automaton of viable prefixes (Knuth, 1965) that watches over a precedence parser.

Operator precedence never reduces by a chain rule on its own account. There a
nonterminal advances the items of every nonterminal that chain rules can make of it,
and those rules are reduced as soon as the next terminal shows which are meant.
"""

from collections.abc import Iterable, Sequence

from lexyacc._text.diagnostics import Log, Note
from pyacc._tables.lr.limit import SizeLimit
from pyacc._tables.precedence.model import (
    OPERATOR,
    Handle,
    PrecedenceTable,
    Prefix,
    Preparation,
)
from pyacc._tables.reasons import Reason

Item = tuple[int, int]  # a handle and a dot
Kernel = tuple[
    int, tuple[Item, ...]
]  # the symbol on top, and the items that it advanced


def build_prefixes(
    table: PrecedenceTable, log: Log, max_states: int
) -> tuple[tuple[Prefix, ...], list[Reason]]:
    builder = _Builder(table)
    limit = SizeLimit(table.grammar.source.name, table.method, log, max_states)
    prefixes = []
    for kernel in builder.kernels:
        items = builder.closure(kernel[1])
        prefixes.append(builder.prefix(kernel, items))
        limit.check(len(builder.kernels), len(items))
    return tuple(prefixes), [
        _undecided(table, rule) for rule in sorted(builder.undecided)
    ]


class _Builder:
    def __init__(self, table: PrecedenceTable) -> None:
        self.table = table
        self.handles = table.handles
        self.handles_of: dict[int, list[int]] = {}
        for number, handle in enumerate(table.handles):
            self.handles_of.setdefault(handle.lhs, []).append(number)
        self.stand_ins: dict[int, list[int]] = {}
        for wanted, found in table.chains:
            self.stand_ins.setdefault(wanted, []).append(found)
        self.kernels: list[Kernel] = [
            (0, tuple((n, 0) for n, h in enumerate(self.handles) if h.rule == start))
            for start in range(len(table.grammar.starts))
        ]
        self.numbers: dict[Kernel, int] = {}
        self.undecided: set[int] = set()  # mid-rule actions

    def closure(self, kernel: Iterable[Item]) -> list[Item]:
        items = list(kernel)
        predicted: set[int] = set()
        for number, dot in items:
            for symbol in self.handles[number].rhs[dot : dot + 1]:
                if symbol not in predicted:
                    predicted.add(symbol)
                    items += [(n, 0) for n in self.handles_of.get(symbol, ())]
        skipped = [n for n, _ in items if self._is_skipped(self.handles[n])]
        self.undecided.update(*(a for n in skipped for a in self.handles[n].actions))
        return [item for item in items if not self._is_skipped(self.handles[item[0]])]

    def _is_skipped(self, handle: Handle) -> bool:
        table = self.table
        is_inner = handle.lhs != table.grammar.accept
        return table.method == OPERATOR and is_inner and table.is_chain(handle)

    def prefix(self, kernel: Kernel, items: list[Item]) -> Prefix:
        top, core = kernel
        pending = {item: self.handles[item[0]].actions[item[1]] for item in items}
        on_entry = None
        if len({pending[item] for item in core}) == 1 and pending[core[0]]:
            on_entry = self._prepare(top, core, pending[core[0]])
            top = on_entry.symbol
            pending.update(dict.fromkeys(core, ()))
        moves: dict[int, list[Item]] = {}
        complete = []
        for number, dot in items:
            ahead = self.handles[number].rhs[dot : dot + 1]
            if not ahead:
                complete.append(number)
            if not ahead or not self.table.is_terminal(ahead[0]):
                self.undecided.update(pending[number, dot])
            for wanted in ahead:
                for symbol in self.stand_ins.get(wanted, ahead):
                    moves.setdefault(symbol, []).append((number, dot))
        before = {}
        for terminal in filter(self.table.is_terminal, moves):
            actions = {pending[item] for item in moves[terminal]}
            if len(actions) > 1:
                self.undecided.update(*actions)
            preparation = self._prepare(top, moves[terminal], min(actions))
            if preparation != Preparation(top, ()):
                before[terminal] = preparation
        transitions = {s: self._number(s, moved) for s, moved in sorted(moves.items())}
        return Prefix(top, transitions, tuple(complete), on_entry, before)

    def _number(self, symbol: int, moved: list[Item]) -> int:
        kernel = symbol, tuple(sorted((number, dot + 1) for number, dot in moved))
        if kernel not in self.numbers:
            self.numbers[kernel] = len(self.kernels)
            self.kernels.append(kernel)
        return self.numbers[kernel]

    def _prepare(
        self, top: int, items: Sequence[Item], actions: tuple[int, ...]
    ) -> Preparation:
        """Go as far up the chain rules as all `items` agree, then run `actions`."""
        if self.table.method != OPERATOR or self.table.is_terminal(top):
            return Preparation(top, actions)
        wanted = {self.handles[number].rhs[dot - 1] for number, dot in items}
        agreed = max(
            (
                symbol
                for symbol in self.stand_ins[min(wanted)]
                if (symbol, top) in self.table.chains
                and all((goal, symbol) in self.table.chains for goal in wanted)
            ),
            key=lambda symbol: len(self.table.chains[symbol, top]),
        )
        return Preparation(agreed, actions)


def _undecided(table: PrecedenceTable, rule: int) -> Reason:
    action = table.grammar.rules[rule]
    return Reason(
        action.span,
        "when this mid-rule action is due, the parser cannot yet know which rule it is in",
        action.lhs,
        fix=Note("move the action further right, past what tells the rules apart"),
    )
