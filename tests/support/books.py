"""Grammars in book notation, and their languages worked out by brute force."""

import json
from dataclasses import dataclass

import pytest

from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Source
from pyacc._cli.main import main
from pyacc._spec.reader import read_grammar


def read_text(text, log=None):
    return read_grammar(Source.from_text(text, "test.g"), log or Log())


def as_book(random_grammar):
    lines = [f"{r.lhs} -> {' '.join(r.rhs)} ε" for r in random_grammar.rules]
    return "\n".join(lines)


def rules_of(grammar):
    """{"S": ["a S", "ε"]}, in the grammar's own order."""
    rules = {}
    for rule in grammar.rules[len(grammar.starts) :]:
        right = " ".join(map(grammar.name, rule.rhs)) or "ε"
        rules.setdefault(grammar.name(rule.lhs), []).append(right)
    return rules


def languages(grammar, length):
    """For each symbol, all the strings of token types up to a length that it derives."""
    found = [set() for _ in grammar.symbols]
    for terminal in grammar.terminals:
        found[terminal] = {grammar.symbols[terminal].types[:1] or ("%error",)}
    while True:
        size = sum(map(len, found))
        for rule in grammar.rules[len(grammar.starts) :]:
            strings = {()}
            for symbol in rule.rhs:
                strings = {
                    head + tail
                    for head in strings
                    for tail in found[symbol]
                    if len(head) + len(tail) <= length
                }
            found[rule.lhs] |= strings
        if size == sum(map(len, found)):
            return found


def language(grammar, length):
    return languages(grammar, length)[grammar.starts[0].symbol]


@dataclass
class Result:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture(name="pyacc_on")
def pyacc_on_fixture(capsys, tmp_path):
    """Runs pyacc in this process; the word G stands for a file that holds `text`."""

    def run(text, line, *more):
        path = tmp_path / "test.g"
        path.write_text(text, encoding="utf-8")
        words = [str(path) if word == "G" else word for word in line.split()]
        try:
            status = main([*words, *map(str, more)])
        except SystemExit as stop:
            status = stop.code
        return Result(status, *capsys.readouterr())

    return run
