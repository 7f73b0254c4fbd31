"""Warnings about book notation that is legal but may not be read as it was meant.

Any word without a rule is a terminal, so a slip of the finger is no error in itself.
"""

import re
from collections import Counter
from difflib import get_close_matches

from lexyacc._base.record import record
from lexyacc._text.diagnostics import Log
from lexyacc._text.signs import LATIN_TWINS, LIKE_EMPTY
from pyacc._spec.book.model import Book, Word
from pyacc._spec.book.words import (
    EBNF_HINT,
    EMPTY_WHEN_ALONE,
    is_capital,
    is_run_of_letters,
)

_MISTAKEN = {
    "$": 'pyacc adds the end marker itself; write "$" if the input must contain it',
    **dict.fromkeys("∅∈Є", "the empty string is written ε"),
    **dict.fromkeys(("...", "…"), 'there are no ranges; write "..." if it is meant'),
    **dict.fromkeys(EMPTY_WHEN_ALONE, "beside other symbols it does not stand for ε"),
}
_NUMBERED = re.compile(r"(.*[^\d_])_?([1-9])")
_REPEATED = re.compile(r"[)\]}][*+?]")
_SIGNS = re.compile(rf"\W|{_REPEATED.pattern}")
_ACTION = re.compile(r"\{\s*+\w++\s*+[(.=]")
_ACTION_HINT = "actions need a .y file; a translation follows =>, as in E + T => E T +"
# Looking for near names compares each terminal with each nonterminal.
_MAX_COMPARISONS = 100_000


def check_book(book: Book, log: Log) -> None:
    if any(len(rule.left) > 1 for rule in book.rules):
        return
    _check_terminals(book, log)
    _check_empty(book, log)
    _check_runs(book, log)
    _check_outputs(book, log)
    _check_endings(book, log)
    _check_brackets(book, log)
    _check_repeats(book, log)


def _check_terminals(book: Book, log: Log) -> None:
    lefts = list(dict.fromkeys(rule.left[0].text for rule in book.rules))
    words = [word for rule in book.rules for word in rule.right]
    known = {*lefts, *(word.text for d in book.directives for word in d.words)}
    used = {word.text for word in words}
    names = _Nonterminals(
        {left.translate(LATIN_TWINS): left for left in lefts},
        [left for left in lefts[1:] if left not in used],
        set(lefts) if all(map(is_capital, lefts)) else set(),
    )
    undefined: dict[str, Word] = {}
    for word in words:
        if word.kind in ("bare", "capital") and word.text not in known:
            undefined.setdefault(word.text, word)
    compare = len(undefined) * len(lefts) <= _MAX_COMPARISONS
    for word in undefined.values():
        if doubt := _doubt(word, names) or compare and _slip(word.text, names):
            log.warning(word.span, *doubt, category="notation")


@record
class _Nonterminals:
    by_latin_twin: dict[str, str]
    unused: list[str]
    capitals: set[str]  # empty unless all of them are single capitals


def _doubt(word: Word, names: _Nonterminals) -> tuple[str, str] | None:
    text = word.text
    if twin := names.by_latin_twin.get(text.translate(LATIN_TWINS)):
        return (
            f"{text} has no rule",
            f"it looks like {twin}, but is in another alphabet",
        )
    if word.kind == "capital":
        return (f"{text} has no rule", _MISTAKEN[text]) if text in _MISTAKEN else None
    if text in _MISTAKEN:
        return f"{text} is read as a terminal", _MISTAKEN[text]
    if text.startswith("%") and text[1:2].isalpha():
        return _is_terminal(text), "a rule may hold %empty, %error and %prec"
    if is_run_of_letters(text, names.capitals):
        return _is_terminal(text), (
            "letters are single symbols only if rules have -> and no alternative has a"
            f" space; write {' '.join(text)}"
        )
    if (copy := _NUMBERED.fullmatch(text)) and copy[1] in names.by_latin_twin.values():
        return _is_terminal(text), (
            f"write {copy[1]}; only a translation scheme tells uses apart,"
            f" as {copy[1]}.{copy[2]}"
        )
    if names.capitals and is_capital(text):
        return _is_terminal(text), f'give it a rule, or write "{text}"'
    return None


def _slip(text: str, names: _Nonterminals) -> tuple[str, str] | None:
    if not 2 < len(text) < 100:
        return None
    lefts = names.by_latin_twin.values()
    near = get_close_matches(text, names.unused, 1, 0.75)
    near += [n for n in lefts if text[0] == "<" and n.casefold() == text.casefold()]
    if text.startswith("<"):
        near += get_close_matches(text, lefts, 1, 0.85)
    near += [n for n in lefts if n[0] == text[0] and sorted(n) == sorted(text)]
    return (_is_terminal(text), f"did you mean {near[0]}?") if near else None


