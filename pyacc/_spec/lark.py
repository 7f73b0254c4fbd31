"""The right advice for Lark's habits, in place of the errors that they cause."""

import re
from collections.abc import Iterator, Sequence

from lexyacc._text.diagnostics import Diagnostic, Note
from lexyacc._text.source import Source, Span

_SCANNER = 'name the scanner with %lexer "scan.l"; see docs/from-lark.md'
_REGEX = r"/(?P<regex>[^/*\s](?:[^/\\\n]|\\.)*)/[imslux]*"
_LITERAL = r'"(?:[^"\\\n]|\\.)*"'
# Lark's names for what pylex's library has.
_COMMON = {
    **{name: name for name in ("DIGIT", "LETTER", "INT", "SIGNED_INT", "FLOAT")},
    **{name: name for name in ("NUMBER", "SIGNED_NUMBER", "C_COMMENT")},
    "HEXDIGIT": "HEX_DIGIT",
    "CNAME": "C_NAME",
    "ESCAPED_STRING": "STRING",
    "WS": "WHITE_SPACE",
    "WS_INLINE": "BLANKS",
    "NEWLINE": "LINE_END",
    "SH_COMMENT": "HASH_COMMENT",
    "CPP_COMMENT": "SLASH_COMMENT",
    "SQL_COMMENT": "DASH_COMMENT",
}
# What a line may begin with. Any of the first four shows that a file is Lark's.
_LINE = re.compile(
    rf"""^[ \t]*(?:
      (?P<terminal>(?P<name>\w+)(?:\.-?\d+)?[ \t]*:[ \t]*{_REGEX})
    | (?P<directive>%(?P<word>ignore|declare|extend)\b[ \t]*(?P<rest>.*))
    | (?P<module>%import[ \t]+(?P<path>[A-Za-z_.][\w.]*).*)
    | (?P<marked>[?!]+)(?=\w+[ \t]*[:.{{])
    | (?P<template>(?P<head>\w+)\{{(?P<parameters>[\w, ]+)\}})[ \t]*: )""",
    re.MULTILINE | re.VERBOSE,
)
# What may stand in a rule, where an error points.
_IN_RULE = re.compile(
    rf"""(?<![\w'")])(?P<pattern>{_REGEX})
    | (?P<optional>\[(?P<inside>(?:{_LITERAL}|'.'|[^]"\n])+)\])
    | (?P<count>~[ \t]*\d+(?:\.\.\d+)?)
    | (?<=")(?P<range>\.\.)(?=")
    | (?<=")(?P<any_case>i)\b""",
    re.VERBOSE,
)
_OF_THE_GRAMMAR = ("unexpected character", "expected a", "undefined symbol")
_MAX_LINE = 1000  # no more of a line is looked at


def with_advice(diagnostics: Sequence[Diagnostic]) -> list[Diagnostic]:
    """All errors on a line with a habit give way to one."""
    advice: dict[tuple[str | None, int | None], Diagnostic | None] = {}
    for each in diagnostics:
        key, place = (each.filename, each.line), each._place
        if each.severity == "error" and isinstance(place, Span) and not advice.get(key):
            text, start = place.source.text, place.start - place.column + 1
            if key not in advice and (
                found := _LINE.match(text, start, start + _MAX_LINE)
            ):
                advice[key] = _for_line(place.source, found)
            elif each.message.startswith(_OF_THE_GRAMMAR):
                advice[key] = _for_place(place)
    others = (d for d in diagnostics if not advice.get((d.filename, d.line)))
    return [*filter(None, advice.values()), *others]


def advice_for_file(source: Source) -> list[Diagnostic]:
    """For one with no %%. Empty unless it is plainly Lark's."""
    lines = [*_LINE.finditer(source.text)][:20]
    if not source.name.endswith(".lark") and all(found["template"] for found in lines):
        return []
    first = re.search(r"^[ \t?!]*(\w+)[\d.]*[ \t]*:", source.text, re.MULTILINE)
    whole = _error(
        source.span(*first.span(1)) if first else source.name,
        "this is a grammar for Lark",
        "in a .y file, a line with %% comes before the rules, and patterns go in a .l file",
        "see docs/from-lark.md",
    )
    return [whole, *(_for_line(source, found) for found in lines)]


