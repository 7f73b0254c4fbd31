"""The relations of Wirth and Weber (1966), and Floyd's (1963) between operators.

As in Aho and Ullman, "The Theory of Parsing" (1972), section 5.3, only a terminal can
stand to the right of >. Each relation keeps the places that cause it, for messages.
"""

from collections.abc import Iterator
from itertools import pairwise

from lexyacc._base.bitset import bitset, members
from pyacc._grammar.digraph import propagate
from pyacc._grammar.model import END
from pyacc._tables.precedence.model import OPERATOR, Cause, PrecedenceTable

# A relation, the bit sets of the rows and columns where it holds, and why.
Block = tuple[str, int, int, Cause]


def edge_symbols(table: PrecedenceTable, side: int) -> tuple[int, ...]:
    """Leftmost symbols or leading terminals if `side` is 1; the other end's if -1."""
    size = len(table.grammar.symbols) + len(table.prefix_uses)
    edges: list[list[int]] = [[] for _ in range(size)]
    own = [0] * size
    for handle in table.handles:
        outermost = handle.rhs[::side][:2]
        edges[handle.lhs] += outermost[:1]
        if table.method == OPERATOR:
            outermost = tuple(filter(table.is_terminal, outermost))
        own[handle.lhs] |= bitset(outermost[:1])
    return tuple(propagate(edges, own))


def find_blocks(table: PrecedenceTable) -> list[Block]:
    relate = _between_operators if table.method == OPERATOR else _between_symbols
    blocks = []
    for number, handle in enumerate(table.handles):
        is_whole = handle.lhs == table.grammar.accept
        for relation, rows, columns, position in relate(table, handle.rhs, is_whole):
            blocks.append((relation, rows, columns, Cause(number, position)))
    return blocks


def _between_symbols(
    table: PrecedenceTable, rhs: tuple[int, ...], is_whole: bool
) -> Iterator[tuple[str, int, int, int]]:
    if is_whole:
        for start in rhs:
            yield "<", 1 << END, table.leftmost[start], 0
            yield ">", table.rightmost[start], 1 << END, 0
        return
    terminals = (1 << table.grammar.terminal_count) - 1
    for position, (left, right) in enumerate(pairwise(rhs)):
        yield "=", 1 << left, 1 << right, position
        yield "<", 1 << left, table.leftmost[right], position
        beginnings = (table.leftmost[right] | 1 << right) & terminals
        yield ">", table.rightmost[left], beginnings, position


def _between_operators(
    table: PrecedenceTable, rhs: tuple[int, ...], is_whole: bool
) -> Iterator[tuple[str, int, int, int]]:
    if is_whole:
        yield from _between_symbols(table, rhs, is_whole)
        return
    for position, (left, right) in enumerate(pairwise(rhs)):
        if not table.is_terminal(left):
            if table.is_terminal(right):
                yield ">", table.rightmost[left], 1 << right, position
            continue
        yield "<", 1 << left, table.leftmost[right], position
        for partner in filter(table.is_terminal, rhs[position + 1 : position + 3]):
            yield "=", 1 << left, 1 << partner, position
            break


def fill_matrix(blocks: list[Block]) -> dict[tuple[int, int], str]:
    matrix: dict[tuple[int, int], str] = {}
    for wanted in "<=>":
        by_rows: dict[int, int] = {}
        for relation, rows, columns, _ in blocks:
            if relation == wanted:
                by_rows[rows] = by_rows.get(rows, 0) | columns
        by_row: dict[int, int] = {}
        for rows, columns in by_rows.items():
            for row in members(rows):
                by_row[row] = by_row.get(row, 0) | columns
        for row, columns in by_row.items():
            for column in members(columns):
                matrix[row, column] = matrix.get((row, column), "") + wanted
    return matrix


def causes(blocks: list[Block], wanted: str, row: int, column: int) -> Iterator[Cause]:
    for relation, rows, columns, cause in blocks:
        if relation == wanted and rows >> row & 1 and columns >> column & 1:
            yield cause
