"""Translation grammars (Lewis, Rosenkrantz and Stearns, 1976): `E -> E + T [+]`.

One is a simple translation scheme, whose rules write their nonterminals and what is in
brackets, in order.
"""

from dataclasses import replace

from lexyacc._text.diagnostics import Log
from pyacc._spec.book.model import Book, BookRule
from pyacc._spec.book.tokens import Token, chunks, span_of, text_of


def mark_actions(lines: list[list[Token]], log: Log) -> list[list[Token]]:
    """Each word in brackets becomes a token of the kind "action"; in braces, if none is."""
    has_brackets = any(token.is_mark("[") for line in lines for token in line)
    return [_marked(line, "[]" if has_brackets else "{}", log) for line in lines]


def _marked(line: list[Token], pair: str, log: Log) -> list[Token]:
    marked: list[Token] = []
    opener: Token | None = None
    inside: list[Token] = []
    for token in line:
        if opener and inside and token.is_mark(pair[1]):
            if inside[0].kind == "name" and inside[2:] and inside[1].is_mark("("):
                log.error(
                    span_of(inside), "this is code; write only the output, as [+]"
                )
            for run in chunks(inside):
                marked.append(Token("action", text_of(run), span_of(run), opener.glued))
            opener, inside = None, []
        elif opener:
            inside.append(token)
        elif token.is_mark(pair[0]):
            opener = token
        elif token.kind == "yields":
            log.error(
                token.span, "with --action-symbols, output is in [ ], not after =>"
            )
        else:
            marked.append(token)
    if opener:
        hint = f'for the terminal, write "{pair[0]}"'
        log.error(opener.span, f"this {pair[0]} has no {pair[1]}", hint)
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
        is_sign = ending[::2] == "{}" and not ending[1].isalnum()
        if (ending[::2] == "[]" or is_sign) and is_repeated:
            message = f"{ending} is read as input; --action-symbols makes it output"
            log.note(rule.right[-1].span, message)
            return
