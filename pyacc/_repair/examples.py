"""%message: from an example of a wrong input to the states where errors like it happen.

Jeffery, "Generating LR syntax error messages from examples", TOPLAS 2003. The place of
an error is the state that refuses the token, once default reductions have been made.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from lexyacc._text.diagnostics import Log, Note
from pyacc._emit.splitting import _yy_split
from pyacc._grammar.model import END, Grammar
from pyacc._grammar.repair import Example
from pyacc._repair.stacks import _YYStacks
from pyacc._repair.table import search_table
from pyacc._tables.lr.model import LRTable
from pylex._door import Machine, plain_reader

# Each piece of a text, with the token types that it may have, the likeliest first.
Pieces = list[tuple[str, list[str]]]

_AS_TOKENS = """an example may be written as tokens: "NUM '+' ';'" """.strip()


def cut_examples(
    grammar: Grammar, examples: tuple[Example, ...], machine: Machine | None, log: Log
) -> tuple[Example, ...]:
    """No code of the scanner is run."""
    numbers = {k: t for t in grammar.terminals for k in grammar.symbols[t].types}
    names = {grammar.name(t): t for t in numbers.values()}
    scan = _scanning(machine) if machine else _splitting(list(numbers))

    def cut(example: Example) -> Example:
        words = example.text.split()
        spelt = [names.get(word, numbers.get(word)) for word in words]
        if None not in spelt and not names.keys().isdisjoint(words):
            return replace(example, terminals=tuple(t for t in spelt if t is not None))
        terminals = []
        for text, types in scan(example.text):
            known = [numbers[kind] for kind in types if kind in numbers]
            if not known:
                message = f"{text!r} in this example is not a token of the grammar"
                log.error(example.span, message, _AS_TOKENS)
                return example
            terminals.append(known[0])
        return replace(example, terminals=tuple(terminals))

    return tuple(map(cut, examples))


def _scanning(machine: Machine) -> Callable[[str], Pieces]:
    reader = cache(lambda: plain_reader(machine))
    return lambda text: [(token.text, token.types) for token in reader()(text)[0]]


def _splitting(words: list[str]) -> Callable[[str], Pieces]:
    def split(text: str) -> Pieces:
        pieces = (text[start:end] for _, start, end in _yy_split(text, words))
        return [(piece, [piece]) for piece in pieces]

    return split


def message_states(table: LRTable, log: Log) -> dict[int, str]:
    """States that differ only in their lookaheads count as one place."""
    repair = table.grammar.declarations.repair
    stacks = _YYStacks(search_table(table))
    places: dict[tuple[int, ...], Example] = {}
    for example in repair.examples if repair else ():
        if example.terminals is None:
            continue
        state = _refusing_state(table.grammar, stacks, example.terminals)
        if state is None:
            log.error(example.span, "this example has no syntax error")
            continue
        earlier = places.setdefault(table.states[state].kernel, example)
        if earlier is not example:
            log.error(
                example.span,
                "this example's error happens at the same place as another's",
                Note("this is the other", earlier.span),
                "a place is what comes before the error, whichever token follows",
            )
    return {
        number: places[state.kernel].message
        for number, state in enumerate(table.states)
        if state.kernel in places
    }


def _refusing_state(
    grammar: Grammar, stacks: _YYStacks, terminals: tuple[int, ...]
) -> int | None:
    """With several start symbols, the one that reads furthest counts."""
    failures = []
    for start in grammar.starts:
        stack = stacks.on(0, stacks.table.line(0))
        stack = stack if start.selector is None else stacks.push(stack, start.selector)
        for position, terminal in enumerate((*terminals, END)):
            stack = stacks.move(stack, terminal)
            if stack < 0:
                failures.append((position, ~stack))
                break
            if terminal == END:
                return None
    return max(failures, key=lambda failure: failure[0])[1]
