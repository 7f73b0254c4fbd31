"""The phases of the compiler, in order. Each runs when its result is first asked for."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

from pascalc.forms import rpn, tetrads, triads
from pascalc.forms.rpn_statements import to_rpn
from pascalc.forms.to_triads import to_triads
from pascalc.front import listings, syntax, typed
from pascalc.front.checker import check
from pascalc.front.parser import MAX_DEPTH, parse, scan
from pascalc.model.source import Log
from pascalc.optimiser.passes import optimise
from pascalc.x86.assembly import assembly

_CALLS_A_LEVEL = 12  # at most, of Python's, for each level of the tree


class CompileError(Exception):
    """The log says what is wrong."""


@contextmanager
def deep_recursion() -> Iterator[None]:
    """The phases recurse on the tree, which may be deeper than Python expects."""
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(usual + _CALLS_A_LEVEL * MAX_DEPTH)
    try:
        yield
    finally:
        sys.setrecursionlimit(usual)


@dataclass
class Compilation:
    log: Log
    passes: Sequence[str] = ()
    show_pass: Callable[[str], None] | None = None

    @cached_property
    def tree(self) -> syntax.Program:
        """It may have Broken nodes: the checker still finds errors in the rest."""
        tree = parse(self.log)
        if tree is None:
            raise CompileError
        return tree

    @cached_property
    def checked(self) -> typed.Program:
        program = check(self.tree, self.log)
        if self.log.has_errors:
            raise CompileError
        return program

    @cached_property
    def rpn(self) -> rpn.Program:
        return to_rpn(self.checked)

    @cached_property
    def triads(self) -> triads.Program:
        return optimise(to_triads(self.rpn), self.passes, self.show_pass)

    def listing(self, form: str) -> str:
        lines = list(FORMS[form](self))
        if self.log.has_errors:
            check(self.tree, self.log)  # it may find more
            raise CompileError
        return "".join(line + "\n" for line in lines)


FORMS: dict[str, Callable[[Compilation], Iterable[str]]] = {
    "tokens": lambda c: listings.token_tables(scan(c.log)),
    "tree": lambda c: listings.tree(c.tree, c.log.source),
    "symbols": lambda c: listings.symbols(c.checked),
    "rpn": lambda c: rpn.listing(c.rpn),
    "triads": lambda c: triads.listing(c.triads),
    "tetrads": lambda c: tetrads.listing(c.triads),
    "asm": lambda c: assembly(c.triads, c.log.source),
}
