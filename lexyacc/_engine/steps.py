"""Follows each path through a function, and writes its steps: see recipes.py."""

import ast
from collections.abc import Mapping, Sequence
from copy import copy
from functools import cache

from lexyacc._base.record import record

_MOST_VALUES = 90  # a little under the engine's limit
_MOST_OPERANDS = 16
_MOST_FORKS = 8
_TEXT = -1  # stands for yytext until a step needs it as an object
_FAR = 2**31 - 1
_FUNCTIONS = ("chr", "float", "int", "len", "ord", "str")
_METHODS = frozenset(
    {"capitalize", "casefold", "get", "lower", "lstrip", "removeprefix"}
    | {"removesuffix", "replace", "rstrip", "strip", "title", "upper"}
)
_OPERATORS = {ast.Add: "add", ast.Sub: "subtract", ast.Mult: "multiply"}
_PLACES = {"line": 0, "first_line": 0, "column": 1, "first_column": 1}
_AS_BYTES = "yymatch.encode('latin-1')"  # how an action begins under %option bytes
# These give the same before and after a list or a dict has changed.
_BLIND = ("constant", "tuple", "list", "dict")


@record
class Constant:
    value: object
    spelling: str  # which tells 1 from True, and 0.0 from -0.0


Keywords = tuple[str, ...]
Step = tuple[str | int | Constant, ...]


class _Obstacle(Exception):
    """No step does this."""


