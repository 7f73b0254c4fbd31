"""The type of each token's value, read off the scanner's actions."""

import ast
from collections.abc import Iterator

from lexyacc._code.code import Code
from lexyacc._code.names import read_names
from pyacc._grammar.model import ERROR, Grammar
from pyacc._nodes.actions import exits_of
from pyacc._nodes.expressions import Module
from pyacc._nodes.types import ANY, NONE, STR, Type, named, union
from pylex._door import Machine


def token_values(
    grammar: Grammar, machine: Machine | None, module: Module
) -> list[Type]:
    """By terminal."""
    symbols = grammar.symbols[: grammar.terminal_count]
    if machine is None:
        values = [STR if symbol.name[0] in "'\"" else ANY for symbol in symbols]
    else:
        returns = _Returns(machine, module, {k for s in symbols for k in s.types})
        values = [returns.value_of(symbol.types) for symbol in symbols]
    values[ERROR] = NONE
    return values


def scanner_code(machine: Machine | None) -> list[Code]:
    if machine is None:
        return []
    return [*machine.spec.prologue, *machine.spec.epilogues]


class _Returns:
    def __init__(self, machine: Machine, module: Module, kinds: set[str]) -> None:
        spec = machine.spec
        self.machine = machine
        self.named: dict[str, list[Type]] = {}
        # By rule, where the type is worked out, as in `return yytext`.
        self.computed: dict[int, list[Type]] = {}
        self.unforeseen: list[Type] = []  # of those that may be for any token
        text = named("bytes") if spec.options.bytes else STR
        has_helpers = any("yylval" in read_names(c) for c in scanner_code(machine))
        start = [(["yytext"], text), (["yylval"], ANY if has_helpers else text)]
        actions = [r.action for r in spec.rules] + [r.action for r in spec.end_rules]
        for number, action in enumerate(actions):
            for exit in exits_of(action, start, module) if action else ():
                for result in _branches(exit.result):
                    value = exit.variable("yylval")
                    if isinstance(result, ast.Tuple) and len(result.elts) == 2:
                        value = exit.type_of(result.elts[1])
                        result = result.elts[0]
                    for kind in kinds.intersection(map(_word, ast.walk(result))):
                        self.named.setdefault(kind, []).append(value)
                    if any(_word(each) not in kinds for each in _branches(result)):
                        self.computed.setdefault(number, []).append(value)
                        if _word(result) != "yytext":
                            self.unforeseen.append(value)

    def value_of(self, kinds: tuple[str, ...]) -> Type:
        values = [value for kind in kinds for value in self.named.get(kind, ())]
        for kind in () if values else kinds:
            values += self.computed.get(_rule_matching(self.machine, kind), ())
        return union(values or self.unforeseen or [ANY])


def _branches(result: ast.expr | None) -> Iterator[ast.expr]:
    pending = [result] if result else []
    while pending:
        match node := pending.pop():
            case ast.IfExp(_, body, other):
                pending += body, other
            case ast.Constant(None):
                pass
            case _:
                yield node


def _word(node: ast.AST) -> str:
    match node:
        case ast.Name(word) | ast.Constant(str(word)):
            return word
    return ""


def _rule_matching(machine: Machine, text: str) -> int:
    """The rule that takes just this text, at the start; -1 if none does."""
    dfa = machine.dfa
    state = dfa.starts[0]
    for code in map(ord, text):
        for column, ranges in enumerate(dfa.classes):
            if state >= 0 and any(low <= code <= high for low, high in ranges):
                state = dfa.moves[state][column]
    return dfa.accepts[state][0] if state >= 0 and dfa.accepts[state] else -1
