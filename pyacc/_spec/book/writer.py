"""Writes a grammar in spaced book notation, so that it reads back as the same one."""

import re
from itertools import count, groupby

from lexyacc._text.diagnostics import Log
from lexyacc._text.pasted import tidy_pasted
from lexyacc._text.source import Source
from pyacc._grammar.model import ERROR, Grammar, Rule
from pyacc._spec.book.build import quote
from pyacc._spec.book.tokens import NAME, read_lines
from pyacc._spec.book.words import (
    EMPTY_WHEN_ALONE,
    EMPTY_WORDS,
    Splitter,
    is_capital,
    names_read_as_letters,
)

_NONTERMINAL = re.compile(rf"{NAME}(?:[-.]{NAME})*|<\w(?:[\w' -]{{0,150}}[\w'])?>")
_HELPER_SUFFIXES = {"}": "star", "*": "star", "+": "plus", "]": "opt", "?": "opt"}


def write_book(grammar: Grammar) -> str:
    """One nonterminal a line. The start symbol must be the first of them."""
    names = _spellings(grammar)
    text = _written(grammar, names)
    if tidy_pasted(Source("", text), Log(), "").text == text:
        return text
    # Something would be taken for a slip of pasting, as a lone / is for a bar.
    for terminal in grammar.terminals[ERROR + 1 :]:
        if names[terminal][0] not in "'\"":
            names[terminal] = quote(names[terminal])
    return _written(grammar, names)


def _written(grammar: Grammar, names: list[str]) -> str:
    lines = _precedence_lines(grammar, names)
    for symbol in grammar.nonterminals[1:]:
        rules = (grammar.rules[number] for number in grammar.rules_of[symbol])
        alternatives = " | ".join(_alternative(rule, names) for rule in rules)
        lines.append(f"{names[symbol]} -> {alternatives}")
    return "".join(f"{line}\n" for line in lines)


def _alternative(rule: Rule, names: list[str]) -> str:
    text = " ".join(names[symbol] for symbol in rule.rhs) or "ε"
    if rule.has_prec and rule.precedence_symbol is not None:
        return f"{text} %prec {names[rule.precedence_symbol]}"
    return text


def _precedence_lines(grammar: Grammar, names: list[str]) -> list[str]:
    named = {rule.precedence_symbol for rule in grammar.rules if rule.has_prec}
    declared = sorted(
        (p.level if p else 0, p.associativity if p else "token", terminal)
        for terminal in grammar.terminals
        if (p := grammar.symbols[terminal].precedence) or terminal in named
    )
    return [
        f"%{associativity} {' '.join(names[entry[2]] for entry in entries)}"
        for (_, associativity), entries in groupby(declared, lambda entry: entry[:2])
    ]


def _spellings(grammar: Grammar) -> list[str]:
    nonterminals = _nonterminal_names(grammar)
    texts = [
        (s.types or (s.name,))[0] for s in grammar.symbols[: grammar.terminal_count]
    ]
    # With no space in any alternative, words could be taken for letters.
    unspaced = all(len(rule.rhs) < 2 for rule in grammar.rules[1:])
    letters = unspaced and all(map(is_capital, nonterminals))
    terminals = _terminal_names(texts, nonterminals, letters)
    if unspaced and not letters:
        names = [*terminals, "", *nonterminals]
        rights = {names[s] for rule in grammar.rules[1:] for s in rule.rhs}
        if names_read_as_letters(
            nonterminals, {r for r in rights if r[0] not in "'\""}
        ):
            nonterminals = [f"<{name}>" for name in nonterminals]
            terminals = _terminal_names(texts, nonterminals, letters)
    return [*terminals, "", *nonterminals]


def _terminal_names(
    texts: list[str], nonterminals: list[str], letters: bool
) -> list[str]:
    taken = frozenset(nonterminals)
    terminals = [
        text if _can_be_bare(text, taken, letters) else quote(text) for text in texts
    ]
    terminals[ERROR] = "%error"
    if terminals[ERROR + 1 :] != texts[ERROR + 1 :]:
        # Quotes and final dots together would look like EBNF.
        terminals = ['"."' if text == "." else text for text in terminals]
    return terminals


def _nonterminal_names(grammar: Grammar) -> list[str]:
    """A name such as `{item}` or `list(item)` becomes a plain one."""
    taken = {symbol.name for symbol in grammar.symbols}
    names = []
    for name in map(grammar.name, grammar.nonterminals[1:]):
        if not _NONTERMINAL.fullmatch(name) or name == "ε" or _is_changed(name):
            suffix = _HELPER_SUFFIXES.get(name.rstrip("'")[-1:], "")
            words = [*re.findall(r"[^\W𝜀𝜖ϵɛ]+", name)[:3], *filter(None, [suffix])]
            stem = "_".join(words) or "group"
            numbered = (f"{stem}_{number}" if number else stem for number in count())
            name = next(n for n in numbered if n not in taken and n != "ε")
            taken.add(name)
        names.append(name)
    return names


def _is_changed(name: str) -> bool:
    (line,) = read_lines(Source.from_text(name, ""), Log())
    return "".join(token.text for token in line) != name


def _can_be_bare(text: str, nonterminals: frozenset[str], letters: bool) -> bool:
    """Ask the reader itself, with the ends of comments after the word to catch starts."""
    if text in nonterminals or text in (*EMPTY_WORDS, *EMPTY_WHEN_ALONE, "$"):
        return False
    if (
        letters
        and (len(text) > 1 or text.isupper())
        or text.startswith("%")
        and text != "%"
    ):
        return False
    log = Log()
    lines = read_lines(Source.from_text(f"x {text} *) */", ""), log)
    tokens = [token for line in lines for token in line]
    if any(token.kind not in ("name", "angle", "other") for token in tokens):
        return False
    words = Splitter(nonterminals, False, False, log).words(tokens)
    return [word.text for word in words] == ["x", text, "*)", "*/"] and (
        not log.diagnostics
    )