class Path:
    def __init__(
        self, function: ast.FunctionDef, located: bool, known: Mapping[str, Keywords]
    ) -> None:
        owner, *parameters = (argument.arg for argument in function.args.args)
        self.scans = owner == "yylexer"
        self.text_is_str = self.scans and parameters == ["yytext"]
        self.located, self.known = located, known
        self.locals = cache(lambda: {owner, *parameters, *_assigned(function)})
        self.names = {p: _TEXT if self.scans else n for n, p in enumerate(parameters)}
        self.items = self.count = 0 if self.scans else len(parameters)
        self.fixed: dict[Step, int] = {}  # steps whose result cannot change
        self.steps: list[Step] = []
        # A Location has a number below _TEXT, and is made only if it is kept.
        self.places: list[ast.Call] = []
        self.made: dict[int, int] = {}
        self.change: Step | None = None  # put off until the end
        self.obstacles: list[ast.stmt] = []  # these two are shared with the branches
        self.forks: list[ast.If] = []

    def follow(self, statements: Sequence[ast.stmt]) -> list[Step]:
        for index, statement in enumerate(statements):
            try:
                if isinstance(statement, ast.If):
                    return self._fork(statement, statements[index + 1 :])
                if isinstance(statement, ast.Return):
                    return self._end(statement.value or ast.Constant(None))
                self._run(statement)
            except (_Obstacle, RecursionError):
                self.obstacles.append(statement)
                break
        return [("python",)]

    def _fork(self, choice: ast.If, rest: Sequence[ast.stmt]) -> list[Step]:
        match choice.test:
            case ast.Compare(
                ast.Constant(str(sign)), [ast.In() | ast.NotIn() as test], [text]
            ) if (len(sign) == 1):
                self.forks.append(choice)
            case _:
                raise _Obstacle
        if self._lazy(text) != _TEXT or len(self.forks) > _MOST_FORKS:
            raise _Obstacle
        branches = [choice.body, choice.orelse]
        steps = [*self.steps, ("has", ord(sign))]
        for branch in branches if isinstance(test, ast.In) else reversed(branches):
            path = copy(self)
            path.names, path.fixed, path.steps = {**self.names}, {**self.fixed}, []
            steps += path.follow([*branch, *rest])
        return steps

    def _end(self, result: ast.expr) -> list[Step]:
        end: Step
        match result:
            case _ if not self.scans:
                end = "return", self._value(result)
            case ast.Constant(None):
                end = ("skip",)
            case ast.Tuple([kind, value]):
                end = "token", self._value(kind), self._value(value)
            case ast.Call(ast.Attribute(ast.Name("yylexer"), name), [kind, value]) if (
                name in self.known
            ):
                end = "token", self._value(kind), self._value(value)
            case _:
                raise _Obstacle
        return [*self.steps, *filter(None, [self.change]), end]

    def _run(self, statement: ast.stmt) -> None:
        match statement:
            case ast.Pass() | ast.AnnAssign(ast.Name(), _, None):
                pass
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(
                ast.Name(name), _, ast.expr() as value
            ):
                self.names[name] = self._lazy(value)
            case ast.Expr(ast.Attribute() | ast.Name() as unused):
                self._lazy(unused)
            case ast.Assign([ast.Subscript(entries, key)], value):
                self._put_off("store", entries, key, value)
            case ast.Expr(ast.Call(ast.Attribute(entries, "append"), [value], [])):
                self._put_off("append", entries, value)
            case _:
                raise _Obstacle

    def _put_off(self, name: str, *operands: ast.expr) -> None:
        if self.change or self.scans:
            raise _Obstacle
        self.change = name, *self._values(operands)

    def _add(self, *step: str | int | Constant, is_fixed: bool = False) -> int:
        if step in self.fixed:
            return self.fixed[step]
        if self.count >= _MOST_VALUES:
            raise _Obstacle
        if self.change and not is_fixed and step[0] not in _BLIND:
            raise _Obstacle
        if is_fixed:
            self.fixed[step] = self.count
        self.steps.append(step)
        self.count += 1
        return self.count - 1

    def _values(self, nodes: Sequence[ast.expr]) -> list[int]:
        if len(nodes) > _MOST_OPERANDS:
            raise _Obstacle
        return [*map(self._value, nodes)]

    def _value(self, node: ast.expr) -> int:
        value = self._lazy(node)
        if value < _TEXT:
            if value not in self.made:
                self.made[value] = self._call(self.places[_TEXT - value - 1])
            return self.made[value]
        return self._add("text", is_fixed=True) if value == _TEXT else value

    def _lazy(self, node: ast.expr) -> int:
        match node:
            case ast.Name(name) if name in self.names:
                return self.names[name]
            case ast.Name(name) if name not in self.locals():
                return self._add("global", _constant(name), is_fixed=True)
            case ast.Attribute(ast.Name("yylexer"), "_yytext") if self.text_is_str:
                return _TEXT  # they differ only while the Lexer is interrupted
            case ast.Call(ast.Name("_yy_location" as name), [_, _]) if (
                name in self.known
            ):
                self.places.append(node)
                return _TEXT - len(self.places)
            case ast.Attribute(owner, name) if name in _PLACES:
                if (place := self._lazy(owner)) < _TEXT:
                    first = self._value(self.places[_TEXT - place - 1].args[0])
                    return self._add("place", _PLACES[name], first, is_fixed=True)
            case ast.Constant() | ast.UnaryOp():
                return self._add("constant", _constant(_literal(node)), is_fixed=True)
            case ast.Tuple(parts) | ast.List(parts):
                return self._add(type(node).__name__.lower(), *self._values(parts))
            case ast.Dict(keys, values) if all(keys):
                pairs = zip(filter(None, keys), values, strict=True)
                return self._add("dict", *self._values([n for p in pairs for n in p]))
            case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
                return self._add(_OPERATORS[type(sign)], *self._values([left, right]))
            case ast.BoolOp(ast.Or(), [first, *others]):
                value = self._value(first)
                for other in others:
                    is_fixed = self._is_token(value)
                    value = self._add(
                        "or", value, self._value(other), is_fixed=is_fixed
                    )
                return value
            case ast.Subscript(whole, index):
                return self._part(whole, index)
            case ast.Call():
                return self._call(node)
        raise _Obstacle

    def _is_token(self, value: int) -> bool:
        """Or None: the first token of an item, or of one of several."""
        step = next((step for step, n in self.fixed.items() if n == value), ("",))
        if step[0] == "or":
            return isinstance(step[2], int) and self._is_token(step[2])
        return step[:2] == ("item", 1)

    def _part(self, whole: ast.expr, index: ast.expr) -> int:
        if isinstance(index, ast.Slice):
            if index.step or self._lazy(whole) != _TEXT:
                raise _Obstacle
            return self._add("cut", _index(index.lower, 0), _index(index.upper, _FAR))
        value = self._value(whole)
        is_fixed = self.located and value < self.items
        return self._add("item", _index(index, 0), value, is_fixed=is_fixed)

    def _call(self, call: ast.Call) -> int:
        keywords = tuple(keyword.arg for keyword in call.keywords)
        arguments = [*call.args, *(keyword.value for keyword in call.keywords)]
        match call.func:
            case ast.Name(name) if self.known.get(name) == keywords:
                values = self._values([call.func, *arguments])
                # Even after a change: a record does not look at what it stores.
                change, self.change = self.change, None
                made = self._add("call", _constant(keywords), *values)
                self.change = change
                return made
            case ast.Name(name) if name in _FUNCTIONS and not keywords:
                if len(arguments) == 1:
                    function, value = self._value(call.func), self._lazy(arguments[0])
                    if value == _TEXT:
                        return self._add("convert", function)
                    value = self._value(arguments[0]) if value < _TEXT else value
                    return self._add("call", _constant(()), function, value)
                values = self._values([call.func, *arguments])
                return self._add("call", _constant(()), *values)
            case ast.Attribute(owner, name) if not keywords and (
                name in _METHODS
                or (name == "encode" and ast.unparse(call) == _AS_BYTES)
            ):
                values = self._values([owner, *arguments])
                return self._add("method", _constant(name), *values)
        raise _Obstacle


def _constant(value: object) -> Constant:
    return Constant(value, repr(value))


def _literal(node: ast.expr) -> object:
    match node:
        case ast.Constant(None | str() as value):
            return value
        case ast.Constant(int(value) | float(value)) if abs(value) < 1e15:
            if "e" not in repr(value).lower() or isinstance(value, bool):
                return value  # Black spells exponents in its own way
        case ast.UnaryOp(ast.USub(), ast.Constant(int() | float()) as operand):
            number = _literal(operand)
            assert isinstance(number, int | float)
            return -number
    raise _Obstacle


def _index(node: ast.expr | None, default: int) -> int:
    value = default if node is None else _literal(node)
    if not isinstance(value, int) or abs(value) > _FAR:
        raise _Obstacle
    return int(value)


def _assigned(function: ast.FunctionDef) -> list[str]:
    nodes = (node for statement in function.body for node in ast.walk(statement))
    return [n.id for n in nodes if type(n) is ast.Name and type(n.ctx) is not ast.Load]
