"""Reads the rules in docstrings, and turns them into the one grammar model."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, cast

from lexyacc._text.source import Source, Span
from pyacc._grammar.model import (
    END,
    Associativity,
    Grammar,
    Precedence,
    Rule,
    Start,
    Symbol,
)
from pyacc.ply._declared import Declared
from pyacc.ply._logs import Messages
from pyacc.ply._tables import GrammarError, rule_text

ACCEPT = "S'"

_NAME = re.compile(r"[a-zA-Z0-9_-]+$")
_NOWHERE = Source("<grammar>", "\n").span(0)


class Written(NamedTuple):
    name: str
    symbols: tuple[str, ...]  # literals without their quotes
    prec: str | None  # after %prec
    function: int  # its place among the functions
    offset: int  # its line, from the function's
    text: str

    def __str__(self) -> str:
        return rule_text(self.name, self.symbols)


class Rules:
    """A grammar by names, as it was written. Faults go to `messages`."""

    def __init__(self, declared: Declared, messages: Messages) -> None:
        self.declared = declared
        self.terminals = dict.fromkeys(["$end", "error", *declared.tokens])
        self.literals: set[str] = set()
        self.levels: dict[str, tuple[int, Associativity]] = {}
        self.rules: list[Written] = []
        self._known: dict[tuple[str, tuple[str, ...]], Written] = {}
        self._read_precedence(messages)
        for number in range(len(declared.functions)):
            for offset, text, name, words in self._lines(number, messages):
                try:
                    self._add(Written(name, words, None, number, offset, text))
                except GrammarError as error:
                    messages.error("%s: %s", self._place(number, offset), error)
        self.start = declared.start or (self.rules[0].name if self.rules else "")

    def line(self, rule: Written) -> int:
        return self.declared.functions[rule.function].line + rule.offset

    def place(self, rule: Written) -> str:
        return self._place(rule.function, rule.offset)

    def _place(self, number: int, offset: int) -> str:
        function = self.declared.functions[number]
        return f"{function.file}:{function.line + offset}"

    def _read_precedence(self, messages: Messages) -> None:
        for level, (side, *names) in enumerate(self.declared.precedence, 1):
            for name in names:
                if name in self.levels:
                    text = "Precedence already specified for terminal %r"
                    messages.warning(text, name)
                elif side not in ("left", "right", "nonassoc"):
                    sides = "'left','right', or 'nonassoc'"
                    messages.warning(f"Associativity must be one of {sides}")
                else:
                    self.levels[name] = level, cast(Associativity, side)

    def _lines(
        self, number: int, messages: Messages
    ) -> Iterator[tuple[int, str, str, tuple[str, ...]]]:
        name = ""
        lines = self.declared.functions[number].rules.splitlines()
        for offset, line in enumerate(lines, 1):
            match line.split():
                case []:
                    continue
                case ["|", *words] if name:
                    yield offset, line.strip(), name, tuple(words)
                    continue
                case ["|", *_]:
                    fault = "Misplaced '|'"
                case [name, ":" | "::=", *words]:
                    yield offset, line.strip(), name, tuple(words)
                    continue
                case [word]:
                    fault = f"Syntax error in rule {word!r}"
                case _:
                    fault = "Syntax error. Expected ':'"
            messages.error("%s: %s", self._place(number, offset), fault)
            return

    def _add(self, rule: Written) -> None:
        name = rule.name
        if name in self.terminals:
            raise GrammarError(f"Illegal rule name {name!r}. Already defined as a token")
        if not _NAME.match(name):
            raise GrammarError(f"Illegal rule name {name!r}")
        symbols = tuple([self._symbol(word, name) for word in rule.symbols])
        prec = None
        if "%prec" in symbols:
            symbols, prec = symbols[:-2], self._prec(symbols)
        rule = rule._replace(symbols=symbols, prec=prec)
        first = self._known.setdefault((name, symbols), rule)
        if first is not rule:
            earlier = f"Previous definition at {self.place(first)}"
            raise GrammarError(f"Duplicate rule {rule}. {earlier}")
        self.rules.append(rule)

    def _symbol(self, word: str, rule: str) -> str:
        if _NAME.match(word) or word == "%prec":
            return word
        literal = _unquoted(word)
        if literal is None:
            raise GrammarError(f"Illegal name {word!r} in rule {rule!r}")
        if len(literal) > 1:
            limit = "may only be a single character"
            raise GrammarError(f"Literal token {word} in rule {rule!r} {limit}")
        if literal not in self.terminals:
            self.terminals[literal] = None
            self.literals.add(literal)
        return literal

    def _prec(self, symbols: tuple[str, ...]) -> str:
        if symbols[-1] == "%prec":
            raise GrammarError("Syntax error. Nothing follows %prec")
        if symbols.index("%prec") != len(symbols) - 2:
            where = "at the end of a grammar rule"
            raise GrammarError(f"Syntax error. %prec can only appear {where}")
        if symbols[-1] not in self.levels:
            raise GrammarError(f"Nothing known about the precedence of {symbols[-1]!r}")
        return symbols[-1]

    def names(self) -> tuple[list[str], int]:
        """Every symbol in the model's order, and how many are terminals."""
        terminals = {**self.terminals, **dict.fromkeys(self.levels)}
        others = dict.fromkeys(
            name
            for rule in self.rules
            for name in (rule.name, *rule.symbols)
            if name not in terminals
        )
        return [*terminals, ACCEPT, *others], len(terminals)

    def grammar(
        self, locate: Callable[[Written | str], Span] = lambda _: _NOWHERE
    ) -> Grammar:
        """`locate` finds a rule, or the precedence of a token, in the source."""
        names, count = self.names()
        numbers = {name: number for number, name in enumerate(names)}
        symbols = [
            Symbol(
                repr(name) if name in self.literals else name,
                types=(name,),
                precedence=(
                    Precedence(*self.levels[name], locate(name))
                    if name in self.levels
                    else None
                ),
            )
            for name in names[:count]
        ]
        symbols += map(Symbol, names[count:])
        rules = []
        for rule in self.rules:
            rhs = tuple([numbers[name] for name in rule.symbols])
            last = next((each for each in reversed(rhs) if each < count), None)
            ranked = numbers[rule.prec] if rule.prec else last
            span = locate(rule)
            rules.append(Rule(numbers[rule.name], rhs, span, ranked, bool(rule.prec)))
        start, span = numbers[self.start], rules[0].span
        accept = Rule(count, (start, END), span)
        return Grammar(
            span.source, tuple(symbols), count, (accept, *rules), (Start(start),)
        )


def _unquoted(word: str) -> str | None:
    if word[0] not in "'\"":
        return None
    if len(word) == 3 and word[2] == word[0] and word[1] not in (word[0], "\\"):
        return word[1]
    from ast import literal_eval

    try:
        value = literal_eval(word)
    except (SyntaxError, ValueError):
        return None
    return value if isinstance(value, str) else None
