"""Finds whether the parser's code and the scanner's depend on keeping in step.

A repair reads ahead. That is wrong where an action steers the scanner, as by a table of
type names, and where it looks at the scanner, as at yylineno. In doubt, it is so.
"""

import ast
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._code.names import bound_names
from lexyacc._text.source import Span

_LOOKS = {
    "yytext",
    "yyleng",
    "yylineno",
    "yycolumn",
    "YY_START",
    "YYSTATE",
    "YY_AT_BOL",
}
_STEERS = {
    *("yylexer", "yylex", "yyin", "BEGIN", "unput", "yyinput", "yyless", "yymore"),
    *("yyrestart", "yyterminate", "yypush_buffer_state", "yypop_buffer_state"),
}
_STEERING_PREFIXES = "yy_push", "yy_pop", "yy_scan", "yy_switch", "yy_set", "yy_flush"
_CALLED_BY_THE_SCANNER = "yylex", "yywrap", "YY_USER_ACTION", "YY_USER_INIT", "ECHO"
_CALLED_BY_THE_PARSER = "yyerror", "yyreport_syntax_error"
_HARMLESS_METHODS = {
    *("get", "keys", "values", "items", "copy", "count", "index", "format", "join"),
    *("match", "fullmatch", "search", "sub", "split", "lower", "upper", "strip"),
}
_HARMLESS_FUNCTIONS = {"len", "print", "str", "repr", "sorted", "isinstance"}


@record
class Tie:
    name: str
    span: Span  # in the parser's code
    steers: bool  # or else the parser only looks


@dataclass
class _Side:
    """What some code, and all that it calls, does with the module's names."""

    mentions: dict[str, Span] = field(default_factory=dict)
    changes: dict[str, Span] = field(default_factory=dict)


def find_ties(
    parser: Sequence[Code], scanner: Sequence[Code], module: Sequence[Code]
) -> tuple[Tie | None, bool, bool]:
    """Given the actions of each.

    Also whether the parser's may change yyextra, and whether they may end the parse.
    """
    survey = _Module(module)
    ours = survey.side(parser, _CALLED_BY_THE_PARSER, _CALLED_BY_THE_SCANNER)
    theirs = survey.side(scanner, _CALLED_BY_THE_SCANNER, _CALLED_BY_THE_PARSER)
    shared = (survey.names | {"yyextra", "yylval", "yylloc"}) & theirs.mentions.keys()
    ties = []
    for name, span in ours.mentions.items():
        if name in _STEERS or name.startswith(_STEERING_PREFIXES):
            ties.append(Tie(name, span, True))
        elif name in shared and name in ours.changes:
            ties.append(Tie(name, ours.changes[name], True))
        elif (name in shared and name in theirs.changes) or name in _LOOKS:
            ties.append(Tie(name, span, False))
    stops = [name for name in ("YYACCEPT", "YYABORT") if name in ours.mentions]
    if (
        "yylex" in survey.definitions
    ):  # what is read ahead would be lost to the next call
        ties += [Tie(name, ours.mentions[name], False) for name in stops]
    tie = max(ties, key=lambda tie: tie.steers, default=None)
    return tie, "yyextra" in ours.changes, bool(stops)


class _Module:
    def __init__(self, codes: Sequence[Code]) -> None:
        self.names = set(bound_names(codes))
        self.definitions: dict[str, tuple[Code, ast.AST]] = {}
        self.plain: set[str] = set()  # only an assignment can change these
        for code in codes:
            for statement in code.tree.body:
                self._note(code, statement)

    def _note(self, code: Code, statement: ast.stmt) -> None:
        match statement:
            case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
                self.definitions[statement.name] = code, statement
                self.plain.add(statement.name)
            case ast.Import(names=names):
                self.names -= {a.asname or a.name for a in names if _is_std(a.name)}
            case ast.ImportFrom(module=str(module), names=names) if _is_std(module):
                self.names -= {a.asname or a.name for a in names}
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(
                target=ast.Name(name), value=ast.expr() as value
            ):
                if isinstance(value, ast.Constant | ast.Tuple):
                    self.plain.add(name)
                else:  # such as an instance, or a table of functions
                    self.definitions[name] = code, value

    def side(
        self, actions: Sequence[Code], hooks: Iterable[str], foreign: Iterable[str]
    ) -> _Side:
        side = _Side()
        unread = {n: d for n, d in self.definitions.items() if n not in foreign}
        work: list[tuple[Code, ast.AST]] = [(code, code.tree) for code in actions]
        work += [unread.pop(name) for name in hooks if name in unread]
        for code, root in work:
            for node, is_change in self._uses(root):
                span = code.span_of(*code.range_of(node))
                side.mentions.setdefault(node.id, span)
                if is_change:
                    side.changes.setdefault(node.id, span)
                if node.id in unread:
                    work.append(unread.pop(node.id))
        return side

    def _uses(self, root: ast.AST) -> Iterator[tuple[ast.Name, bool]]:
        """Each name that is not a function's own, and whether it may be changed."""
        nodes = list(ast.walk(root))
        parents = {part: node for node in nodes for part in ast.iter_child_nodes(node)}
        own = set()
        if isinstance(root, ast.FunctionDef):
            own = {n.arg for n in nodes if isinstance(n, ast.arg)}
            own |= {n.id for n in nodes if isinstance(n, ast.Name) and _is_set(n)}
            own -= {
                name for n in nodes if isinstance(n, ast.Global) for name in n.names
            }
        for node in nodes:
            if isinstance(node, ast.Name) and (node.id not in own or "yy" in node.id):
                yield node, _may_change(node, parents, node.id in self.plain)


def _is_std(module: str) -> bool:
    return module.partition(".")[0] in sys.stdlib_module_names


def _is_set(node: ast.Name | ast.Attribute | ast.Subscript) -> bool:
    return not isinstance(node.ctx, ast.Load)


def _may_change(name: ast.Name, parents: dict[ast.AST, ast.AST], plain: bool) -> bool:
    node: ast.Name | ast.Attribute | ast.Subscript = name
    while isinstance(parent := parents.get(node), ast.Attribute | ast.Subscript):
        if parent.value is not node:
            return False
        node = parent
    if _is_set(node):
        return True
    match parent:
        case ast.Call(func=function) if function is node:
            return (
                isinstance(node, ast.Attribute) and node.attr not in _HARMLESS_METHODS
            )
        case ast.Call(func=ast.Name(function)) if function in _HARMLESS_FUNCTIONS:
            return False
    is_read = isinstance(
        parent, ast.Compare | ast.BinOp | ast.UnaryOp | ast.FormattedValue | ast.If
    )
    return not (is_read or (plain and node is name))  # it may get another name
