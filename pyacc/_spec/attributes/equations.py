"""Splits a rule's action into equations, and finds what each defines and reads."""

import ast
from collections.abc import Sequence

from lexyacc._code.code import Code, Edit
from lexyacc._code.names import (
    assigned_names,
    declared_global,
    own_nodes,
    read_names,
)
from lexyacc._text.diagnostics import Log, SpecError, fail
from lexyacc._text.source import Span
from lexyacc._text.spelling import join_words
from pyacc._grammar.model import Grammar, Rule
from pyacc._grammar.semantics import RESULT, Step, Value
from pyacc._spec.attributes.model import (
    VALUE,
    Equation,
    Occurrence,
    Production,
    Signature,
)
from pyacc._spec.suggestions import did_you_mean

_STEERING = frozenset(
    (
        "yyerrok",
        "yyclearin",
        "YYERROR",
        "YYABORT",
        "YYACCEPT",
        "YYRECOVERING",
        "yylexer",
    )
)
_SIMPLE = (ast.Assign, ast.AugAssign, ast.AnnAssign)


def read_production(
    grammar: Grammar,
    rule: Rule,
    signatures: Sequence[Signature],
    module_variables: frozenset[str],
    log: Log,
) -> Production:
    step = _only_step(rule)
    reader = _Reader(grammar, rule, signatures, step, log)
    statements = _statements(step.code) if step.code else []
    immediate = [s for s in statements if read_names(s) & _STEERING]
    deferred = [s for s in statements if s not in immediate]
    if reader.signatures[0].plain and not _starts_afresh(deferred):
        deferred.insert(0, reader.first_value())
    equations = [reader.equation(statement) for statement in deferred]
    shared = _chain(equations, reader.signatures[0].plain, reader.positions)
    for statement in immediate:
        reader.check_immediate(statement, deferred)
    if step.code:
        module_variables |= declared_global(step.code)
    return Production(
        rule,
        reader.signatures,
        tuple(equations),
        tuple(immediate),
        reader.positions,
        shared - module_variables - {"yyextra"},
        module_variables,
    )


def _only_step(rule: Rule) -> Step:
    if rule.semantics is None:
        return Step(None, ((RESULT, Value(1) if rule.rhs else None),))
    step, *others = rule.semantics.steps
    if others:
        fail(rule.span, "an %inline rule cannot have an action in an attribute grammar")
    for _, operand in step.bindings:
        if isinstance(operand, Value) and operand.position < 1:
            fail(
                step.code.span if step.code else rule.span,
                f"${operand.position} cannot be used in an attribute grammar",
                "pass the value down as an %inherited attribute",
            )
    return step


def _statements(code: Code) -> list[Code]:
    pieces = []
    for node in code.tree.body:
        if isinstance(node, ast.Global | ast.Pass):
            continue
        start, end = code.range_of(node)
        if decorators := getattr(node, "decorator_list", None):
            start = code.offset(decorators[0].lineno, 0)
        pieces.append(code.edit([Edit(0, start, ""), Edit(end, len(code.text), "")]))
    return pieces


def _starts_afresh(statements: list[Code]) -> bool:
    """Whether the first use of $$ is `$$ = ...`, so that it need not start as $1."""
    for statement in statements:
        node = statement.tree.body[0]
        uses = [n for n in ast.walk(node) if isinstance(n, ast.Name) and n.id == RESULT]
        if uses:
            return isinstance(node, ast.Assign) and uses == node.targets
    return False


def _chain(
    equations: list[Equation], plain: bool, positions: dict[str, int]
) -> frozenset[str]:
    """Order the equations that share a variable, and give those variables."""
    variables = {name for e in equations for name in assigned_names(e.code)}
    variables -= set(positions)
    if plain:
        variables.add(RESULT)
    latest: dict[str, int] = {}
    shared = set()
    for index, equation in enumerate(equations):
        equation.needs.update(equation.reads)
        mentioned = read_names(equation.code) | assigned_names(equation.code)
        for name in sorted(mentioned & variables):
            if name in latest:
                shared.add(name)
                if latest[name] not in equation.after:
                    equation.after.append(latest[name])
                    earlier = equations[latest[name]]
                    earlier.is_followed = True
                    equation.needs = earlier.needs | equation.needs
            latest[name] = index
    if plain:
        last = equations[latest[RESULT]]
        last.defines[Occurrence(0, VALUE)] = whole(last.code)
    return frozenset(shared)


def whole(code: Code) -> Span:
    return code.span_of(0, len(code.text))


