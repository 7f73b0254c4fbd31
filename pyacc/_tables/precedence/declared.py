"""Let %left and its kin settle the crowded cells of an operator precedence matrix.

One cell serves every place where two operators meet. It is settled only if yacc would
see a conflict at each of them, and settle all alike: else sentences would be lost.
"""

from pyacc._grammar.sets import compute_sets
from pyacc._tables.declared import only_ends, verdict
from pyacc._tables.precedence.model import Handle, PrecedenceTable
from pyacc._tables.precedence.relations import Block, causes


def settle_matrix(
    table: PrecedenceTable, blocks: list[Block]
) -> dict[tuple[int, int], str]:
    matrix = dict(table.matrix)
    cells = _Cells(table, blocks)
    for (row, column), relations in table.matrix.items():
        if relations in ("<>", "=>") and _has_precedence(table, column):
            matrix[row, column] = cells.settle(row, column, relations[0])
    return {cell: relations for cell, relations in matrix.items() if relations}


def _has_precedence(table: PrecedenceTable, symbol: int) -> bool:
    return table.grammar.symbols[table.terminal_of(symbol)].precedence is not None


class _Cells:
    def __init__(self, table: PrecedenceTable, blocks: list[Block]) -> None:
        self.table = table
        self.blocks = blocks
        self.sets = compute_sets(table.grammar)
        self.ending_with: dict[int, list[Handle]] = {}
        for handle in table.handles:
            for terminal in [*filter(table.is_terminal, handle.rhs)][-1:]:
                self.ending_with.setdefault(terminal, []).append(handle)

    def settle(self, row: int, column: int, shift: str) -> str:
        table = self.table
        complete = [
            handle
            for handle in self.ending_with[row]
            if self.sets.follow[handle.lhs] >> column & 1
        ]
        shifting = [
            (table.handles[cause.handle], cause.position)
            for cause in causes(self.blocks, shift, row, column)
        ]
        outcomes = {verdict(table.grammar, h.rule, column) for h in complete}
        if outcomes == {"shift"}:
            if all(self._can_go_on(handle, column, shifting) for handle in complete):
                return shift
        elif all(h in complete and self._can_end(h, at, column) for h, at in shifting):
            if outcomes == {"reduce"}:
                return ">"
            if outcomes == {"error"} and all(h.rhs[-1] != row for h in complete):
                return ""
        return shift + ">"

    def _can_end(self, handle: Handle, position: int, column: int) -> bool:
        """Can `column` come after the operator at `position` only as `handle` is whole?"""
        operand = handle.rhs[-1]
        if position != len(handle.rhs) - 2 or self.table.is_terminal(operand):
            return False
        if not only_ends(self.table.grammar, handle.lhs, operand):
            return False
        is_split = column in self.table.prefix_uses
        return is_split or not self.sets.first[operand] >> column & 1

    def _can_go_on(
        self, complete: Handle, column: int, shifting: list[tuple[Handle, int]]
    ) -> bool:
        """Does a parser that has all of `complete` have the choice to shift?"""
        size = len(complete.rhs)
        return any(
            (handle is complete and position == size - 2)
            or (handle.lhs, handle.rhs[: size + 1])
            == (complete.lhs, (*complete.rhs, column))
            for handle, position in shifting
        )
