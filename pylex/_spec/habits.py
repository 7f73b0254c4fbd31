"""Messages for what comes into patterns from other tools and from pasted text."""

import re
import unicodedata
from typing import NoReturn

from lexyacc._text.diagnostics import Log, fail
from lexyacc._text.source import Span
from lexyacc._text.spelling import describe_character, pasted_hint

LAZY = (
    "lex has no lazy quantifiers: a rule always takes the longest match",
    'say what may not come inside: \\"[^"]*\\" for ".*?", and '
    '"/*"([^*]|"*"+[^*/])*"*"+"/" for a comment; or use a start condition',
    "for an optional repetition write (x+)? or (x{2,3})?",
)
BACK_REFERENCE = (
    "lex has no back-references",
    "write out each case, as in \\\"[^\"]*\\\"|'[^']*'; or keep the text in one "
    "action, BEGIN a start condition, and compare yytext with it there",
)
EMPTY_ALTERNATIVE = (
    'write x? for x or nothing, and "|" to match a bar',
    "the action | needs a blank before it",
)
WORD_BOUNDARY = (
    "\\b matches a backspace: lex has no word boundaries",
    "none are needed, since the rule for names matches more of a longer word; "
    "for a backspace write \\x08",
)

_PASTED_CATEGORIES = ("Pi", "Pf", "Pd", "Zs")
_PASTED_OTHERS = "„−∗∣│¦\xad\u200b\u200e\u200f\u2060\ufeff"

# With a class or a dot inside, this is more likely a rule for quoted text.
_PYTHON_STRING = r"""r?'(?:\\[dws.]|[^'\\.\[{|])+'"""
_PYTHON_QUOTING = re.compile(
    rf"""{_PYTHON_STRING}(?:\|{_PYTHON_STRING})* | r"[^"]*(?:\\[dws]|\][*+])[^"]*" """,
    re.VERBOSE,
)

# Escapes of other tools, which lex reads as their letter.
_LETTER_ESCAPES = {
    r"\\[pP][A-Z]": "a property needs braces, as in \\p{L}",
    r"(?<![^\s>^])\\A": "^ matches at the start of a line",
    r"\\[Zz](?=\s)": "$ matches before a newline, and <<EOF>> at the end of the input",
}
_LETTER_ESCAPE = re.compile("|".join(f"({escape})" for escape in _LETTER_ESCAPES))
_MAYBE_LARK = re.compile(r'^%i|:$|"\.\."|"i')
_HASH_COMMENT = re.compile(r"(?<=\s)# +\w\w")

_GROUPS = {
    r"\(\?=": (
        "lex has no look-ahead group",
        "use trailing context: a/b matches a only where b follows",
    ),
    r"\(\?!": (
        "lex has no negative look-ahead",
        "use trailing context with a negated class, as in a/[^b], "
        "or put a rule for the unwanted text first",
    ),
    r"\(\?<[=!]": (
        "lex has no look-behind",
        "let the rule for the earlier text BEGIN a start condition; "
        "^ matches at the start of a line",
    ),
    r"\(\?P=\w*": BACK_REFERENCE,
    r"\(\?P?<\w*>?": (
        "lex has no named groups: a group does not capture",
        "write (...), and take yytext apart in the action",
    ),
    r"\(\?>": ("lex has no atomic groups", "write (...): a scanner never backtracks"),
    r"\(\?[-isx]+\)": (
        "flags need a group to apply to",
        "write (?i:...) around the pattern, or use %option case-insensitive",
    ),
    r"\(\?[-a-zA-Z]*:?": (
        "unknown kind of group",
        "there are (?i:...), (?s:...), (?x:...), their negations such as (?-i:...), "
        "and (?#comment)",
    ),
}


def quote_it(text: str) -> str:
    return f'write "{text}" to match it as text'


def refuse_group(opening: Span) -> NoReturn:
    """Explain a `(?` that lex does not know."""
    source = opening.source
    found, advice = next(
        (found, advice)
        for pattern, advice in _GROUPS.items()
        if (found := re.compile(pattern).match(source.text, opening.start))
    )
    fail(source.span(*found.span()), *advice)


def blank_in_definition(body: Span) -> list[str]:
    notes = ['write " " to match a blank, or (?x: ...) to have blanks ignored']
    if re.match(r"(:|::?=|=|->)\s", body.text):
        notes = [
            f"a definition is a name and a pattern, with no {body.text.split()[0]}"
        ]
    return [*notes, "Python code must be indented, or stand between %{ and %}"]


def check_pasted(span: Span, log: Log) -> None:
    """Warn of a typographic quote, dash or blank where a plain one is an operator."""
    character = span.text
    category = unicodedata.category(character)
    if (category in _PASTED_CATEGORIES or character in _PASTED_OTHERS) and (
        hint := pasted_hint(character)
    ):
        log.warning(
            span,
            f"{describe_character(character)} matches only itself here",
            hint,
            f"if it is meant, write \\u{{{ord(character):04X}}}",
            category="pattern",
        )


def check_quoting(pattern: Span, log: Log) -> None:
    """Warn of a pattern written as a string of Python, or as a token of yacc."""
    if _PYTHON_QUOTING.fullmatch(pattern.text):
        is_raw = pattern.text.startswith("r")
        log.warning(
            pattern,
            (
                "a pattern is not a Python string: the r matches itself"
                if is_raw
                else "single quotes match themselves in a pattern"
            ),
            'write text in double quotes, as "if", and a regular expression bare, as \\d+',
            "if the quotes are meant, write them as \\'",
            category="pattern",
        )


def check_for_lark(pattern: Span, log: Log) -> None:
    if _MAYBE_LARK.search(pattern.text):
        from pylex._spec.lark import check_rule

        check_rule(pattern, log)


def check_letter_escape(escape: Span, log: Log) -> None:
    if found := _LETTER_ESCAPE.match(escape.source.text, escape.start):
        message = f"{escape.text} matches only the letter {escape.text[1]}"
        advice = [*_LETTER_ESCAPES.values()][(found.lastindex or 1) - 1]
        log.warning(escape, message, advice, category="pattern")


def check_hash(mark: Span, log: Log) -> None:
    if _HASH_COMMENT.match(mark.source.text, mark.start):
        message = "# starts no comment in (?x: ...): it matches itself"
        advice = 'write /* ... */ for a comment, or "#" to match it'
        log.warning(mark, message, advice, category="pattern")
