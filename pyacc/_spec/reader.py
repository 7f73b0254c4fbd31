"""From the text of a grammar to a Grammar: the stages of reading, in order."""

import re
from math import inf

from lexyacc._text.diagnostics import Diagnostic, Log, SpecError
from lexyacc._text.source import Source
from pyacc._grammar.model import Grammar
from pyacc._spec.expand import expand
from pyacc._spec.flat import Budget
from pyacc._spec.inline import inline
from pyacc._spec.languages import has_signs_of_c, refuse_other_languages
from pyacc._spec.numbering import number, start_symbols
from pyacc._spec.sections import read_sections
from pyacc._spec.symbols import SymbolTable
from pyacc._spec.templates import templates_of
from pyacc._spec.tokens import Token, tokenize
from pyacc._spec.uses import check_uses

_SEPARATOR = re.compile(r"""(%%|%import[ \t]*")|"[^"\n]*"|'[^'\n]'|#.*""")
_YACC_RULE = re.compile(r"^[ \t]*(\w+)\s*:(?![:=])", re.MULTILINE)
_BOOK_RULE = re.compile(r"^[\w\t '<>]++(?:->|→|::=)", re.MULTILINE)
_DECLARATION = re.compile(
    r"^(%\{|%(?:token|left|right|nonassoc|precedence|define|lexer|code)\b)", re.M
)
_CODE = re.compile(r"%\{.*?(?:%\}|\Z)", re.DOTALL)
_ARROW = re.compile(r"→|::=|(?<![\"'])->")


def read_grammar(
    source: Source,
    log: Log,
    *,
    ignore_actions: bool = False,
    action_symbols: bool = False,
) -> Grammar:
    """The grammar as written, useless rules included. Raises SpecError with all errors."""
    if is_book(source):
        return _read_book(source, log, action_symbols)
    if action_symbols:
        log.error(source.name, "--action-symbols is for book notation, not a .y file")
    own = Log()
    try:
        grammar = _read(source, own, ignore_actions)
    except SpecError as error:
        from pyacc._spec.lark import with_advice

        own.absorb(error)
        own = Log(with_advice(own.diagnostics))
        if not ignore_actions:
            own = _instead_of_errors_in_c(source) or own
        log.diagnostics += _in_order(own, source)
        raise SpecError(log.diagnostics) from None
    log.diagnostics += _in_order(own, source)
    return grammar


def is_book(source: Source) -> bool:
    return not any(found[1] for found in _SEPARATOR.finditer(source.text))


def _read_book(source: Source, log: Log, action_symbols: bool) -> Grammar:
    from pyacc._spec.book.reader import read_book

    own = Log()
    try:
        return read_book(source, own, action_symbols)
    except SpecError as error:
        from pyacc._spec.lark import advice_for_file

        own.absorb(error)
        yacc_rule = _YACC_RULE.search(source.text)
        declaration = _DECLARATION.search(source.text)
        if advice := advice_for_file(source):
            own = Log(advice)
        elif yacc_rule and not _BOOK_RULE.search(source.text):
            own = Log()
            own.error(
                source.span(*yacc_rule.span(1)),
                "a line with %% must come before the first rule",
                "without one, a file is read as in a book: E -> E + T | T",
            )
        elif declaration and not _ARROW.search(_CODE.sub("", source.text)):
            own = Log()
            own.error(
                source.span(*declaration.span(1)),
                "this file has declarations, but no %% and no rules",
                "if it is meant for %import, check the grammar that imports it",
            )
        raise SpecError([*log.diagnostics, *own.diagnostics]) from None
    finally:
        log.diagnostics += own.diagnostics


def _read(source: Source, log: Log, ignore_actions: bool) -> Grammar:
    def tokens_of(source: Source) -> list[Token]:
        tokens = tokenize(source, log, foreign=ignore_actions)
        if not ignore_actions and has_signs_of_c(tokens):
            refuse_other_languages(source)
        return tokens

    file = read_sections(tokens_of(source), log, ignore_actions, tokens_of)
    table = SymbolTable(file, log, ignore_actions)
    templates = templates_of(file, log)
    check_uses(table, templates, log)
    starts = start_symbols(table, log)
    terminals = table.terminals()
    log.stop_on_errors()
    budget = Budget()
    rules = inline(expand(table, templates, budget, log), budget, source, log)
    grammar = number(source, table, terminals, starts, rules, log)
    if file.attributes and not ignore_actions:
        from pyacc._spec.attributes.attribute import attribute

        return attribute(grammar, file.attributes, log)
    return grammar


def _instead_of_errors_in_c(source: Source) -> Log | None:
    try:
        refuse_other_languages(source)
    except SpecError as error:
        return Log(list(error.diagnostics))
    return None


def _in_order(log: Log, root: Source) -> list[Diagnostic]:
    """Each stage goes through all the files; a reader goes through each once."""
    return sorted(
        log.diagnostics,
        key=lambda d: (
            d.filename == root.name,
            d.filename or "",
            d.line or inf,
            d.column or 0,
        ),
    )
