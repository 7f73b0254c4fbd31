"""Follows an action's statements, to find the types of its variables where it ends."""

import ast
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from lexyacc._code.code import Code
from pyacc._nodes.expressions import Module, operation, type_of
from pyacc._nodes.types import ANY, Type, container, from_annotation, items_of, union

_MAX_NESTING = 40
_JUMPS = ("YYERROR", "YYABORT", "YYACCEPT", "REJECT", "yyterminate")


@dataclass(eq=False)
class _Cell:
    """Shared by the names of one value, so that all see what is appended to it."""

    type: Type
    is_declared: bool = False


_Variables = dict[str, _Cell]


@dataclass
class Exit:
    result: ast.expr | None  # what is returned or yielded
    _variables: _Variables
    _module: Module

    def variable(self, name: str) -> Type:
        return self._variables[name].type if name in self._variables else ANY

    def type_of(self, node: ast.expr) -> Type:
        return type_of(node, self.variable, self._module)


def exits_of(
    code: Code, values: Iterable[tuple[Sequence[str], Type]], module: Module
) -> list[Exit]:
    """`values` has the names of each value that the action starts with."""
    variables: _Variables = {}
    for names, type in values:
        variables |= dict.fromkeys(names, _Cell(type))
    walk = _Walk(module)
    if (end := walk.block(code.tree.body, variables, 0)) is not None:
        walk.exits.append(Exit(None, end, module))
    return walk.exits


class _Walk:
    def __init__(self, module: Module) -> None:
        self.module = module
        self.exits: list[Exit] = []

    def of(self, node: ast.expr, variables: _Variables) -> Type:
        return Exit(None, variables, self.module).type_of(node)

    def block(
        self, statements: Sequence[ast.stmt], before: _Variables, depth: int
    ) -> _Variables | None:
        """The variables at its end; None if that is never reached."""
        variables = dict(before)
        for statement in statements:
            match statement:
                case ast.Return(result):
                    self.exits.append(Exit(result, variables, self.module))
                    return None
                case ast.Raise():
                    return None
                case ast.Expr(ast.Name(name) | ast.Call(ast.Name(name))) if (
                    name in _JUMPS
                ):
                    return None
                case ast.If(test, body, other) if depth < _MAX_NESTING:
                    self._unknown(test, variables)
                    ends = (self.block(b, variables, depth + 1) for b in (body, other))
                    if not (reached := [end for end in ends if end is not None]):
                        return None
                    variables = _joined(reached)
                case _:
                    self._simple(statement, variables)
        return variables

    def _simple(self, statement: ast.stmt, variables: _Variables) -> None:
        match statement:
            case ast.Assign([ast.Name(name)], ast.Name(other)) if other in variables:
                variables[name] = variables[other]
            case ast.Assign([ast.Name(name)], value):
                type = self.of(value, variables)
                self._unknown(value, variables)
                variables[name] = _Cell(type)
            case ast.AnnAssign(ast.Name(name), annotation):
                declared = from_annotation(annotation, self.module.type_names)
                variables[name] = _Cell(declared or ANY, is_declared=True)
            case ast.AugAssign(ast.Name(name), operator, value) if name in variables:
                cell = variables[name]
                type = operation(cell.type, operator, self.of(value, variables))
                if cell.type.containers:
                    _grow(cell, type)
                else:
                    variables[name] = _Cell(type)
            case ast.Assign([ast.Subscript(ast.Name(name), key)], value) if (
                name in variables
            ):
                types = self.of(key, variables), self.of(value, variables)
                if variables[name].type.arguments("dict"):
                    _grow(variables[name], container("dict", *types))
                elif variables[name].type.arguments("list"):
                    item = (
                        items_of(types[1]) if isinstance(key, ast.Slice) else types[1]
                    )
                    _grow(variables[name], container("list", item))
            case _:
                self._unknown(statement, variables)

    def _unknown(self, part: ast.AST, variables: _Variables) -> None:
        """Whatever it assigns may be anything; what it appends or returns still counts."""
        nodes = list(ast.walk(part))
        for node in nodes:
            match node:
                case ast.Name(name, ast.Store()):
                    variables[name] = _Cell(ANY)
                case ast.Attribute(ast.Name("yylval" as name), _, ast.Store()):
                    variables[name] = _Cell(ANY)
        for node in nodes:
            match node:
                case ast.Return(result) | ast.Yield(result):
                    self.exits.append(Exit(result, dict(variables), self.module))
                case ast.Call(ast.Attribute(ast.Name(name), method), [*_, value]) if (
                    name in variables
                ):
                    _call(variables[name], method, self.of(value, variables))


def _call(cell: _Cell, method: str, argument: Type) -> None:
    if method in ("append", "insert") and cell.type.arguments("list"):
        _grow(cell, container("list", argument))
    elif method == "extend" and cell.type.arguments("list"):
        _grow(cell, container("list", items_of(argument)))
    elif method in ("add", "update") and cell.type.arguments("set"):
        _grow(
            cell, container("set", argument if method == "add" else items_of(argument))
        )
    elif method in ("update", "setdefault") and cell.type.arguments("dict"):
        _grow(cell, container("dict", ANY, ANY))


def _grow(cell: _Cell, type: Type) -> None:
    if not cell.is_declared:
        cell.type = union([cell.type, type])


def _joined(branches: Sequence[Mapping[str, _Cell]]) -> _Variables:
    joined = {}
    for name in {name for branch in branches for name in branch}:
        first, *others = {branch[name] for branch in branches if name in branch}
        types = (cell.type for cell in (first, *others))
        joined[name] = _Cell(union(types)) if others else first
    return joined
