"""Turns a simple action into a recipe: steps that the engine takes with no Python frame.

It reads the finished function, so it knows nothing of either tool's notation. Values
are numbered: first a reducer's items, then the result of each step. In a step, `k` is
the number of a constant, and other letters but `n` are the numbers of values.

    constant k, global k    a literal; a name of the module, or a built-in one
    text, cut n n           yytext; a slice of it
    convert f               f(yytext)
    item n x, or x y        x[n]; x or y
    tuple, list, dict       a display
    add, subtract, multiply
    call k f x..., method k x y...    k has the keywords; the method's name
    place n x               the line, or with 1 the column, of a Location whose first
                            token is x
    append x y, store x y z           x.append(y); x[y] = z
    has n                   if chr(n) is in yytext; the other branch follows this one's end
    return x, token x y, skip         the ends of a path
    python                  call the function after all

parts/cook.pxi declines a step whose values are not plain, and then calls the function.
So a path has at most one step that changes anything, and that step comes last.
"""

import ast
from collections.abc import Iterable, Mapping

from lexyacc._base.record import record
from lexyacc._engine.steps import Constant, Keywords, Path
from lexyacc._module.frame import origin
from lexyacc._module.literals import comment
from lexyacc._module.origins import Origin

_MOST_STEPS = 200
_SHOWN = 60  # characters of code
_ENDS = ("return", "token", "skip")


@record
class Recipes:
    packed: str
    constants: tuple[object, ...]
    # By function: the first code in it that no step does.
    in_python: dict[str, ast.stmt]
    in_part: dict[str, ast.stmt]  # the same, where that code is in one branch only

    def describe(self, origins: Mapping[str, Origin]) -> list[str]:
        """For -v: a line for each action that the engine calls, and the reason."""
        lines = (
            f"  Python runs the action at {origin(origins[name].span)}{when}: "
            + _shown(code)
            for codes, when in [(self.in_python, ""), (self.in_part, " at times")]
            for name, code in codes.items()
        )
        return [*dict.fromkeys(lines)]


def write_recipes(
    functions: Iterable[str], known: Mapping[str, Keywords], *, located: bool = False
) -> Recipes:
    """`functions` are a scanner's `(yylexer, text)` or a parser's `(yy, *items)`.

    `known` has the classes that only store their arguments, each with the keywords of
    its call; and "_pair", if that method takes any str for a token's type. With
    `located`, items are tuples.
    """
    constants: dict[Constant, int] = {}

    def word(part: str | int | Constant) -> str:
        return str(
            constants.setdefault(part, len(constants))
            if isinstance(part, Constant)
            else part
        )

    entries, in_python, in_part = [], {}, {}
    for text in functions:
        (function,) = ast.parse(text).body
        assert isinstance(function, ast.FunctionDef)
        path = Path(function, located, known)
        steps = path.follow(function.body)
        if len(steps) > _MOST_STEPS or not any(step[0] in _ENDS for step in steps):
            in_python[function.name] = [*path.obstacles, *function.body][0]
            continue
        if path.obstacles:
            in_part[function.name] = path.obstacles[0]
        written = ",".join(" ".join(map(word, step)) for step in steps)
        entries.append(f"{function.name}:{written}")
    values = tuple(constant.value for constant in constants)
    return Recipes(";".join(entries), values, in_python, in_part)


def _shown(statement: ast.stmt) -> str:
    try:
        line = ast.unparse(statement).partition("\n")[0]
    except RecursionError:
        return "a long expression"
    return comment(line if len(line) <= _SHOWN else line[:_SHOWN] + "...")
