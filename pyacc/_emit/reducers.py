"""Writes one function for each rule that computes something.

A reducer is called as `f(yy, *items)`, with `reach` items from below the rule and then
one for each of its symbols. An item is just a value, unless the grammar uses `@`: then
it is (value, first token or None, last token so far). So drivers never see locations.
Where an action assigns a value below its rule, as `$0 = x` does, items are lists.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import field

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._code.names import module_variables
from lexyacc._module.frame import origin
from lexyacc._module.literals import comment
from pyacc._emit.bodies import function_body, function_text
from pyacc._emit.hooks import Hooks
from pyacc._emit.items import assigned_below, holders_of_destructibles, sets_locations
from pyacc._emit.rule_writer import Context, Function, RuleWriter
from pyacc._grammar.model import Grammar
from pyacc._grammar.semantics import (
    RESULT,
    RESULT_LOCATION,
    Extent,
    Step,
)
from pyacc._grammar.sets import nullable_symbols

_SETS_LOOKAHEAD = re.compile(
    r"\byy\.(?:lookahead_value|back_up)|\byy\.lookahead\b.*(?<![=!<>])=(?!=)"
)
_USES_LOOKAHEAD = re.compile(r"\byy\.(?:clear|lookahead|back_up)")


@record
class Reducers:
    functions: tuple[Function, ...]
    names: dict[int, str]  # by rule; without one, the value is $1, or None
    reach: dict[int, int]  # by rule, where it is not 0
    located: bool
    clears: bool  # some action uses yyclearin
    # Reducers are made at run time, for every rule: to build a tree, or to trace.
    for_every_rule: bool
    boxed: bool = False  # items are lists
    sets_locations: bool = False  # the spec's code assigns their parts
    initial: str | None = None  # the function of %initial-action
    destructors: dict[int, str] = field(default_factory=dict)  # by symbol
    holders: frozenset[int] = frozenset()  # symbols of EBNF that gather such values
    missing: dict[int, str] = field(default_factory=dict)  # by terminal

    @property
    def sets_lookahead(self) -> bool:
        return any(_SETS_LOOKAHEAD.search(each.text) for each in self.functions)

    def is_called(self, rule: int) -> bool:
        return self.for_every_rule or rule in self.names


def tree_reducers(grammar: Grammar) -> Reducers:
    """An empty rule looks below it, to learn where it stands."""
    reach = {number: 1 for number, rule in enumerate(grammar.rules) if not rule.rhs}
    return Reducers((), {}, reach, located=False, clears=False, for_every_rule=True)


def steps_of(grammar: Grammar) -> Iterator[Step]:
    for rule in grammar.rules:
        yield from rule.semantics.steps if rule.semantics else ()


def declared_steps(grammar: Grammar) -> list[Step]:
    """Those of %initial-action, %destructor and %missing."""
    declarations = grammar.declarations
    steps = [declarations.initial_action, *declarations.destructors.values()]
    steps += _missing_steps(grammar).values()
    return [*dict.fromkeys(step for step in steps if step)]


def _missing_steps(grammar: Grammar) -> dict[int, Step]:
    repair = grammar.declarations.repair
    return repair.missing if repair else {}


def write_reducers(
    grammar: Grammar,
    rewrite: Callable[[Code], Code],
    module_code: Sequence[Code],
    hooks: Hooks,
    traced: bool,
) -> Reducers:
    """`rewrite` readies an action's code, which shares the variables of `module_code`."""
    steps = [*steps_of(grammar), *declared_steps(grammar)]
    uses_locations = any(isinstance(o, Extent) for s in steps for _, o in s.bindings)
    boxed = any(map(assigned_below, steps_of(grammar)))
    holders = holders_of_destructibles(grammar)
    codes = [*module_code, *(step.code for step in steps if step.code)]
    context = Context(
        grammar,
        rewrite,
        module_variables(module_code),
        uses_locations or boxed or bool(holders) or hooks.default_location,
        nullable_symbols(grammar),
        boxed,
        hooks.default_location,
        hooks.default_location or (uses_locations and sets_locations(codes)),
        holders,
    )
    functions: list[Function] = []
    names, reach = {}, {}
    for number, rule in enumerate(grammar.rules):
        spans = len(rule.rhs) != 1 or hooks.default_location or number in holders
        if rule.semantics or (context.located and spans and rule.lhs != grammar.accept):
            writer = RuleWriter(context, number)
            functions += writer.functions()
            names[number] = writer.name
            if writer.reach:
                reach[number] = writer.reach
    declared = {
        step: _declared_function(context, step, index)
        for index, step in enumerate(declared_steps(grammar))
    }
    functions += declared.values()
    initial, destructors = (
        grammar.declarations.initial_action,
        grammar.declarations.destructors,
    )
    clears = any(_USES_LOOKAHEAD.search(function.text) for function in functions)
    return Reducers(
        tuple(functions),
        names,
        reach,
        context.located,
        clears,
        traced,
        boxed,
        context.sets_locations,
        declared[initial].name if initial else None,
        {
            number: declared[destructors[symbol.name]].name
            for number, symbol in enumerate(grammar.symbols)
            if symbol.name in destructors
        },
        frozenset(grammar.rules[number].lhs for number in holders),
        {t: declared[step].name for t, step in _missing_steps(grammar).items()},
    )


def _declared_function(context: Context, step: Step, index: int) -> Function:
    """It is given $$ and @$, and gives them back."""
    assert step.code
    is_initial = step is context.grammar.declarations.initial_action
    is_missing = step in _missing_steps(context.grammar).values()
    kind = "missing" if is_missing else "destructor"
    name = "_yy_initial_action" if is_initial else f"_yy_{kind}_{index}"
    heading = f"# %{'initial-action' if is_initial else kind}"
    result = f"{{}}, {RESULT_LOCATION}"
    body, place = function_body(
        context.rewrite(step.code), [], result, context.variables
    )
    heading += f", {comment(origin(step.code.span))}"
    return Function(
        name, function_text(name, [RESULT, RESULT_LOCATION], heading, body), place
    )
