"""Numbers the symbols and rules of a grammar in book notation."""

from dataclasses import replace
from typing import cast

from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._text.source import Source
from pyacc._grammar.model import (
    END,
    ERROR,
    Associativity,
    Declarations,
    Grammar,
    Precedence,
    Rule,
    Setting,
    Start,
    Symbol,
)
from pyacc._spec.book.model import Book, BookRule, Directive, Word
from pyacc._spec.book.scheme import with_result, with_translation
from pyacc._spec.book.tokens import ESCAPES
from pyacc._spec.settings import define, record

_ASSOCIATIVITIES = ("left", "right", "nonassoc", "precedence")
# What follows each directive.
DIRECTIVES = {
    **dict.fromkeys((*_ASSOCIATIVITIES, "token"), "symbols"),
    "start": "a nonterminal",
    "lexer": "a file's name",
    "expect": "a number",
    "expect-rr": "a number",
    "define": "a name and a value",
}
_ESCAPED = {
    character: f"\\{code}" for code, character in ESCAPES.items() if code != "'"
}


def quote(text: str) -> str:
    if '"' in text and "'" not in text:
        return "'" + quote(text.replace('"', "'"))[1:-1].replace("'", '"') + "'"
    return '"' + "".join(map(_escape, text)) + '"'


def _escape(character: str) -> str:
    if character.isprintable() or character in _ESCAPED or character > "\uffff":
        return _ESCAPED.get(character, character)
    return f"\\u{ord(character):04x}"


def build_grammar(source: Source, book: Book, log: Log) -> Grammar:
    _check_left_sides(book, log)
    directives = [each for each in book.directives if _is_sound(each, log)]
    log.stop_on_errors()
    table = _SymbolTable(book, directives, log)
    start = _start(book, directives, table, log)
    accept = Rule(len(table.terminals), (start, END), book.rules[0].left[0].span)
    rules = [_rule(rule, table, log) for rule in book.rules]
    if any(rule.output is not None for rule in book.rules):
        rules = [
            with_translation(rule, typed, table.is_nonterminal, log)
            for rule, typed in zip(rules, book.rules, strict=True)
        ]
    settings = _settings(directives, log)
    log.stop_on_errors()
    grammar = Grammar(
        source,
        (*table.terminals, *table.nonterminals),
        len(table.terminals),
        (accept, *rules),
        (Start(start),),
        Declarations(settings, book_notation=True),
    )
    return with_result(grammar)


def _check_left_sides(book: Book, log: Log) -> None:
    for left in dict.fromkeys(rule.left for rule in book.rules):
        span = left[0].span.to(left[-1].span)
        if len(left) > 1:
            log.error(
                span,
                "a context-free rule has one symbol on its left",
                "only `pyacc show class` takes other grammars",
                *["a name of several words goes in angle brackets: <if statement>"]
                * (" " in span.text),
                *[f"if {span.text} is one name, put blanks between all symbols"]
                * span.text.isalnum(),
            )
        elif left[0].kind in ("quoted", "error"):
            log.error(span, f"{span.text} is a terminal, so it cannot have a rule")


def _is_sound(directive: Directive, log: Log) -> bool:
    name, words = directive.name, directive.words
    if name not in DIRECTIVES:
        log.error(
            directive.span,
            f"book notation has no %{name}",
            "it has " + ", ".join(f"%{known}" for known in DIRECTIVES),
            "a file in yacc's notation needs a %% line before its rules",
        )
        return False
    needs = DIRECTIVES[name]
    if needs == "symbols":
        sound = bool(words) and all(word.text for word in words)
    else:
        sound = len(words) == (2 if name == "define" else 1)
    if needs == "a number":
        sound = sound and words[0].text.isdecimal() and len(words[0].text) < 10
    if not sound:
        log.error(directive.span, f"%{name} takes {needs}")
    return sound


