"""Writes the reducer of one rule, as reducers.py describes them."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from lexyacc._base.record import record
from lexyacc._code.code import Code, Edit
from lexyacc._code.names import assigned_names
from lexyacc._module.frame import origin
from lexyacc._module.literals import comment
from lexyacc._module.origins import Origin
from pyacc._emit.actions import RAISE_ERROR
from pyacc._emit.bodies import function_body, function_text, indent
from pyacc._emit.items import assigned_below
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


@record
class Function:
    name: str
    text: str
    origin: Origin


@record
class Context:
    grammar: Grammar
    rewrite: Callable[[Code], Code]
    variables: frozenset[str]
    located: bool
    nullable: frozenset[int]
    boxed: bool
    has_default_location: bool  # the spec's YYLLOC_DEFAULT
    sets_locations: bool
    holders: frozenset[int]  # rules whose items also list those of their symbols


class RuleWriter:
    def __init__(self, context: Context, number: int) -> None:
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
