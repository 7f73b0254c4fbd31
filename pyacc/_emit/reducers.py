"""Writes one function for each rule that computes something.

A reducer is called as `f(yy, *items)`, with `reach` items from below the rule and then
one for each of its symbols. An item is just a value, unless the grammar uses `@`: then
it is (value, first token or None, last token so far). So drivers never see locations.
"""

import ast
import re
from collections.abc import Callable, Iterator, Sequence

from lexyacc._base.record import record
from lexyacc._code.code import Code, Edit
from lexyacc._code.names import assigned_names, own_nodes, shared_names
from lexyacc._module.frame import origin
from lexyacc._module.literals import comment
from lexyacc._module.origins import Origin, origin_of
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

_RESULT_WORD = re.compile(rf"\b{RESULT}\b")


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

    def is_called(self, rule: int) -> bool:
        return self.for_every_rule or rule in self.names


def tree_reducers() -> Reducers:
    return Reducers((), {}, {}, located=False, clears=False, for_every_rule=True)


def steps_of(grammar: Grammar) -> Iterator[Step]:
    for rule in grammar.rules:
        yield from rule.semantics.steps if rule.semantics else ()


def write_reducers(
    grammar: Grammar,
    rewrite: Callable[[Code], Code],
    variables: frozenset[str],
    traced: bool,
) -> Reducers:
    """`rewrite` readies an action's code; `variables` are the module's, which it shares."""
    located = any(
        isinstance(o, Extent) for s in steps_of(grammar) for _, o in s.bindings
    )
    context = _Context(grammar, rewrite, variables, located, nullable_symbols(grammar))
    functions: list[Function] = []
    names, reach = {}, {}
    for number, rule in enumerate(grammar.rules):
        accepts = rule.lhs == grammar.accept
        if rule.semantics or (located and len(rule.rhs) != 1 and not accepts):
            writer = _RuleWriter(context, number)
            functions += writer.functions()
            names[number] = writer.name
            if writer.reach:
                reach[number] = writer.reach
    clears = any("yy.clear()" in function.text for function in functions)
    return Reducers(tuple(functions), names, reach, located, clears, traced)