def _error(place: Span | str, message: str, *notes: str) -> Diagnostic:
    return Diagnostic(message, place, notes=tuple(map(Note, notes)))


def _for_line(source: Source, found: re.Match[str]) -> Diagnostic:
    kind = found.lastgroup or ""
    return _error(source.span(*found.span(kind)), *_words_for_line(kind, found))


def _words_for_line(kind: str, found: re.Match[str]) -> Iterator[str]:
    if kind == "terminal":
        name = found["name"].upper()
        yield "a token's pattern belongs in the scanner, a .l file"
        yield f"declare %token {name} here, and write there: {_for_lex(found['regex'])}  return {name}"
        yield _SCANNER
    elif kind == "module":
        yield from _words_for_import(found["path"])
    elif kind == "marked":
        yield f"a rule's name has no {found[kind]} before it"
        if "?" in found[kind]:
            yield "an alternative of one symbol hands its value on anyway, so drop it"
        else:
            yield "--tree keeps every token, and -> Name each that has a name: '+'[op]"
    elif kind == "template":
        yield "a rule's parameters go in round brackets"
        yield f"write {found['head']}({found['parameters']}), here and where it is used"
    elif found["word"] == "ignore":
        yield "it is the scanner, a .l file, that skips text: there is no %ignore"
        yield f"write there a rule with an empty action: {_pattern(found['rest'])}  ;"
        yield _SCANNER
    elif found["word"] == "declare":
        yield "a token is declared by %token, not %declare"
    else:
        yield "there is no %extend: a rule with an imported name adds its alternatives"


def _pattern(written: str) -> str:
    if found := re.match(_REGEX, written):
        return _for_lex(found["regex"])
    if found := re.match(_LITERAL, written):
        return found[0]
    if written.strip() in _COMMON:
        return f"{{{_COMMON[written.strip()]}}}"
    return r"[ \t\n]+"


def _for_lex(regex: str | None) -> str:
    """Outside a class, a quote and a blank mean something else in a .l file."""
    parts = re.findall(r"\\.|\[(?:\\.|[^]\\])+\]|.", regex or "")
    return "".join(f"\\{part}" if part in ('"', " ") else part for part in parts)


def _words_for_import(path: str) -> Iterator[str]:
    module, _, name = path.lstrip(".").partition(".")
    if module == "common":
        yield "patterns are imported by the scanner, a .l file, and not by the grammar"
        rule = f"{{{_COMMON[name]}}}  return {name}" if name in _COMMON else ""
        yield "write there %import <common.l>" + (rule and f", and the rule {rule}")
        yield _SCANNER
    else:
        yield "%import takes a whole file, named in quotes"
        yield f'write %import "{module}.y"'


def _for_place(place: Span) -> Diagnostic | None:
    source = place.source
    found = _IN_RULE.match(source.text, place.start, place.start + _MAX_LINE)
    if found is None:
        return None
    inside = (found["inside"] or "").strip()
    words = {
        "pattern": (
            "a pattern belongs in the scanner, a .l file",
            f"give it a token, and write there: {_for_lex(found['regex'])}  return NAME",
            _SCANNER,
        ),
        "optional": (
            "square brackets name the symbol before them, as in expr[left]",
            f"for an optional part, write ({inside})?; for the tokens, '[' and ']'",
        ),
        "count": (
            "there is no ~ for a number of repeats",
            "write the symbol that many times, or use + and check len() in the action",
        ),
        "range": (
            "a range of characters belongs in the scanner, a .l file, as in [a-z]",
            _SCANNER,
        ),
        "any_case": (
            "it is the scanner, a .l file, that ignores case",
            "write there (?i:select)  return yytext.lower()",
        ),
    }
    return _error(source.span(*found.span()), *words[found.lastgroup or ""])