class _Reader:
    def __init__(
        self,
        grammar: Grammar,
        rule: Rule,
        signatures: Sequence[Signature],
        step: Step,
        log: Log,
    ) -> None:
        self.grammar = grammar
        self.rule = rule
        self.log = log
        self.symbols = (rule.lhs, *rule.rhs)
        self.signatures = tuple(signatures[symbol] for symbol in self.symbols)
        self.all_signatures = signatures
        self.first = dict(step.bindings)[RESULT]
        self.positions = {
            name: operand.position
            for name, operand in step.bindings
            if isinstance(operand, Value)
        } | {RESULT: 0}

    def first_value(self) -> Code:
        if not isinstance(self.first, Value):
            return Code.made_up(f"{RESULT} = None", self.rule.span)
        self.positions["yy_first"] = self.first.position
        return Code.made_up(f"{RESULT} = yy_first", self.rule.span)

    def equation(self, code: Code) -> Equation:
        equation = Equation(code)
        statement = code.tree.body[0]
        owners = {
            node.value: node
            for node in ast.walk(statement)
            if isinstance(node, ast.Attribute)
        }
        for node in ast.walk(statement):
            if isinstance(node, ast.Name) and node.id in self.positions:
                try:
                    self._reference(equation, node, owners.get(node))
                except SpecError as error:
                    self.log.absorb(error)
        if isinstance(statement, ast.AugAssign):
            equation.reads.update(equation.defines)
        elif not isinstance(statement, _SIMPLE):
            self._check_branches(equation)
        for node in own_nodes(code):
            if isinstance(node, ast.Return):
                span = code.span_of(*code.range_of(node))
                self.log.error(span, "equations have no order, so there is no return")
        return equation

    def _reference(
        self, equation: Equation, node: ast.Name, access: ast.Attribute | None
    ) -> None:
        position = self.positions[node.id]
        signature = self.signatures[position]
        span = _place(equation.code, access or node)
        if access and access.attr in signature.names:
            stored = not isinstance(access.ctx, ast.Load)
            where = equation.defines if stored else equation.reads
            where.setdefault(Occurrence(position, access.attr), span)
            return
        if access:
            self._check_access(position, access.attr, span)
        elif not signature.plain and not (position and self.signatures[0].plain):
            choices = [str(Occurrence(position, name)) for name in signature.names]
            fail(
                span,
                f"{self._name(position)} has attributes, not a value of its own",
                f"write {join_words(choices, 'or')}",
            )
        if position and not isinstance(node.ctx, ast.Load):
            fail(span, f"an equation cannot set ${position} itself")
        for name in signature.synthesized if position else ():
            equation.reads.setdefault(Occurrence(position, name), span)

    def _check_access(self, position: int, attribute: str, span: Span) -> None:
        """A dot after an ordinary value is Python's, unless it names an attribute."""
        symbol, signature = self.symbols[position], self.signatures[position]
        declared = any(attribute in each.names for each in self.all_signatures)
        if signature.plain and (self.grammar.symbols[symbol].helper or not declared):
            return
        if self.grammar.is_terminal(symbol):
            notes = [f"a token's value is just ${position}"]
        else:
            notes = did_you_mean(attribute, set(signature.names) - {VALUE})
            notes = notes or ["declare it with %synthesized or %inherited"]
        fail(span, f"{self._name(position)} has no attribute {attribute}", *notes)

    def _check_branches(self, equation: Equation) -> None:
        """A block may read what it has itself set, but must set it on every path."""
        for occurrence, span in equation.defines.items():
            equation.reads.pop(occurrence, None)
            if not self._surely_sets(equation.code.tree.body, occurrence):
                message = f"{occurrence} is not defined on every branch"
                self.log.error(span, message, "add an else that defines it")

    def _surely_sets(self, block: list[ast.stmt], occurrence: Occurrence) -> bool:
        for statement in block:
            if isinstance(statement, ast.If):
                branches = statement.body, statement.orelse
                if all(self._surely_sets(each, occurrence) for each in branches):
                    return True
            elif isinstance(statement, ast.Raise) or any(
                isinstance(node, ast.Attribute)
                and isinstance(node.ctx, ast.Store)
                and isinstance(node.value, ast.Name)
                and (self.positions.get(node.value.id), node.attr) == occurrence
                for node in ast.walk(statement)
            ):
                return True
        return False

    def check_immediate(self, statement: Code, deferred: list[Code]) -> None:
        names = read_names(statement)
        late = {name for code in deferred for name in assigned_names(code)} | {
            name
            for name, position in self.positions.items()
            if not self.grammar.is_terminal(self.symbols[position])
        }
        if "YYACCEPT" in names:
            message = "YYACCEPT would leave the tree unfinished, and so its attributes"
            self.log.error(whole(statement), message)
        elif names & late:
            self.log.error(
                whole(statement),
                f"{min(names & _STEERING)} acts during the parse, "
                "but attributes are evaluated after it",
                "give it a statement of its own; an equation can call yyerror or raise",
            )

    def _name(self, position: int) -> str:
        return self.grammar.name(self.symbols[position])


def _place(code: Code, node: ast.expr) -> Span:
    start, end = code.range_of(node)
    # Before Python 3.12, positions inside an f-string can be wrong.
    if code.text[start:end].startswith("yy"):
        return code.span_of(start, end)
    return whole(code)
