"""The outline of a grammar in book notation."""

import re

from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._text.source import Source
from pyacc._lsp.outline.model import Link, Mention, Outline, Role, Stretch
from pyacc._spec.book.build import DIRECTIVES
from pyacc._spec.book.model import Book, Directive, Word
from pyacc._spec.book.reader import parse_book

_MAX_ATTEMPTS = 6


def book_outline(source: Source) -> Outline:
    book, is_whole = _sound_part(source)
    outline = Outline(source, "book", is_whole=is_whole)
    helpers = {rule.left[0].text for rule in book.rules if rule.is_helper}
    defined = {word.text for rule in book.rules for word in rule.left}
    mentions: dict[int, Mention] = {}
    ends: dict[int, int] = {}

    def add(word: Word, role: Role) -> None:
        if word.kind == "error" or (word.text in helpers and word.kind != "quoted"):
            return
        if role == "use" and word.kind == "bare" and word.text not in defined:
            role = "terminal"
        mention = _mention(word, role)
        mentions.setdefault(mention.start, mention)

    for rule in book.rules:
        for word in rule.left:
            add(word, "rule")
        words = [*rule.right, *filter(None, [rule.prec])]
        # Of an output, only the nonterminals are symbols.
        for word in words + [w for w in rule.output or () if w.text in defined]:
            add(word, "use")
        if not rule.is_helper:
            start = rule.left[0].span.start
            ends[start] = max(ends.get(start, 0), rule.span.end, rule.left[-1].span.end)
    for directive in book.directives:
        _add_directive(outline, directive)
        for word in directive.words:
            if DIRECTIVES.get(directive.name) == "symbols":
                add(word, "declaration" if directive.name == "token" else "precedence")
            elif directive.name == "start":
                add(word, "use")
    outline.mentions = list(mentions.values())
    outline.rules = sorted(map(Stretch._make, ends.items()))
    if outline.rules:
        outline.rules_start = source.text.rfind("\n", 0, outline.rules[0].start) + 1
    return outline


def _sound_part(source: Source) -> tuple[Book, bool]:
    """The rules that can be read, once the lines with errors have been blanked."""
    lines = source.text.split("\n")
    for attempt in range(_MAX_ATTEMPTS):
        try:
            return parse_book(Source(source.name, "\n".join(lines)), Log()), not attempt
        except SpecError as error:
            faulty = {d.line for d in error.diagnostics if d.severity == "error"}
        if None in faulty:
            break
        for number in filter(None, faulty):
            lines[number - 1] = " " * len(lines[number - 1])
    return Book((), ()), False


def _mention(word: Word, role: Role) -> Mention:
    """Of the name alone: without its quotes, its angle brackets or its index."""
    start, end, written = word.span.start, word.span.end, word.span.text
    if word.kind == "quoted":
        return Mention(start + 1, end - 1, "string", word.text, role)
    if word.index:
        end = start + written.rindex(".")
    if re.fullmatch(r"[<⟨〈]\w.*[>⟩〉]", written[: end - start]):
        start, end = start + 1, end - 1
    return Mention(start, end, "symbol", word.text, role)


def _add_directive(outline: Outline, directive: Directive) -> None:
    head, words = directive.span, directive.words
    outline.paint.append((head.start, head.end, "keyword"))
    outline.declarations.append(
        Stretch(head.start, words[-1].span.end if words else head.end)
    )
    if directive.name == "lexer" and words:
        span = words[0].span
        outline.links.append(Link(span.start, span.end, "lexer", f'"{words[0].text}"'))
