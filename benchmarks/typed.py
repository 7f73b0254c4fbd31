"""Typed nodes beside Lark's trees. Both know where each node stands."""

import os
import random
from collections.abc import Iterator
from typing import Any
from unittest import mock

from lark import Lark, Tree

import pyacc
from benchmarks.measuring import Race, race
from benchmarks.ours import ENGINES

_SCANNER = r"""%%
[0-9]+    { yylval = int(yytext); return NUM }
[a-z]+    return NAME
[+*()=;]  return yytext
[ \n]+    ;
.         yyerror("stray character")
"""
_GRAMMAR = """%token NUM NAME
%%
start: statement*[body] -> Program ;
statement: NAME[name] '=' sum[value] ';' -> Assign ;
sum: product | sum[left] '+' product[right] -> Add ;
product: atom | product[left] '*' atom[right] -> Mul ;
atom: NUM[value] -> Num | NAME[name] -> Var | '(' sum ')' { $$ = $2 } ;
"""
_LARK = r"""
start: statement* -> program
statement: NAME "=" sum ";" -> assign
?sum: product | sum "+" product -> add
?product: atom | product "*" atom -> mul
?atom: NUM -> num | NAME -> var | "(" sum ")"
NUM: /[0-9]+/
NAME: /[a-z]+/
%ignore /[ \n]+/
"""


def typed(size: int, rounds: int) -> Iterator[Race]:
    contestants = {
        **{name: _load(engine).parse for name, engine in ENGINES.items()},
        "Lark": Lark(_LARK, parser="lalr", propagate_positions=True).parse,
        "Lark, with no positions": Lark(_LARK, parser="lalr").parse,
    }
    yield race("typed trees", _text(size // 3), contestants, rounds, _outline)


def _load(engine: str) -> Any:
    with mock.patch.dict(os.environ, PYACC_ENGINE=engine):
        return pyacc.load(_GRAMMAR, lexer=_SCANNER)


def _outline(tree: Any) -> list[str]:
    if isinstance(tree, Tree):
        return [str(node.data) for node in tree.iter_subtrees_topdown()]
    return [type(node).__name__.lower() for node in tree.walk()]


def _text(size: int) -> str:
    rng = random.Random(1)

    def expression(depth: int) -> str:
        if not depth or rng.random() < 0.2:
            return rng.choice((str(rng.randrange(1000)), "width", "n"))
        form = rng.choice(("{} + {}", "{} * {}", "({} + {})"))
        return form.format(expression(depth - 1), expression(depth - 1))

    lines = []
    while size > 0:
        lines.append(f"total = {expression(3)};\n")
        size -= len(lines[-1])
    return "".join(lines)
