"""The conditions that a grammar must meet for each precedence method."""

from collections.abc import Iterator
from itertools import combinations, islice, pairwise

from lexyacc._text.diagnostics import Note
from lexyacc._text.spelling import join_words
from pyacc._tables.precedence.model import (
    OPERATOR,
    SIMPLE,
    WEAK,
    Cause,
    Chain,
    Handle,
    PrecedenceTable,
)
from pyacc._tables.precedence.relations import Block, causes
from pyacc._tables.reasons import MAX_REASONS_SHOWN, Reason, as_written, rule_note

_USE_LR = Note("--method lalr has no such condition")


def _blame(
    table: PrecedenceTable,
    handle: Handle,
    message: str,
    *notes: Note,
    fix: Note = _USE_LR,
) -> Reason:
    span = table.grammar.rules[handle.rule].span
    return Reason(span, message, handle.lhs, notes, fix)


def _text(table: PrecedenceTable, handle: Handle) -> str:
    return as_written(table.grammar, handle.rule)


def _inner(table: PrecedenceTable) -> list[Handle]:
    return [handle for handle in table.handles if handle.lhs != table.grammar.accept]


def _first_few(reasons: Iterator[Reason]) -> Iterator[Reason]:
    """A large grammar has millions of faults of one kind."""
    return islice(reasons, MAX_REASONS_SHOWN + 1)


def violations(table: PrecedenceTable, blocks: list[Block]) -> Iterator[Reason]:
    if table.method == OPERATOR:
        adjacent = list(_first_few(_adjacent_nonterminals(table)))
        yield from adjacent
        if adjacent:
            return  # Floyd's relations mean nothing then
        yield from _first_few(_doubtful_prefix_uses(table))
    yield from _first_few(_crowded_cells(table, blocks))
    yield from _first_few(_same_handles(table))
    if table.method == WEAK:
        yield from _first_few(_doubtful_suffixes(table))


def _adjacent_nonterminals(table: PrecedenceTable) -> Iterator[Reason]:
    for handle in table.handles:
        for pair in pairwise(handle.rhs):
            if not any(map(table.is_terminal, pair)):
                names = join_words(map(table.name, pair))
                message = (
                    f"the nonterminals {names} are adjacent in {_text(table, handle)}"
                )
                fix = Note(
                    "put a terminal between them, or write one of them out in place"
                )
                yield _blame(table, handle, message, fix=fix)
                break


def _crowded_cells(table: PrecedenceTable, blocks: list[Block]) -> Iterator[Reason]:
    for (row, column), relations in sorted(table.matrix.items()):
        if len(relations) == 1 or (relations == "<=" and table.method == WEAK):
            continue
        found = {r: next(causes(blocks, r, row, column)) for r in relations}
        claims = {r: f"{table.name(row)} {r} {table.name(column)}" for r in relations}
        quantity = "both" if len(relations) == 2 else "all of"
        yield _blame(
            table,
            table.handles[found[relations[0]].handle],
            f"{quantity} {join_words(claims.values())} hold",
            *(_explain(table, found[r], r, row, column) for r in relations),
            fix=_cure(table, relations, row, column),
        )


def _explain(
    table: PrecedenceTable, cause: Cause, relation: str, row: int, column: int
) -> Note:
    handle = table.handles[cause.handle]
    left, right = map(table.name, handle.rhs[cause.position : cause.position + 2])
    first, second = table.name(row), table.name(column)
    remark = f"gives {first} {relation} {second}"
    ends = (
        ("leading", "trailing")
        if table.method == OPERATOR
        else ("leftmost", "rightmost")
    )
    if relation == "<":
        remark += f", as {second} can be {ends[0]} in {right}"
    elif relation == ">":
        remark += f", as {first} can be {ends[1]} in {left}"
        if second != right:
            remark += f" and {second} {ends[0]} in {right}"
    return rule_note(table.grammar, handle.rule, remark)


