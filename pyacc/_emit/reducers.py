"""Writes one function for each rule that computes something.

A reducer is called as `f(yy, *items)`, with `reach` items from below the rule and then
one for each of its symbols. An item is just a value, unless the grammar uses `@`: then
it is (value, first token or None, last token so far). So drivers never see locations.
Where an action assigns a value below its rule, as `$0 = x` does, items are lists.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import field, replace

from lexyacc._base.record import record
from lexyacc._code.code import Code, Edit
from lexyacc._code.names import assigned_names, module_variables
from lexyacc._module.frame import origin
from lexyacc._module.literals import comment
from lexyacc._module.origins import Origin
from pyacc._emit.actions import RAISE_ERROR
from pyacc._emit.bodies import function_body, function_text, indent
from pyacc._emit.hooks import Hooks
from pyacc._emit.items import assigned_below, holders_of_destructibles, sets_locations
from pyacc._grammar.model import Grammar
from pyacc._grammar.semantics import (
    RESULT,
    RESULT_LOCATION,
    Extent,
    Operand,
    Outcome,
    Step,
    Value,
)
from pyacc._grammar.sets import nullable_symbols

_SETS_LOOKAHEAD = re.compile(
    r"\byy\.(?:lookahead_value|back_up)|\byy\.lookahead\b.*(?<![=!<>])=(?!=)"
)
_USES_LOOKAHEAD = re.compile(r"\byy\.(?:clear|lookahead|back_up)")


@record
class Function:
    name: str
    text: str
    origin: Origin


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
    context = _Context(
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
            writer = _RuleWriter(context, number)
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


@record
class _Context:
    grammar: Grammar
    rewrite: Callable[[Code], Code]
    variables: frozenset[str]
    located: bool
    nullable: frozenset[int]
    boxed: bool
    has_default_location: bool  # the spec's YYLLOC_DEFAULT
    sets_locations: bool
    holders: frozenset[int]  # rules whose items also list those of their symbols


def _declared_function(context: _Context, step: Step, index: int) -> Function:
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


class _RuleWriter:
    def __init__(self, context: _Context, number: int) -> None:
        grammar = context.grammar
        self.context = context
        self.rule = rule = grammar.rules[number]
        accepts = rule.lhs == grammar.accept
        self.rhs = rule.rhs[-2:-1] if accepts else rule.rhs
        # A finishing step gets the bare value of the start symbol.
        self.located = context.located and not accepts
        default = Step(None, ((RESULT, Value(1) if self.rhs else None),))
        self.steps = rule.semantics.steps if rule.semantics else (default,)
        self.whole = Extent(1, len(self.rhs))
        self.is_holder = number in context.holders
        if self.located and context.has_default_location:
            *earlier, last = self.steps
            code = last.code or Code.made_up("pass", rule.span)
            self.steps = (*earlier, self._with_location(replace(last, code=code)))
        stem = re.sub(r"[^A-Za-z0-9]+", "_", grammar.name(rule.lhs)).strip("_")[:40]
        self.name = f"_yy_{stem or 'rule'}_{number}"
        self.heading = f"# Rule {number}, {comment(origin(rule.span))}: " + comment(
            grammar.rule_text(number)
        )
        self.reach = 1 - min([1, *self._positions_read()])
        self.parameters = self._name_parameters()

    def _positions_read(self) -> Iterator[int]:
        if self.located and (not self.rhs or self.context.has_default_location):
            yield 0
        for step in self.steps:
            for _, operand in step.bindings:
                if isinstance(operand, Value):
                    yield operand.position
                elif isinstance(operand, Extent):
                    yield min(operand.first, operand.last)

    def _name_parameters(self) -> dict[int, str]:
        positions = range(1 - self.reach, len(self.rhs) + 1)
        names = {p: f"yyitem{p}".replace("-", "_") for p in positions}
        if not self.located and len(self.steps) == 1:
            for name, operand in self.steps[0].bindings:
                if isinstance(operand, Value) and name != RESULT:
                    names[operand.position] = name
        return names

    def _with_location(self, step: Step) -> Step:
        bindings = {RESULT_LOCATION: self.whole, **dict(step.bindings)}
        return replace(step, bindings=tuple(bindings.items()))

    def _sets_location(self, step: Step) -> bool:
        """Whether the rule's location is what its last step leaves in @$."""
        if not (self.located and step.code and RESULT_LOCATION in dict(step.bindings)):
            return False
        return self.context.sets_locations or RESULT_LOCATION in assigned_names(
            step.code
        )

    def _code(self, step: Step, location: str) -> Code:
        """`location` is the rule's, where the span of `error` starts after YYERROR."""
        assert step.code
        code = self.context.rewrite(step.code)
        if self.located and RAISE_ERROR in code.text:
            ends = (found.end() for found in code.find(re.compile(r"raise _YYJump\(")))
            marks = [
                end + len('"error"')
                for end in ends
                if code.text.startswith('"error"', end)
            ]
            code = code.edit(Edit(mark, mark, f", {location}") for mark in marks)
        if self.located and (names := assigned_below(step)):
            words = re.compile(rf"(?<![\w.])(?:{'|'.join(names)})\b")
            code = code.edit(Edit(*f.span(), f"{f[0]}[0]") for f in code.find(words))
        return code

    def _arguments(self, step: Step) -> dict[str, str]:
        """What each name is bound to. One that the step assigns gets its whole item."""
        boxes = assigned_below(step) if self.context.boxed else ()
        arguments = {name: self._operand(operand) for name, operand in step.bindings}
        if (
            self.located
            and self.context.has_default_location
            and step is self.steps[-1]
        ):
            items = ", ".join(self.parameters[p] for p in range(len(self.rhs) + 1))
            arguments[RESULT_LOCATION] = f"_yy_default_location({items})"
        return arguments | {name: arguments[name].removesuffix("[0]") for name in boxes}

    def functions(self) -> list[Function]:
        if len(self.steps) == 1:
            return [self._whole(self.steps[0])]
        functions, lines = [], []
        sets_location = self._sets_location(self.steps[-1])
        for index, step in enumerate(self.steps):
            outcome = self._operand(dict(step.bindings)[RESULT])
            is_last = index == len(self.steps) - 1
            if step.code:
                if self.located and "YYERROR" in step.code.text:
                    step = (
                        step if is_last and sets_location else self._with_location(step)
                    )
                name = f"{self.name}_{index + 1}"
                result = (
                    f"{{}}, {RESULT_LOCATION}" if is_last and sets_location else "{}"
                )
                code = self._code(step, RESULT_LOCATION)
                body = function_body(code, [], result, self.context.variables)
                arguments = self._arguments(step)
                functions.append(self._function(name, [*arguments], *body))
                outcome = f"{name}(yy, {', '.join(arguments.values())})"
            is_read = Outcome(index) in (o for s in self.steps for _, o in s.bindings)
            if not is_last and (is_read or step.code):
                lines.append(f"yystep{index} = {outcome}" if is_read else outcome)
        if sets_location:
            lines.append(f"{RESULT}, {RESULT_LOCATION} = {outcome}")
            outcome = RESULT
        lines.append("return " + self._result_format(sets_location).format(outcome))
        parameters = list(self.parameters.values())
        return [*functions, self._function(self.name, parameters, indent(lines))]

    def _whole(self, step: Step) -> Function:
        """The usual rule: its one action is the reducer."""
        parameters = list(self.parameters.values())
        result = self._result_format(self._sets_location(step))
        if step.code is None:
            value = self._operand(dict(step.bindings)[RESULT])
            return self._function(
                self.name, parameters, indent([f"return {result.format(value)}"])
            )
        arguments = self._arguments(step)
        location = RESULT_LOCATION
        if self.located and location not in arguments:
            location = self._operand(self.whole)
        head = [
            f"{name}: Any = {value}"
            for name, value in arguments.items()
            if name not in parameters
        ]
        body = function_body(
            self._code(step, location), head, result, self.context.variables
        )
        return self._function(self.name, parameters, *body)

    def _function(
        self,
        name: str,
        parameters: Sequence[str],
        body: str,
        place: Origin | None = None,
    ) -> Function:
        text = function_text(name, parameters, self.heading, body)
        return Function(name, text, place or Origin(self.rule.span))

    def _operand(self, operand: Operand) -> str:
        if isinstance(operand, Value):
            return self.parameters[operand.position] + ("[0]" if self.located else "")
        if isinstance(operand, Extent):
            return f"_yy_location({self._ends(operand)})"
        return f"yystep{operand.step}" if isinstance(operand, Outcome) else "None"

    def _result_format(self, sets_location: bool) -> str:
        if not self.located:
            return "{}"
        own = f"{RESULT_LOCATION}, {RESULT_LOCATION}"
        item = f"{{}}, {own if sets_location else self._ends(self.whole)}"
        if self.is_holder:
            parts = (f"({s}, {self.parameters[n]})" for n, s in enumerate(self.rhs, 1))
            item += f", [{', '.join(parts)}]"
        return f"[{item}]" if self.context.boxed else item

    def _ends(self, extent: Extent) -> str:
        """The first real token of some symbols, and the last token up to their end."""
        candidates = []
        for position in range(extent.first, extent.last + 1):
            candidates.append(f"{self.parameters[position]}[1]")
            if position > 0 and self.rhs[position - 1] not in self.context.nullable:
                break
        return f"{' or '.join(candidates) or 'None'}, {self.parameters[extent.last]}[2]"