def _is_terminal(text: str) -> str:
    return f"{text} has no rule, so it is a terminal"


def _check_empty(book: Book, log: Log) -> None:
    """An e that stands only alone, where no rule is empty and no d or f is a symbol."""
    if not all(rule.right for rule in book.rules):
        return
    texts = {word.text for rule in book.rules for word in rule.left + rule.right}
    beside = {w.text for rule in book.rules if rule.right[1:] for w in rule.right}
    suspects = (LIKE_EMPTY | {"empty", "lambda"}) - beside - _MISTAKEN.keys()
    suspects -= {rule.left[0].text for rule in book.rules}
    for letter, neighbours in ("e", "df"), ("е", "дж"), ("є", "еж"), ("^", "*/&~"):
        suspects -= {letter} if texts & {*neighbours} else set()
    for word in (rule.right[0] for rule in book.rules):
        if word.text in suspects and word.kind == "bare":
            message = f"{word.text} is read as a terminal"
            hint = f'write ε for the empty string, or "{word.text}" for the terminal'
            log.warning(word.span, message, hint, category="notation")
            return


def _check_runs(book: Book, log: Log) -> None:
    """`01` beside `0 S 1` is hardly a third terminal, nor `// text` two more."""
    lefts = {rule.left[0].text for rule in book.rules}
    words = [w for rule in book.rules for w in rule.right if w.kind == "bare"]
    uses = Counter(word.text for word in words)
    are_letters = all(map(is_capital, lefts))
    for word, following in zip(words, [*words[1:], None], strict=False):
        text = word.text
        is_run = len({*text}) == 1 or all(letter in uses for letter in text)
        if (
            are_letters
            and is_run
            and text[1:]
            and text.isalnum()
            and text == text.lower()
        ):
            doubt = f"{text} is one terminal", f'write {" ".join(text)}, or "{text}"'
        elif (
            text in ("//", "--")
            and following
            and following.span.line == word.span.line
            and following.text[3:].isalpha()
            and uses[following.text] == 1
            and following.text not in lefts
        ):
            doubt = f"{text} is read as a terminal", "a comment begins with #"
        else:
            continue
        log.warning(word.span, *doubt, category="notation")
        return


def _check_outputs(book: Book, log: Log) -> None:
    """Aho and Ullman write a translation scheme as `E -> E + T, E T +`."""
    kept = {",", *(rule.left[0].text for rule in book.rules)}
    for rule in book.rules:
        texts = [word.text for word in rule.right if word.text in kept]
        half = len(texts) // 2
        if texts.count(",") != 1 or sorted(texts[:half]) != sorted(texts[half + 1 :]):
            return
    if book.rules[1:]:
        comma = next(word for word in book.rules[0].right if word.text == ",")
        hint = "in a translation scheme, => stands before the output"
        log.warning(
            comma.span, "this , is read as a terminal", hint, category="notation"
        )


def _check_endings(book: Book, log: Log) -> None:
    """Rules that all end in punctuation were probably meant to be ended by it."""
    last_rules = {rule.left[0].span: rule for rule in book.rules}.values()
    ends = [rule.right[-1] for rule in last_rules if rule.right]
    if len(ends) < max(2, len(last_rules)):
        return
    if len(ends) > 2 and ends[0].text == "," and ends[-1].text not in ";,.":
        ends.pop()
    if all(word.text in (";", ",", ".") and word.kind == "bare" for word in ends):
        log.warning(
            ends[0].span,
            f"every rule ends in {ends[0].text} or the like, which is read as a terminal",
            "a rule with an arrow ends with its line; quote the terminal if it is meant",
            category="notation",
        )


def _check_brackets(book: Book, log: Log) -> None:
    """Someone who quotes terminals, but not brackets, probably means EBNF."""
    words = [word for rule in book.rules for word in rule.right]
    marks = [w for w in words if w.kind == "bare" and _SIGNS.fullmatch(w.text)]
    quotes = any(word.kind == "quoted" for word in words)
    only_ebnf = quotes and all(set(word.text) <= set("()[]{}*+?.") for word in marks)
    suspects = [
        word
        for word in marks
        if _REPEATED.fullmatch(word.text) or only_ebnf and word.text in "[{"
    ]
    if suspects:
        is_action = _ACTION.match(suspects[0].span.source.text, suspects[0].span.start)
        log.warning(
            suspects[0].span,
            f"in a rule with an arrow, {suspects[0].text} is a terminal",
            _ACTION_HINT if is_action else EBNF_HINT,
            category="notation",
        )


def _check_repeats(book: Book, log: Log) -> None:
    seen = set()
    for rule in book.rules:
        key = tuple((w.text, w.kind == "quoted") for w in rule.left + rule.right)
        if key in seen:
            log.warning(
                rule.span,
                f"{rule.left[0].text} already has this alternative",
                category="notation",
            )
        seen.add(key)
