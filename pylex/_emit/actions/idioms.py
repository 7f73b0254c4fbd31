"""What a port from C keeps that is valid Python too, but would silently mean another thing.

`while yylex() != 0` and `while input() != EOF` would never end, and `return BEGIN` would
give no token of that name. Each is rewritten here as what it means.
"""

import ast
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from lexyacc._base.record import record
from lexyacc._code.code import Code, Edit
from lexyacc._code.names import bound_names, free_names, top_level_functions
from lexyacc._module.literals import literal
from pylex._emit.actions.vocabulary import FUNCTIONS, STATEMENTS
from pylex._spec.model import Spec

_TOKEN_WORDS = ("BEGIN", "ECHO", "REJECT")
_SIGNS = re.compile(
    r"input|yylex|YY_START|YYSTATE|yy_top_state|yyscanner|BEGIN|ECHO|REJECT"
)
_EQUALITIES = (ast.Eq, ast.NotEq, ast.In, ast.NotIn)
_CONDITION_VALUES = ("YY_START", "YYSTATE", "yy_top_state()")

# From a value as C spells it to the same in Python.
Spellings = Mapping[str, str]


@record
class Idioms:
    conditions: Sequence[str]
    bound: Collection[str]
    functions: Collection[str]
    no_text: str  # what input() gives at the end

    @property
    def begin_is_a_value(self) -> bool:
        """As after `from calc_tokens import BEGIN, END`."""
        return "BEGIN" in self.bound and "BEGIN" not in self.functions

    def translate(self, code: Code) -> Code:
        if not _SIGNS.search(code.text):
            return code
        nodes = list(_outside_f_strings(code.tree))
        edits = [
            *self._comparisons(code, nodes),
            *self._tests_of_the_condition(code, nodes),
            *self._token_words(code, nodes),
            *self._calls(code, nodes),
        ]
        return code.edit(edits) if edits else code

    def _comparisons(self, code: Code, nodes: Sequence[ast.AST]) -> Iterator[Edit]:
        numbers = {str(n): literal(name) for n, name in enumerate(self.conditions)}
        ends = dict.fromkeys(("EOF", "0"), self.no_text)
        sources: dict[str, Spellings] = {"input()": ends, "yyinput()": ends}
        sources["yylex()"] = {"0": "None"}
        sources |= dict.fromkeys(_CONDITION_VALUES, numbers)
        sources = {
            source: spellings
            for source, spellings in sources.items()
            if source.removesuffix("()") not in self.bound
        }
        sources |= _variables_set_from(sources, nodes)
        for node in nodes:
            match node:
                case ast.Compare(left, [sign], [right]) if isinstance(
                    sign, _EQUALITIES
                ):
                    yield from _respell(code, right, sources.get(_source(left), {}))
                    yield from _respell(code, left, sources.get(_source(right), {}))

    def _tests_of_the_condition(
        self, code: Code, nodes: Iterable[ast.AST]
    ) -> Iterator[Edit]:
        """In C, INITIAL alone is false."""
        for test in (test for node in nodes for test in _truth_tests(node)):
            if _source(test) in _CONDITION_VALUES:
                start, end = code.range_of(test)
                yield Edit(start, end, f'({code.text[start:end]} != "INITIAL")')

    def _token_words(self, code: Code, nodes: Sequence[ast.AST]) -> Iterator[Edit]:
        """A macro's name is a token's where a value is wanted."""
        commands: set[ast.AST] = set()
        for node in nodes:  # parents come first
            if isinstance(node, ast.Call):
                commands.add(node.func)
            elif isinstance(node, ast.Expr | ast.Lambda) or (
                node in commands
                and isinstance(node, ast.IfExp | ast.BoolOp | ast.Tuple)
            ):
                commands.update(ast.iter_child_nodes(node))
            elif (
                isinstance(node, ast.Name)
                and node.id in _TOKEN_WORDS
                and node not in commands
                and node.id not in self.bound
                and node.id in free_names(code)
            ):
                yield Edit(*code.range_of(node), literal(node.id))

    def _calls(self, code: Code, nodes: Iterable[ast.AST]) -> Iterator[Edit]:
        for node in nodes:
            match node:
                case ast.Expr(ast.Name("ECHO")) if "ECHO" in self.functions:
                    end = code.range_of(node)[1]
                    yield Edit(end, end, "()")
                case ast.Call(ast.Name("BEGIN")) if self.begin_is_a_value:
                    yield Edit(*code.range_of(node.func), "yylexer.begin")
                case ast.Call(ast.Name(name), [*rest, ast.Name("yyscanner") as last]):
                    # A reentrant scanner's handle, which every call already knows.
                    if name in FUNCTIONS | STATEMENTS and name not in self.bound:
                        start, end = code.range_of(last)
                        if rest:
                            start = code.text.rindex(",", 0, start)
                        yield Edit(start, end, "")


def idioms_for(spec: Spec, module_code: Sequence[Code]) -> Idioms:
    return Idioms(
        [condition.name for condition in spec.conditions],
        bound_names(module_code),
        top_level_functions(module_code),
        'b""' if spec.options.bytes else '""',
    )


def _outside_f_strings(root: ast.AST) -> Iterator[ast.AST]:
    """Before Python 3.12 a node inside one does not know its place."""
    pending = [root]
    for node in pending:
        yield node
        if not isinstance(node, ast.JoinedStr):
            pending += ast.iter_child_nodes(node)


def _source(node: ast.expr) -> str:
    """The name, or the call without arguments, that a value comes from."""
    match node:
        case ast.NamedExpr(_, value):
            return _source(value)
        case ast.Name(name):
            return name
        case ast.Call(ast.Name(name), [] | [ast.Name("yyscanner")]):
            return f"{name}()"
    return ""


def _variables_set_from(
    sources: Mapping[str, Spellings], nodes: Iterable[ast.AST]
) -> dict[str, Spellings]:
    """Those that get no other kind of value in this block, but for a starting string."""
    origins: dict[str, set[str]] = {}
    for node in nodes:
        match node:
            case ast.Assign(_, ast.Constant(str() | None)):
                pass
            case (
                ast.Assign([ast.Name(name)], value)
                | ast.NamedExpr(ast.Name(name), value)
                | ast.AnnAssign(ast.Name(name), _, ast.expr() as value)
            ):
                origins.setdefault(name, set()).add(_source(value))
    return {
        name: sources[source]
        for name, (source, *others) in origins.items()
        if source in sources and not others
    }


def _respell(code: Code, node: ast.expr, spellings: Spellings) -> Iterator[Edit]:
    is_list = isinstance(node, ast.Tuple | ast.List | ast.Set)
    for item in getattr(node, "elts", ()) if is_list else [node]:
        if spellings and (python := spellings.get(ast.unparse(item))):
            yield Edit(*code.range_of(item), python)


def _truth_tests(node: ast.AST) -> list[ast.expr]:
    match node:
        case ast.If(test) | ast.While(test) | ast.IfExp(test) | ast.Assert(test):
            return test.values if isinstance(test, ast.BoolOp) else [test]
        case ast.UnaryOp(ast.Not(), operand):
            return [operand]
    return []