class _SymbolTable:
    """Terminals in the order that they appear; nonterminals in that of their rules."""

    def __init__(self, book: Book, directives: list[Directive], log: Log) -> None:
        self.terminals = [Symbol("$end", types=("$end",)), Symbol("error")]
        self.nonterminals = [Symbol("$accept")]
        self._terminals: dict[str, int] = {}
        self._nonterminals: dict[str, int] = {}
        for rule in book.rules:
            self._add_nonterminal(rule.left[0], rule.is_helper)
        words = [word for rule in book.rules for word in rule.right]
        declared = [d for d in directives if DIRECTIVES[d.name] == "symbols"]
        tokens = {word.text for directive in declared for word in directive.words}
        for word in words:
            if word.kind == "capital" and word.text not in tokens:
                self._add_nonterminal(word, False)
        for level, directive in enumerate(declared, 1):
            self._declare(directive, level, log)
        for word in sorted(words, key=lambda word: word.span.start):
            if word.text == "$end":
                log.error(word.span, "$end is the end of input, which needs no mention")
            if not self.is_nonterminal(word):
                self._add_terminal(word)

    def is_nonterminal(self, word: Word) -> bool:
        return word.kind != "quoted" and word.text in self._nonterminals

    def number(self, word: Word) -> int | None:
        if self.is_nonterminal(word):
            return len(self.terminals) + self._nonterminals[word.text]
        return ERROR if word.kind == "error" else self._terminals.get(word.text)

    def _add_nonterminal(self, word: Word, is_helper: bool) -> None:
        if word.text not in self._nonterminals:
            self._nonterminals[word.text] = len(self.nonterminals)
            symbol = Symbol(word.text, word.span, helper="ebnf" if is_helper else None)
            self.nonterminals.append(symbol)

    def _add_terminal(self, word: Word) -> int:
        if (known := self.number(word)) is not None:
            return known
        text = word.text
        plain = (
            text.isprintable() and " " not in text and text not in self._nonterminals
        )
        reserved = text in ("$", "$accept", "ε", "•")
        name = text if plain and not reserved else quote(text)
        self._terminals[text] = len(self.terminals)
        self.terminals.append(Symbol(name, word.span, (text,)))
        return self._terminals[text]

    def _declare(self, directive: Directive, level: int, log: Log) -> None:
        for word in directive.words:
            if self.is_nonterminal(word):
                log.error(word.span, f"{word.text} has a rule, so it is not a terminal")
                continue
            number = self._add_terminal(word)
            if directive.name == "token":
                continue
            if self.terminals[number].precedence:
                log.error(word.span, f"{word.text} already has a precedence")
            associativity = cast(Associativity, directive.name)
            precedence = Precedence(level, associativity, word.span)
            self.terminals[number] = replace(
                self.terminals[number], precedence=precedence
            )


def _start(
    book: Book, directives: list[Directive], table: _SymbolTable, log: Log
) -> int:
    named = [d.words[0] for d in directives if d.name == "start"]
    for word in named[1:]:
        log.error(word.span, "book notation has one start symbol")
    word = named[0] if named else book.rules[0].left[0]
    if not table.is_nonterminal(word):
        log.error(word.span, f"the start symbol {word.text} has no rule")
    return table.number(word) or 0


def _rule(rule: BookRule, table: _SymbolTable, log: Log) -> Rule:
    lhs, *rhs = (table.number(word) or 0 for word in rule.left + rule.right)
    terminals = [symbol for symbol in rhs if symbol < len(table.terminals)]
    decisive = terminals[-1] if terminals else None
    if rule.prec:
        decisive = table.number(rule.prec)
        if decisive is None or table.is_nonterminal(rule.prec):
            log.error(
                rule.prec.span,
                f"{rule.prec.text} has no precedence",
                "give it one with %left, %right, %nonassoc or %precedence",
            )
    return Rule(lhs, tuple(rhs), rule.span, decisive, rule.prec is not None)


def _settings(directives: list[Directive], log: Log) -> dict[str, Setting]:
    settings: dict[str, Setting] = {}
    for directive in directives:
        first, last = directive.words[0], directive.words[-1]
        setting = Setting(last.text, last.span)
        try:
            if directive.name == "define":
                define(settings, first.span, setting, log, ignore_actions=False)
            elif directive.name in ("lexer", "expect", "expect-rr"):
                record(settings, directive.name, setting)
        except SpecError as error:
            log.absorb(error)
    return settings
