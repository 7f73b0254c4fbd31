"""The text of the .y file."""

import ast
import re
import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from pyacc._convert.ply import layout
from pyacc._convert.ply.grammar.actions import Action, in_yacc_terms
from pyacc._convert.ply.grammar.parser import ConvertedParser
from pyacc._convert.ply.patterns.sets import escaped
from pyacc._convert.ply.python.bodies import fresh
from pyacc._convert.ply.python.scopes import Origin, origin_of

_NAME = re.compile(r"[A-Za-z_][\w-]*")
_YACCS_OWN = ("YYEOF", "YYUNDEF", "YYerror", "YYEMPTY")
_ACTION_COLUMN = 48


class Writer:
    def __init__(self, parser: ConvertedParser) -> None:
        self._parser = parser
        self._rules = parser.rules
        self._commented: set[object] = set()

    def text(self, header: str, lexer: str | None, prologue: str, epilogue: str) -> str:
        head = layout.joined(
            header,
            f'%lexer "{lexer}"' if lexer else "",
            layout.code_block(prologue),
            "\n".join(self._tokens()),
            "\n".join(self._precedence()),
            "\n".join(self._settings()),
        )
        tail = ["%%", epilogue] * bool(epilogue)
        return layout.joined(head, "%%", *self._groups(), *tail) + "\n"

    def _symbol(self, name: str) -> str:
        rules = self._rules
        is_name = _NAME.fullmatch(name) and name not in _YACCS_OWN
        if name in rules.literals or (
            len(name) == 1 and not is_name and not name.isalnum()
        ):
            return "'" + escaped(name, "'\\") + "'"
        if is_name:
            return name
        if name in rules.terminals:
            return f'"{name}"'
        return fresh(f"_{name}", [*rules.terminals, *(r.name for r in rules.rules)])

    def _origins(self, name: str) -> list[Origin]:
        """Where a list that was only handed on was first written."""
        origins = self._parser.scope.origins_of(name)
        lexer = self._parser.context.glue.program.lexer
        is_converted = lexer and not self._parser.context.glue.lexer_stays
        inner = lexer.origins_of(name) if lexer and is_converted else []
        return list(dict.fromkeys([*inner, *origins]))

    def _remarks(self, name: str, words: Sequence[str]) -> dict[str | None, list[str]]:
        """The comments of a list, each with the word that it stands by or above."""
        found: dict[str | None, list[str]] = {}
        for origin in self._origins(name):
            text, node = origin.module.text, origin.node
            strings = [
                (each.lineno, each.col_offset, each.value)
                for each in ast.walk(node)
                if isinstance(each, ast.Constant) and each.value in words
            ]
            inside = [n for n in text.comments if node.lineno <= n <= node.end_lineno]
            comments = origin.comments()
            found.setdefault(None, []).extend(comments[: len(comments) - len(inside)])
            for line in inside:
                after = sorted(each for each in strings if each[0] >= line)
                word = str(after[0][2]) if after else None
                found.setdefault(word, []).append(text.comments[line])
        return found

    def _tokens(self) -> Iterator[str]:
        names = [t for t in self._parser.tokens if self._symbol(t) == t]
        remarks = self._remarks("tokens", names)
        yield from remarks.get(None, ())
        runs: list[list[str]] = []
        for name in names:
            runs += [[]] * (name in remarks or not runs)
            runs[-1].append(name)
        for run in runs:
            yield from remarks.get(run[0], ())
            lines = textwrap.wrap(
                " ".join(run), 80, break_on_hyphens=False, break_long_words=False
            )
            yield from (f"%token {line}" for line in lines)

    def _precedence(self) -> Iterator[str]:
        levels, tables = self._rules.levels, self._parser.tables
        remarks = self._remarks("precedence", list(levels))
        yield from remarks.get(None, ())
        if tables and tables.weakest:
            names = (tables.grammar.symbols[t].types[0] for t in tables.weakest)
            yield "# As in PLY, these lose to any rule that has a precedence."
            yield f"%precedence {' '.join(map(self._symbol, names))}"
        for (_, side), level in groupby(levels, levels.__getitem__):
            own = list(level)
            comments = [comment for name in own for comment in remarks.get(name, ())]
            yield from comments[:-1]
            yield "  ".join(
                [f"%{side} {' '.join(map(self._symbol, own))}", *comments[-1:]]
            )

    def _settings(self) -> Iterator[str]:
        parser, tables = self._parser, self._parser.tables
        if self._rules.start != self._rules.rules[0].name:
            yield f"%start {self._symbol(self._rules.start)}"
        if parser.default_reductions != "most":
            yield "# Closest to PLY in which actions run before a syntax error is seen."
            yield f"%define lr.default-reduction {parser.default_reductions}"
        if tables and (tables.ours.shift_reduce or tables.ours.reduce_reduce):
            yield "# PLY had conflicts here too. Remove %expect to have them explained."
            shifts, reductions = tables.ours.shift_reduce, tables.ours.reduce_reduce
            yield f"%expect {shifts}"
            yield from [f"%expect-rr {reductions}"] * bool(reductions)

    def _groups(self) -> Iterator[str]:
        actions, tables = self._parser.actions, self._parser.tables
        if tables:
            actions = [actions[number - 1] for number in tables.order[1:]]
        else:
            names = list(dict.fromkeys(action.rule.name for action in actions))
            actions = sorted(actions, key=lambda action: names.index(action.rule.name))
        for name, group in groupby(actions, lambda action: action.rule.name):
            yield in_yacc_terms("\n".join(self._group(name, list(group))))

    def _group(self, name: str, actions: list[Action]) -> Iterator[str]:
        heads = [
            f"    {'|' if number else ':'} {self._alternative(action)}"
            for number, action in enumerate(actions)
        ]
        with_code = (head for head, a in zip(heads, actions, strict=True) if a.code)
        column = layout.column_of(with_code, _ACTION_COLUMN)
        yield from self._comments(actions[0])
        yield self._symbol(name)
        for head, action in zip(heads, actions, strict=True):
            yield from (f"    {comment}" for comment in self._comments(action))
            yield layout.with_action(head, column, action.code, "    ", in_yacc_terms)
        yield "    ;"

    def _alternative(self, action: Action) -> str:
        rule = action.rule
        text = " ".join(map(self._symbol, rule.symbols)) or "%empty"
        return f"{text} %prec {self._symbol(rule.prec)}" if rule.prec else text

    def _comments(self, action: Action) -> list[str]:
        """Those above a function go with its first alternative."""
        name = self._rules.declared.functions[action.rule.function].name
        if name in self._commented:
            return []
        self._commented.add(name)
        return origin_of(self._parser.names[name]).comments()