def _cure(table: PrecedenceTable, relations: str, row: int, column: int) -> Note:
    if table.method == SIMPLE and relations == "<=":
        return Note(f"--method {WEAK} allows < together with =")
    if table.method != OPERATOR or relations == "<=":
        return _USE_LR
    terminals = dict.fromkeys(map(table.terminal_of, (row, column)))
    symbols = [table.grammar.symbols[terminal] for terminal in terminals]
    if missing := [symbol.name for symbol in symbols if symbol.precedence is None]:
        return Note(
            f"declare a precedence for {join_words(missing)} with %left or %right"
        )
    return Note(
        "the declared precedences do not settle this alike wherever the two meet;"
        " --method lalr weighs each place on its own"
    )


def _doubtful_prefix_uses(table: PrecedenceTable) -> Iterator[Reason]:
    """The token before an operator must show whether an operand has just ended."""
    for terminal, use in table.prefix_uses.items():
        for handle in table.handles:
            before = [a for a, b in pairwise(handle.rhs) if b == terminal]
            for last in [*handle.rhs[-1:], *before]:
                if (last, use) in table.matrix and (last, terminal) in table.matrix:
                    names = table.name(last), table.name(terminal)
                    message = "after {}, {} can be a prefix or an infix operator"
                    yield _blame(table, handle, message.format(*names))


def _same_handles(table: PrecedenceTable) -> Iterator[Reason]:
    alike: dict[tuple[int | None, ...], list[Handle]] = {}
    by_skeleton = table.method == OPERATOR
    for handle in _inner(table):
        if not by_skeleton:
            alike.setdefault(handle.rhs, []).append(handle)
        elif not table.is_chain(handle):
            alike.setdefault(table.skeleton(handle.rhs), []).append(handle)
    below: dict[int, set[int]] = {}
    for wanted, found in table.chains:
        below.setdefault(wanted, set()).add(found)
    for group in alike.values():
        for first, second in combinations(group, 2):
            pairs = zip(first.rhs, second.rhs, strict=True)
            if all(a == b or below[a] & below[b] for a, b in pairs):
                same = first.rhs == second.rhs
                how = "the same right side" if same else "right sides that look alike"
                yield _blame(
                    table,
                    second,
                    f"{_text(table, first)} and {_text(table, second)} have {how}",
                    rule_note(table.grammar, first.rule, "is the other rule"),
                )


def _doubtful_suffixes(table: PrecedenceTable) -> Iterator[Reason]:
    """The condition of Ichbiah and Morse (1970): the longest handle must be the right one."""
    by_rhs = {handle.rhs: handle for handle in _inner(table)}
    for handle in _inner(table):
        for cut in range(1, len(handle.rhs)):
            shorter, before = by_rhs.get(handle.rhs[cut:]), handle.rhs[cut - 1]
            if shorter and table.matrix.get((before, shorter.lhs)):
                yield _blame(
                    table,
                    handle,
                    f"the longest handle may be the wrong one: {_text(table, handle)} ends"
                    f" in the right side of {_text(table, shorter)}, and"
                    f" {table.name(shorter.lhs)} can follow {table.name(before)}",
                    rule_note(table.grammar, shorter.rule, "is the shorter rule"),
                )


def find_chains(
    table: PrecedenceTable,
) -> tuple[dict[tuple[int, int], Chain], list[Reason]]:
    """How chain rules make an A of a B, by (A, B). There must be just one way."""
    users: dict[int, list[Handle]] = {}
    for handle in filter(table.is_chain, _inner(table)):
        users.setdefault(handle.rhs[0], []).append(handle)
    chains: dict[tuple[int, int], Chain] = {}
    faults: dict[Handle, Reason] = {}
    for found in table.grammar.nonterminals:
        chains[found, found] = ()
        reached = [found]
        for symbol in reached:
            for handle in users.get(symbol, ()):
                if (handle.lhs, found) not in chains:
                    chains[handle.lhs, found] = (*chains[symbol, found], handle)
                    reached.append(handle.lhs)
                elif handle not in faults:
                    faults[handle] = _second_way(table, handle, found)
    return chains, list(faults.values())


def _second_way(table: PrecedenceTable, handle: Handle, found: int) -> Reason:
    message = (
        f"{table.name(handle.lhs)} derives {table.name(found)} in more than one way,"
        f" one of them by {_text(table, handle)}"
    )
    fix = Note("the grammar is ambiguous: remove one of the chain rules")
    return _blame(table, handle, message, fix=fix)
