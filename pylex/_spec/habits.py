"""Messages for what other regular expressions can say and lex cannot."""

import re
from typing import NoReturn

from lexyacc._diagnostics import fail
from lexyacc._source import Span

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
WORD_BOUNDARY = (
    "\\b matches a backspace: lex has no word boundaries",
    "none are needed, since the rule for names matches more of a longer word; "
    "for a backspace write \\x08",
)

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


def refuse_group(opening: Span) -> NoReturn:
    """Explain a `(?` that lex does not know."""
    source = opening.source
    found, advice = next(
        (found, advice)
        for pattern, advice in _GROUPS.items()
        if (found := re.compile(pattern).match(source.text, opening.start))
    )
    fail(source.span(*found.span()), *advice)
