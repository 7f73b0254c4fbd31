"""Infers the type of each symbol's value, and so of each field, as a least fixed point.

Only steps are read, so EBNF, %inline and actions written by hand need no special care.
"""

import ast
import builtins
from collections import deque
from collections.abc import Iterator, Mapping, Sequence

from lexyacc._code.code import Code
from lexyacc._code.names import bound_names
from lexyacc._text.diagnostics import Log
from pyacc._grammar.model import Grammar, Rule, Symbol
from pyacc._grammar.nodes import Arrow
from pyacc._grammar.semantics import RESULT, Extent, Operand, Outcome, Step, Value
from pyacc._nodes.actions import exits_of
from pyacc._nodes.expressions import BUILT_IN_RESULTS, Module
from pyacc._nodes.hierarchy import Hierarchy
from pyacc._nodes.tokens import token_values
from pyacc._nodes.types import (
    ANY,
    NONE,
    NOTHING,
    Type,
    from_annotation,
    named,
    names_in,
    union,
)
from pylex._door import Machine

_BUILT_IN_TYPES = {n for n, value in vars(builtins).items() if isinstance(value, type)}


class Flow:
    def __init__(
        self,
        grammar: Grammar,
        machine: Machine | None,
        code: Sequence[Code],
        hierarchy: Hierarchy,
        log: Log,
    ) -> None:
        """`code` is the module-level code of both specs."""
        assert grammar.declarations.nodes
        self.grammar = grammar
        self.log = log
        self.classes = hierarchy.classes
        self.arrows = {arrow.span: arrow for arrow in grammar.declarations.nodes.arrows}
        self.fields = {
            name: dict.fromkeys(arrow.fields, NOTHING)
            for name, arrow in self.classes.items()
        }
        self.is_by_hand = True  # the action being read
        bound = bound_names(code)
        ours = {*self.classes, *hierarchy.bases, "Any", "Location", "Node"}
        types = ours | _BUILT_IN_TYPES | bound
        results = {n: type for n, type in BUILT_IN_RESULTS.items() if n not in bound}
        results |= _results(code, types)
        results |= {name: named(name) for name in self.classes}
        self.module = Module(results, bound, types, self._on_call)
        self.values = token_values(grammar, machine, self.module)
        self.values += [NOTHING] * len(grammar.nonterminals)
        self.declared = dict(self._declared(grammar.declarations.nodes.tags))
        for symbol, type in self.declared.items():
            self.values[symbol] = type
        self._solve()

    def _declared(self, tags: Mapping[str, str]) -> Iterator[tuple[int, Type]]:
        for number, symbol in enumerate(self.grammar.symbols):
            keys = symbol.name, f'"{symbol.alias}"'
            tag = next((tags[key] for key in keys if key in tags), None)
            if tag and (type := self._read_tag(tag.strip(), symbol)):
                yield number, type

    def _read_tag(self, tag: str, symbol: Symbol) -> Type | None:
        try:
            written = ast.parse(tag, mode="eval").body
            type = from_annotation(written, self.module.type_names)
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            type = None
        if type is None:
            self.log.warning(
                symbol.span or self.grammar.source.name,
                f"<{tag}> is not a Python type, so the type of {symbol.name} is inferred",
                "a type of your own must be defined or imported between %{ and %}",
                category="nodes",
            )
        return type

    def _solve(self) -> None:
        rules = self.grammar.rules
        users: dict[int, set[int]] = {}
        for number, rule in enumerate(rules):
            for symbol in rule.rhs:
                users.setdefault(symbol, set()).add(number)
        # From the last rule up, as grammars are written from the top down.
        pending = deque(reversed(range(len(self.grammar.starts), len(rules))))
        waiting = set(pending)
        while pending:
            waiting.remove(number := pending.popleft())
            lhs = rules[number].lhs
            values = [self.values[lhs], self._value_of(rules[number])]
            if merge := rules[number].merge:
                values.append(self.module.results.get(merge.value, ANY))
            grown = union(values)
            if grown != self.values[lhs] and lhs not in self.declared:
                self.values[lhs] = grown
                again = sorted(users.get(lhs, set()) - waiting)
                pending += again
                waiting.update(again)

    def _value_of(self, rule: Rule) -> Type:
        if rule.semantics is None:
            return self.values[rule.rhs[0]] if rule.rhs else NONE
        outcomes: list[Type] = []
        for step in rule.semantics.steps:
            outcomes.append(self._outcome(step, rule, outcomes))
        return outcomes[-1]

    def _outcome(self, step: Step, rule: Rule, earlier: Sequence[Type]) -> Type:
        def type_of(operand: Operand) -> Type:
            match operand:
                case Value(position):
                    return self.values[rule.rhs[position - 1]] if position > 0 else ANY
                case Outcome(index):
                    return earlier[index]
                case Extent():
                    return named("Location")
            return NONE

        if step.code is None:
            return type_of(dict(step.bindings)[RESULT])
        names: dict[Operand, list[str]] = {}
        for name, operand in step.bindings:
            names.setdefault(operand, []).append(name)
        self.is_by_hand = step.code.span not in self.arrows
        values = [(each, type_of(operand)) for operand, each in names.items()]
        exits = exits_of(step.code, values, self.module)
        return union(exit.variable(RESULT) for exit in exits)

    def _on_call(
        self, name: str, arguments: Sequence[Type], keywords: Mapping[str, Type]
    ) -> None:
        fields = self.fields.get(name, {})
        for field, type in [*zip(fields, arguments, strict=False), *keywords.items()]:
            if field in fields:
                # What is not understood of an action is taken to fit the field.
                known = type.without("Any") if self.is_by_hand else type
                fields[field] = union([fields[field], known])

    def warn_of_lost_nodes(self) -> None:
        """`expr '+' expr -> Add`, as in Lark, would build an empty node in silence."""
        lost: dict[Arrow, int] = {}
        for rule in self.grammar.rules:
            last = rule.semantics.steps[-1].code if rule.semantics else None
            arrow = self.arrows.get(last.span) if last else None
            for symbol in rule.rhs if arrow and not arrow.fields else ():
                if arrow and not self.classes.keys().isdisjoint(
                    names_in(self.values[symbol])
                ):
                    lost.setdefault(arrow, symbol)
        for arrow, symbol in lost.items():
            name = self.grammar.name(symbol)
            self.log.warning(
                arrow.span,
                f"{arrow.name} has no fields, so the nodes of {name} are lost",
                f"the fields are the symbols with a name, as in {name}[value]",
                category="nodes",
            )


def _results(code: Sequence[Code], types: set[str]) -> dict[str, Type]:
    """What the spec's classes and annotated functions give."""
    results = {}
    for statement in (statement for each in code for statement in each.tree.body):
        match statement:
            case ast.ClassDef(name=name):
                results[name] = named(name)
            case ast.FunctionDef(name=name, returns=ast.expr() as returns):
                results[name] = from_annotation(returns, types) or ANY
    return results