@record
class _Context:
    grammar: Grammar
    rewrite: Callable[[Code], Code]
    variables: frozenset[str]
    located: bool
    nullable: frozenset[int]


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
        stem = re.sub(r"[^A-Za-z0-9]+", "_", grammar.name(rule.lhs)).strip("_")[:40]
        self.name = f"_yy_{stem or 'rule'}_{number}"
        self.heading = f"# Rule {number}, {comment(origin(rule.span))}: " + comment(
            grammar.rule_text(number)
        )
        self.reach = 1 - min([1, *self._positions_read()])
        self.parameters = self._name_parameters()

    def _positions_read(self) -> Iterator[int]:
        if self.located and not self.rhs:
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

    def functions(self) -> list[Function]:
        if len(self.steps) == 1:
            return [self._whole(self.steps[0])]
        functions, lines = [], []
        for index, step in enumerate(self.steps):
            outcome = self._operand(dict(step.bindings)[RESULT])
            if step.code:
                name = f"{self.name}_{index + 1}"
                body = self._body(self.context.rewrite(step.code), [], "{}")
                names = [name for name, _ in step.bindings]
                functions.append(self._function(name, names, *body))
                arguments = ", ".join(self._operand(o) for _, o in step.bindings)
                outcome = f"{name}(yy, {arguments})"
            is_read = Outcome(index) in (o for s in self.steps for _, o in s.bindings)
            if is_read or step.code or step is self.steps[-1]:
                lines.append(f"yystep{index} = {outcome}" if is_read else outcome)
        lines[-1] = "return " + self._result_format().format(outcome)
        parameters = list(self.parameters.values())
        return [*functions, self._function(self.name, parameters, _indent(lines))]

    def _whole(self, step: Step) -> Function:
        """The usual rule: its one action is the reducer."""
        parameters = list(self.parameters.values())
        result = self._result_format()
        if step.code is None:
            value = self._operand(dict(step.bindings)[RESULT])
            return self._function(
                self.name, parameters, _indent([f"return {result.format(value)}"])
            )
        code = self.context.rewrite(step.code)
        if RESULT_LOCATION in dict(step.bindings) and RESULT_LOCATION in assigned_names(
            code
        ):
            result = f"{{}}, {RESULT_LOCATION}, {RESULT_LOCATION}"
        head = [
            f"{name}: Any = {self._operand(operand)}"
            for name, operand in step.bindings
            if name not in parameters
        ]
        return self._function(self.name, parameters, *self._body(code, head, result))

    def _body(self, code: Code, head: list[str], result: str) -> tuple[str, Origin]:
        if shared := shared_names(code, self.context.variables):
            head = [f"global {', '.join(shared)}", *head]
        leave = f"return {result.format(RESULT)}"
        returns = (
            [n for n in own_nodes(code) if isinstance(n, ast.Return)]
            if "return" in code.text
            else []
        )
        assignment = None if returns else _final_assignment(code)
        if assignment or _declares_result(code):
            head = [line for line in head if not line.startswith(f"{RESULT}:")]
        place = origin_of(code, len(head))
        if assignment:
            if result == "{}":
                code = code.edit([Edit(*assignment, "return ")])
                return f"{_indent(head)}{code.indented(4)}\n", place
            code = code.edit([Edit(*assignment, f"{RESULT}: Any = ")])
        code = code.edit(Edit(*code.range_of(node), leave) for node in returns)
        return _indent(head) + code.indented(4) + "\n" + _indent([leave]), place

    def _function(
        self,
        name: str,
        parameters: Sequence[str],
        body: str,
        place: Origin | None = None,
    ) -> Function:
        signature = "".join(f", {parameter}: Any" for parameter in parameters)
        text = (
            f"def {name}(yy: _YYParse{signature}) -> Any:\n    {self.heading}\n{body}"
        )
        return Function(name, text, place or Origin(self.rule.span))

    def _operand(self, operand: Operand) -> str:
        if isinstance(operand, Value):
            return self.parameters[operand.position] + ("[0]" if self.located else "")
        if isinstance(operand, Extent):
            return f"_yy_location({self._ends(operand)})"
        return f"yystep{operand.step}" if isinstance(operand, Outcome) else "None"

    def _result_format(self) -> str:
        return f"{{}}, {self._ends(Extent(1, len(self.rhs)))}" if self.located else "{}"

    def _ends(self, extent: Extent) -> str:
        """The first real token of some symbols, and the last token up to their end."""
        candidates = []
        for position in range(extent.first, extent.last + 1):
            candidates.append(f"{self.parameters[position]}[1]")
            if position > 0 and self.rhs[position - 1] not in self.context.nullable:
                break
        return f"{' or '.join(candidates) or 'None'}, {self.parameters[extent.last]}[2]"


def _final_assignment(code: Code) -> tuple[int, int] | None:
    """The range of `yyval =`, if it begins the last statement and is its only use."""
    last = code.tree.body[-1] if code.tree.body else None
    uses = _RESULT_WORD.findall(code.text)
    if isinstance(last, ast.Assign) and len(last.targets) == len(uses) == 1:
        start = code.range_of(last)[0]
        if found := re.compile(rf"{RESULT} *= *").match(code.text, start):
            return found.span()
    return None


def _declares_result(code: Code) -> bool:
    """Whether `$$: T = ...` comes before any other use, and before any way out."""
    for statement in code.tree.body:
        uses = [
            node
            for node in ast.walk(statement)
            if isinstance(node, ast.Return)
            or (isinstance(node, ast.Name) and node.id == RESULT)
        ]
        if uses:
            return (
                isinstance(statement, ast.AnnAssign)
                and statement.value is not None
                and uses == [statement.target]
            )
    return False


def _indent(lines: Sequence[str]) -> str:
    return "".join(f"    {line}\n" for line in lines)
