"""Translation grammars (Lewis, Rosenkrantz and Stearns, 1976): `E -> E + T [+]`.

One is a simple translation scheme, whose rules write their nonterminals and what is in
brackets, in order.
"""

from dataclasses import replace

from lexyacc._text.diagnostics import Log
from pyacc._spec.book.model import Book, BookRule
from pyacc._spec.book.tokens import Token, chunks, span_of, text_of


def mark_actions(line: list[Token], log: Log) -> list[Token]:
    """Each word in brackets becomes one token of the kind "action"."""
    marked: list[Token] = []
    opener: Token | None = None
    inside: list[Token] = []
    for token in line:
        if opener and inside and token.is_mark("]"):
            for run in chunks(inside):
                marked.append(Token("action", text_of(run), span_of(run), opener.glued))
            opener, inside = None, []
        elif opener:
            inside.append(token)
        elif token.is_mark("["):
            opener = token
        elif token.kind == "yields":
            log.error(
                token.span, "with --action-symbols, output is in [ ], not after =>"
            )
        else:
            marked.append(token)
    if opener:
        log.error(opener.span, "this [ has no ]", 'for the terminal, write "["')
    return marked


def as_scheme(book: Book) -> Book:
    lefts = {word.text for rule in book.rules for word in rule.left}

    def translated(rule: BookRule) -> BookRule:
        output = [
            (
                replace(w, kind="quoted" if w.text in lefts else "bare")
                if w.kind == "action"
                else w
            )
            for w in rule.right
            if w.kind in ("action", "capital") or (w.kind == "bare" and w.text in lefts)
        ]
        right = tuple(word for word in rule.right if word.kind != "action")
        return replace(rule, right=right, output=tuple(output))

    return replace(book, rules=tuple(map(translated, book.rules)))


def suggest_actions(book: Book, log: Log) -> None:
    """A sign of the rule, repeated in brackets at its end, is hardly three terminals."""
    for rule in book.rules:
        texts = [word.text for word in rule.right if word.kind != "quoted"]
        ending = "".join(texts[-3:])[-3:]
        is_repeated = ending[1:2] in texts[:-2] and not ending[1:2].isupper()
        if ending[::2] == "[]" and is_repeated:
            message = f"{ending} is read as input; --action-symbols makes it output"
            log.note(rule.right[-1].span, message)
            return
