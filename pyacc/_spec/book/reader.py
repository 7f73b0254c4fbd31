"""Reads a grammar typed as in a book: any file that has no %% line."""

import re
from dataclasses import replace

from lexyacc._text.diagnostics import Log, fail
from lexyacc._text.pasted import tidy_pasted
from lexyacc._text.signs import plain_signs
from lexyacc._text.source import Source
from pyacc._grammar.model import Grammar
from pyacc._spec.book.action_symbols import as_scheme, mark_actions, suggest_actions
from pyacc._spec.book.arrows import Alternative, Group, read_groups
from pyacc._spec.book.build import DIRECTIVES, build_grammar
from pyacc._spec.book.checks import check_book
from pyacc._spec.book.ebnf import is_ebnf, read_ebnf
from pyacc._spec.book.header import header_directives, with_header
from pyacc._spec.book.model import Book, BookRule, Directive, Word
from pyacc._spec.book.tokens import Token, chunks, read_lines, text_of
from pyacc._spec.book.words import Splitter, is_capital, why_single_letters, word_of

_MOVE = re.compile(r"\s*δ\s*\(.{1,50},.{1,50},.{1,50}\)\s*=")
_USUAL_WORDS = {"id", "num", "int", "number", "digit", "true", "false"}


def read_book(source: Source, log: Log, action_symbols: bool = False) -> Grammar:
    return build_grammar(source, parse_book(source, log, action_symbols), log)


def parse_book(source: Source, log: Log, action_symbols: bool = False) -> Book:
    """The rules as they were typed. Here a left side may have several symbols."""
    if source.name.lower().endswith(".pda") or _MOVE.match(
        plain_signs(source.text[:999])
    ):
        advice = "pyacc trace runs one whose file name ends in .pda"
        fail(source.name, "a pushdown automaton is no grammar", advice)
    pasted = tidy_pasted(source, log, "notation")
    lines = read_lines(source, log, pasted.text)
    directives = tuple(_directive(line) for line in lines if _is_directive(line))
    lines = [line for line in lines if not _is_directive(line)]
    if not lines:
        log.error(
            source.name, "there are no rules", "one reads like this: S -> a S | b"
        )
        log.stop_on_errors()
    if action_symbols:
        lines = mark_actions(lines, log)
        log.stop_on_errors()
    if not action_symbols and is_ebnf(lines):
        book = Book(read_ebnf(lines, log), directives)
    else:
        groups = read_groups(lines, log)
        given = {directive.name for directive in directives} - {"token"}
        declared = header_directives(pasted, {text_of(g.left) for g in groups}, log)
        directives += tuple(each for each in declared if each.name not in given)
        book = _with_arrows(groups, directives, log)
        book = as_scheme(book) if action_symbols else book
        suggest_actions(book, log)
        book = with_header(book, pasted, log) if pasted.sets else book
    log.stop_on_errors()
    check_book(book, log)
    return book


def _is_directive(line: list[Token]) -> bool:
    first = line[0]
    return first.kind == "keyword" and first.text not in ("%empty", "%error", "%prec")


def _directive(line: list[Token]) -> Directive:
    head, *rest = (token for token in line if token.kind != "comment")
    words = []
    for run in chunks(rest):
        quoted = [token for token in run if token.kind == "quoted"]
        words += [word_of([token]) for token in quoted] if quoted else [word_of(run)]
    return Directive(head.text[1:], head.span, tuple(words))


def _with_arrows(
    groups: list[Group], directives: tuple[Directive, ...], log: Log
) -> Book:
    log.stop_on_errors()
    declared = {
        word.text
        for directive in directives
        if DIRECTIVES.get(directive.name) == "symbols"
        for word in directive.words
        if word.kind == "bare"
    }
    letters = why_single_letters(groups, declared)
    names = {text_of(g.left) for g in groups if len(chunks(g.left)) == 1}
    if letters:
        names = set(filter(is_capital, names))
        log.note(
            groups[0].left[0].span.source.name,
            "each letter is read as a symbol, and each capital as a nonterminal, "
            f"since {letters}",
        )
    names |= declared
    if letters:
        names |= _usual_words(groups, names, log)
    indexed = any(a.output is not None for g in groups for a in g.alternatives)
    splitter = Splitter(frozenset(names), bool(letters), indexed, log)
    rules = []
    for group in groups:
        left = splitter.words(group.left)
        if not left:
            log.error(group.left[0].span, "a left side cannot be empty")
        is_helper = group.left[0].kind == "helper"
        rules += [
            replace(_rule(left, each, splitter), is_helper=is_helper)
            for each in group.alternatives
        ]
    return Book(tuple(rules), directives)


def _usual_words(groups: list[Group], names: set[str], log: Log) -> set[str]:
    """Such as id, which stays whole among letters unless i and d are symbols too."""
    tokens = [t for g in groups for each in g.alternatives for t in each.right]
    usual = {t.text: t for t in reversed(tokens) if t.kind == "name"}
    letters = {*"".join(usual.keys() - _USUAL_WORDS)}
    whole = set()
    for word in sorted(usual.keys() & _USUAL_WORDS - names):
        span, spelled = usual[word].span, " ".join(word)
        if letters >= {*word}:
            message = f"{word} is read as the letters {spelled}"
            hint = f'for one terminal, write "{word}"'
            log.warning(span, message, hint, category="notation")
        else:
            log.note(
                span, f"{word} is read as one terminal; for letters, write {spelled}"
            )
            whole.add(word)
    return whole


def _rule(
    left: tuple[Word, ...], alternative: Alternative, splitter: Splitter
) -> BookRule:
    if alternative.prec == []:
        splitter.log.error(alternative.span, "%prec needs a terminal after it")
    output = alternative.output
    return BookRule(
        left,
        splitter.words(alternative.right),
        alternative.span,
        None if output is None else splitter.words(output),
        word_of(alternative.prec) if alternative.prec else None,
    )
