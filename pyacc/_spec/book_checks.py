"""Warnings about book notation that is legal but may not be read as it was meant.

Any word without a rule is a terminal, so a slip of the finger is no error in itself.
"""

from collections.abc import Iterator
from difflib import get_close_matches

from lexyacc._diagnostics import Log
from pyacc._spec.book_model import Book, Word
from pyacc._spec.book_words import EMPTY_WHEN_ALONE, is_capital

_LATIN_TWINS = str.maketrans(
    "АВСЕНКМОРТХаеорсухΑΒΕΗΚΜΝΟΡΤΧ", "ABCEHKMOPTXaeopcyxABEHKMNOPTX"
)

# Looking for a near name costs a pass over all names, so only so many words get one.
_MAX_SUSPECTS = 200


def check_book(book: Book, log: Log) -> None:
    if any(len(rule.left) > 1 for rule in book.rules):
        return
    lefts = {rule.left[0].text for rule in book.rules}
    used = {word.text for rule in book.rules for word in rule.right}
    known = lefts | {word.text for d in book.directives for word in d.words}
    unused = sorted(lefts - used - {book.rules[0].left[0].text})
    twins = {left.translate(_LATIN_TWINS): left for left in lefts}
    letters = all(map(is_capital, lefts))
    undefined: dict[str, Word] = {}
    for word in (word for rule in book.rules for word in rule.right):
        if word.kind in ("bare", "capital") and word.text not in known:
            undefined.setdefault(word.text, word)
    for count, word in enumerate(undefined.values()):
        near = unused if count < _MAX_SUSPECTS else []
        for message, *notes in _doubts(word, twins, near, lefts if letters else set()):
            log.warning(word.span, message, *notes, category="notation")
            break
    _check_endings(book, log)
    _check_brackets(book, log)
    _check_repeats(book, log)


def _doubts(
    word: Word, twins: dict[str, str], unused: list[str], capitals: set[str]
) -> Iterator[tuple[str, ...]]:
    text = word.text
    terminal = f"{text} has no rule, so it is a terminal"
    if twin := twins.get(text.translate(_LATIN_TWINS)):
        yield (f"{text} has no rule: it looks like {twin}, but in another alphabet",)
    if word.kind == "capital":
        return
    if text == "$":
        yield (
            "this $ is a terminal that the input must contain",
            'pyacc adds the end marker itself; write "$" if the terminal is meant',
        )
    if text in EMPTY_WHEN_ALONE:
        yield (f'{text} beside other symbols is a terminal; write "{text}" or ε',)
    if text.startswith("%") and text[1:2].isalpha():
        yield (terminal, "a rule may hold %empty, %error and %prec")
    if _is_run_of_letters(text, capitals):
        yield (
            terminal,
            "letters are single symbols only if no alternative has a space; "
            f"write {' '.join(text)}",
        )
    if len(text) > 2 and (near := get_close_matches(text, unused, 1, 0.75)):
        yield (terminal, f"did you mean {near[0]}, which no rule uses?")
    if text.startswith("<") and text[1:2].isalpha():
        near = get_close_matches(text, twins.values(), 1, 0.85) if unused else []
        if near:
            yield (terminal, f"did you mean {near[0]}?")
    if capitals and is_capital(text):
        yield (terminal, f'give it a rule, or write "{text}"')


def _is_run_of_letters(text: str, capitals: set[str]) -> bool:
    inside = set(filter(str.isupper, text))
    return (
        len(text) > 1 and not is_capital(text) and bool(inside) and inside <= capitals
    )


def _check_endings(book: Book, log: Log) -> None:
    """Rules that all end in ; or . were probably meant to be ended by it."""
    last_rules = {rule.left[0].span: rule for rule in book.rules}.values()
    ends = [rule.right[-1] for rule in last_rules if rule.right]
    if len(ends) < max(2, len(last_rules)) or ends[0].text not in (";", "."):
        return
    if all(word.text == ends[0].text and word.kind == "bare" for word in ends):
        log.warning(
            ends[0].span,
            f"every rule ends in {ends[0].text}, which is read as a terminal",
            "a rule with an arrow ends with its line; quote the terminal if it is meant",
            category="notation",
        )


def _check_brackets(book: Book, log: Log) -> None:
    """Someone who quotes terminals, but not brackets, probably means EBNF."""
    words = [word for rule in book.rules for word in rule.right]
    marks = [w for w in words if w.kind == "bare" and not w.text[-1].isalnum()]
    marks = [word for word in marks if len(word.text) == 1]
    if all(word.text in "()[]{}*+?" for word in marks) and any(
        word.kind == "quoted" and word.text in tuple("+-*/,;()=") for word in words
    ):
        for word in [word for word in marks if word.text in "[{"][:1]:
            log.warning(
                word.span,
                f"in a rule with an arrow, {word.text} is a terminal",
                'EBNF is written with = and a dot: A = "a" {B} [C].',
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
