"""How a rule's value is computed, in a form that every parsing method can run.

A plain rule has one step, its action. Inlining a rule puts its steps before those of
the rule that uses it. The rules behind EBNF have small actions of pyacc's own.
"""

from lexyacc._base.record import record
from lexyacc._code.code import Code

RESULT = "yyval"  # $$
RESULT_LOCATION = "yyloc"  # @$


@record(slots=True)
class Value:
    """The value of a symbol of the rule, counted from 1; 0 and less lie below it."""

    position: int


@record(slots=True)
class Extent:
    """The location of the symbols `first` to `last`; empty if last is first - 1."""

    first: int
    last: int


@record(slots=True)
class Outcome:
    """The value of an earlier step of the same rule, counted from 0."""

    step: int


Operand = Value | Extent | Outcome | None  # None is Python's None


@record(slots=True)
class Step:
    """Bind some names, run some code, and take RESULT as the outcome.

    In `code`, each $ and @ has become a plain name: yy1, yy0, yy_1 for $-1, yyloc1,
    RESULT and RESULT_LOCATION. `yyerrok` and its kin are still as they were written.
    """

    code: Code | None
    bindings: tuple[tuple[str, Operand], ...]  # RESULT is always among them
    is_predicate: bool = False  # %?{ }, which a GLR parser does not put off


@record(slots=True)
class Semantics:
    steps: tuple[Step, ...]  # the last one's outcome is the rule's value
