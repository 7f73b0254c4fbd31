"""Rewrites a .l file around its code, wherever pylex would read it otherwise than flex."""

import re
from collections.abc import Iterator

from lexyacc._code.code import Edit
from lexyacc._text.source import Source, Span
from pyacc._convert.c.code.body import MARK
from pyacc._convert.c.model.program import Problem
from pyacc._convert.c.reading.literals import as_bytes

_PIECE = re.compile(
    r"""(?P<quoted>"(?:\\.|[^"\\])*")
      | (?P<members>\[\^?\]?(?:\\.|\[:\^?\w+:\]|[^]\\])*\])
      | (?P<lazy>[*+?]\?+) | \{[^{}]*\} | \\[0-7]{1,3} | \\x[0-9a-fA-F]{1,2} | \\. | .""",
    re.VERBOSE | re.DOTALL,
)
_CHARACTER = re.compile(
    r"\\(?P<octal>[0-7]{1,3})|\\x(?P<hex>[0-9a-fA-F]{1,2})|\\?(?P<wide>[^\0-\x7f])|\\(?P<letter>.)"
)
_OPTION_LINE = re.compile(r"^%option\b.*", re.MULTILINE)
_REFUSED_OPTION = re.compile(
    r"""(?<=\s)(?:reentrant|bison-bridge|bison-locations|c\+\+|debug|trace
                 |(?:prefix|yyclass|extra-type)\s*=\s*\S+)(?![\w-])""",
    re.VERBOSE,
)
_LINE_COMMENT = re.compile(r"^[ \t]*//(.*)", re.MULTILINE)


def pattern_edit(span: Span, encoding: str) -> Edit:
    """flex matches bytes, has no \\d or \\s, and no lazy loops."""

    def character(found: re.Match[str]) -> str:
        if found["wide"]:
            raw = as_bytes(found["wide"], encoding)
            return "".join(rf"\u{{{ord(byte):X}}}" for byte in raw)
        if found["letter"]:
            return found["letter"] if found["letter"] in "dwsDWSpPuUNx89" else found[0]
        code = int(found["octal"], 8) if found["octal"] else int(found["hex"], 16)
        if code > 127:
            return rf"\u{{DC{code % 256:X}}}"
        return rf"\x{code:02x}" if found["octal"] and code else found[0]

    def piece(found: re.Match[str]) -> str:
        if found["lazy"]:
            return "?" if found[0][0] == "?" else "*"
        return _CHARACTER.sub(character, found[0])

    text = _PIECE.sub(piece, span.text)
    return Edit(span.start, span.end, f'"{text}"' if text == "#" else text)


def option_edits(source: Source, problems: list[Problem]) -> Iterator[Edit]:
    for line in _OPTION_LINE.finditer(source.text):
        for found in _REFUSED_OPTION.finditer(source.text, *line.span()):
            reason = f"the option {found[0].partition('=')[0]} is not converted"
            problems.append(Problem(source.span(*found.span()), reason))
            yield Edit(*found.span(), "")
            yield Edit(line.start(), line.start(), f"/* {MARK}: {reason} */\n")


def comment_edits(source: Source, taken: list[Edit], end: int) -> Iterator[Edit]:
    """A `//` comment between rules would be a pattern."""
    done = 0
    for start, stop, _ in [*sorted(taken), Edit(end, end, "")]:
        for found in _LINE_COMMENT.finditer(
            source.text, done, max(done, min(start, end))
        ):
            yield Edit(*found.span(), f"    /*{found[1].replace('*/', '* /')} */")
        done = max(done, stop)


def extent(span: Span) -> Span:
    """A block of code with its delimiters, if it has them."""
    text = span.source.text
    before = text[text.rfind("\n", 0, span.start) + 1 : span.start]
    if opening := re.search(r"%\{\Z|%top[ \t]*\{\Z", before):
        closing = 2 if opening[0] == "%{" else 1
        return span.source.span(span.start - len(opening[0]), span.end + closing)
    return span


def whole_lines(span: Span) -> tuple[int, int]:
    text = span.source.text
    return text.rfind("\n", 0, span.start) + 1, text.index("\n", span.end - 1) + 1


def default_rules(unmatched: dict[str, str], has_default: bool, counts: bool) -> str:
    """What flex's default rule does, where pylex's differs."""
    names = [
        name
        for name, left in unmatched.items()
        if (left and not has_default) or (counts and "\n" in left)
    ]
    if not names:
        return ""
    head = "" if len(unmatched) == 1 else f"<{','.join(names)}>"
    if has_default:
        return (
            "    /* flex does not count a line whose end no rule matches */\n"
            f"{head}\\n  {{ ECHO; yylineno -= 1 }}\n"
        )
    return f'{head}.|\\n  {{ print("flex scanner jammed", file=sys.stderr); sys.exit(2) }}\n'
