"""The input of a trace, cut into tokens just as a generated parser would cut it."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import replace
from types import ModuleType
from typing import Any

from lexyacc._base.record import record
from lexyacc._text.source import Source
from lexyacc._views.text import one_line
from pyacc._emit.splitting import _yy_split
from pyacc._grammar.model import END, Grammar
from pyacc._views.trace.model import UNKNOWN, Fault, InputToken, Step, Trace
from pyacc._views.trace.recorder import MAX_STEPS, refuse_long_trace

_NOT_TYPED = {
    "$": "the end marker is added for you",
    "ε": "for the empty string, give an empty text: -e ''",
}


@record
class Input:
    tokens: tuple[InputToken, ...]
    faults: tuple[Fault, ...]  # in text that gave no token


class Collector:
    def __init__(self, grammar: Grammar, text: str, start: int) -> None:
        self.numbers = {
            kind: terminal
            for terminal in grammar.terminals
            for kind in grammar.symbols[terminal].types
        }
        self._grammar = grammar
        self._source = Source("", text + "\n")
        selector = grammar.starts[start].selector
        self._tokens = [] if selector is None else [InputToken(selector, "")]
        self._faults: list[Fault] = []

    def token(self, kind: object, text: str, offset: int, value: object) -> InputToken:
        symbol = self.numbers.get(kind, UNKNOWN) if isinstance(kind, str) else UNKNOWN
        shown = str(kind) if symbol == UNKNOWN else text
        return InputToken(symbol, shown, *self._source.position(offset), value)

    def _check_room(self) -> None:
        if len(self._tokens) + len(self._faults) > MAX_STEPS:
            refuse_long_trace(self._grammar)

    def add(self, token: InputToken) -> None:
        self._check_room()
        self._tokens.append(token)

    def complain(self, message: str, place: InputToken, hint: str = "") -> None:
        self._check_room()
        self._faults.append(Fault(len(self._tokens), message, hint, place))

    def finish(self, offset: int) -> Input:
        self.add(InputToken(END, "", *self._source.position(offset)))
        return Input(tuple(self._tokens), tuple(self._faults))


def split_input(grammar: Grammar, text: str, start: int = 0) -> Input:
    """By longest match over the terminals. `start` counts the start symbols from 0."""
    text = text.removeprefix("\ufeff")
    collector, last = Collector(grammar, text, start), 0
    words = [kind for kind in collector.numbers if kind != "$end"]
    hint = "the terminals are " + one_line(
        " ".join(words[:40] + ["…"] * (len(words) > 40))
    )
    for known, begin, end in _yy_split(text, words):
        word = text[begin:end]
        token = collector.token(word, word, begin, word)
        if known:
            collector.add(token)
            last = end
        else:
            problem = f"{word!r} is not a terminal, and there is no scanner"
            collector.complain(problem, token, _NOT_TYPED.get(word, hint))
            hint = ""
    return collector.finish(last)


def scan_input(
    grammar: Grammar, text: str, module: ModuleType, start: int = 0
) -> Input:
    """By the scanner of a generated parser. What the scanner prints goes to stderr."""
    source: str | bytes = text
    if hasattr(module, "_yy_as_bytes"):  # shown with a character for each byte
        source = text.encode(errors="surrogateescape")
        text = source.decode("latin-1")
    collector = Collector(grammar, text, start)

    def complain(error: Any) -> None:
        place = InputToken(UNKNOWN, "", error.line or 1, error.column or 1)
        collector.complain(str(error.message), place)

    with redirect_stdout(sys.stderr):
        try:
            for token in module.Lexer(source, on_error=complain):
                word = token.text if source is text else token.text.decode("latin-1")
                collector.add(
                    collector.token(token.type, word, token.start, token.value)
                )
        except module.ParseError as error:
            complain(error)
    return collector.finish(len(text))


def pull_input(
    grammar: Grammar, text: str, module: ModuleType, start: int = 0
) -> Input:
    """By the spec's own yylex, which reads stdin and tells no positions."""
    collector = Collector(grammar, text, start)
    with redirect_stdout(sys.stderr), _as_stdin(text):
        vars(module)["yyin"] = sys.stdin
        for given in module._yy_classic_tokens():
            kind, value = given.type, given.value
            if kind == "$end":
                break
            token = collector.token(kind, "" if value is None else str(value), 0, value)
            collector.add(replace(token, line=0))
    found = collector.finish(0)
    return replace(found, tokens=(*found.tokens[:-1], InputToken(END, "", line=0)))


@contextmanager
def _as_stdin(text: str) -> Iterator[None]:
    real, sys.stdin = sys.stdin, io.StringIO(text)
    try:
        yield
    finally:
        sys.stdin = real


def with_input_faults(trace: Trace, given: Input) -> Trace:
    """Add a step for each stretch of bad text that the parser got as far as."""
    waiting = list(reversed(given.faults))
    steps, met = [], []
    for step in trace.steps:
        while waiting and waiting[-1].position <= step.position:
            met.append(waiting.pop())
            steps.append(Step(step.stack, step.position, f"error: {met[-1].message}"))
        steps.append(step)
    faults = sorted([*met, *trace.faults], key=lambda fault: fault.position)
    return replace(trace, steps=tuple(steps), faults=tuple(faults))
