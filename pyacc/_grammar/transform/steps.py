"""The transformations by the names that `pyacc transform` gives them."""

from collections.abc import Callable, Iterable
from functools import partial

from pyacc._grammar.model import Grammar
from pyacc._grammar.transform.draft import Outcome
from pyacc._grammar.transform.left import left_factor, remove_left_recursion
from pyacc._grammar.transform.simplify import (
    remove_chains,
    remove_epsilon,
    remove_useless,
)

STEPS: dict[str, Callable[[Grammar], Outcome]] = {
    "useless": remove_useless,
    "epsilon": remove_epsilon,
    "chain": remove_chains,
    "left-recursion": remove_left_recursion,
    "left-factor": left_factor,
}


def transform(
    grammar: Grammar, steps: Iterable[str], no_epsilon: bool = False
) -> list[Outcome]:
    """The outcome of each step, applied to that of the one before."""
    outcomes = []
    known = STEPS | {
        "left-recursion": partial(remove_left_recursion, no_epsilon=no_epsilon)
    }
    for step in steps:
        outcomes.append(known[step](grammar))
        grammar = outcomes[-1].grammar
    return outcomes
