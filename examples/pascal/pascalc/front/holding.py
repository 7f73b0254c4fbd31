"""Where the checker rewrites a statement as several, operands must still be evaluated once."""

from pascalc.front import typed
from pascalc.front.scope import Scope
from pascalc.front.typed import Expression, constant_of
from pascalc.model.symbols import Variable


def steady(
    scope: Scope, value: Expression, line: int, steps: list[typed.Statement]
) -> Expression:
    """What can be used again and again in place of `value`, once `steps` have run.

    A place stays the same place, whatever becomes of the variables in its indexes.
    """
    if isinstance(value, typed.Element):
        array = steady(scope, value.array, line, steps)
        return typed.Element(array, held(scope, value.index, line, steps), value.type)
    return value if isinstance(value, Variable) else held(scope, value, line, steps)


def held(
    scope: Scope, value: Expression, line: int, steps: list[typed.Statement]
) -> Expression:
    """A copy of `value`, which is made by a step that is added to `steps`."""
    if known := constant_of(value):
        return known
    copy = scope.hidden("held", value.type)
    steps.append(typed.Assign(line, copy, value))
    return copy
