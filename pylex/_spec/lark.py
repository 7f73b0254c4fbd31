"""Advice for lines that are written as in Lark, which would get misleading messages."""

import re

from lexyacc._text.diagnostics import Diagnostic, Log
from lexyacc._text.source import Source, Span

_LITERAL = r"""(?:/(?:\\.|[^/\\\n])+/[imslux]*|"(?:\\.|[^"\\\n])+"i?)"""
_TERMINAL = re.compile(
    rf"""(_?[A-Z][A-Z0-9_]*)(?:\.-?\d+)?[ \t]*:(?![ \t]*(?:BEGIN|ECHO|REJECT|YY_))
    ((?>//.*|{_LITERAL}|[A-Z_][A-Z0-9_]*|[ \t()|?*+.])++)""",
    re.VERBOSE,
)
_SLASHED = re.compile(rf"(?:(\w+)[ \t]+)?(?=/[^*/])({_LITERAL})(?:[ \t].*)?")
_IGNORE = re.compile(r"%ignore[ \t]+(\S.*)")
_COMMON = re.compile(r"%import[ \t]+common\b[. (]*(\w*).*")
_DECLARE = re.compile(r"%declare\b.*")
_RULE = re.compile(r"[?!]?[a-z_]\w*:[ \t]+(?!return|yield|BEGIN|\w+ ?[(=.+-])[\w\"(].*")
_PIECE = re.compile(rf'"(\w)"\.\."(\w)"|{_LITERAL}|[A-Z_][A-Z0-9_]*|//.*|\s+')
# Valid in lex too, where they mean something else.
_MISREAD = re.compile(r'"\w"\.\."\w"|"\w\w+"i(?![^|)])')
_IDLE = re.compile(
    rf"(?:%ignore|[A-Z_][A-Z0-9_]*:)[ \t]+{_LITERAL}[ \t]*|%ignore +\w+|%import +common\..*"
)

_NAMED_ALIKE = "C_COMMENT DIGIT FLOAT INT LETTER NUMBER SIGNED_INT SIGNED_NUMBER"
_IN_LIBRARY = {
    "CNAME": "C_NAME",
    "CPP_COMMENT": "SLASH_COMMENT",
    "ESCAPED_STRING": "STRING",
    "HEXDIGIT": "HEX_DIGIT",
    "NEWLINE": "LINE_END",
    "SH_COMMENT": "HASH_COMMENT",
    "SQL_COMMENT": "DASH_COMMENT",
    "WS": "WHITE_SPACE",
    "WS_INLINE": "BLANKS",
    **{name: name for name in _NAMED_ALIKE.split()},
}


def advice(line: str) -> tuple[str, ...]:
    """A message and its notes, if the line is Lark's."""
    if (found := _TERMINAL.fullmatch(line)) and found[2].strip():
        name, pattern = found[1], _as_pattern(found[2])
        return (
            "this is how Lark writes a terminal",
            f"for a token, write a rule after the %% line: {pattern}  return {name}",
            f"to name a pattern, write before that line: {name}  {pattern}",
        )
    if found := _SLASHED.fullmatch(line):
        return (
            "a pattern has no slashes around it",
            f"write it bare: {_as_pattern(found[2])}",
        )
    if found := _IGNORE.fullmatch(line):
        return (
            "%ignore is Lark's: here a rule with no action skips its text",
            f"write after the %% line: {_as_pattern(found[1])}  ;",
        )
    if found := _COMMON.fullmatch(line):
        name = _IN_LIBRARY.get(found[1])
        use = f", and then use {{{name}}} in a rule" if name else ""
        return "this is how Lark imports a terminal", f"write %import <common.l>{use}"
    if _DECLARE.fullmatch(line):
        return (
            "%declare is Lark's: a scanner's tokens need no declaring",
            "for INDENT and DEDENT, write %option indent",
        )
    if _RULE.fullmatch(line):
        return (
            "this looks like a rule of a grammar, which a scanner cannot have",
            "put it in a .y file, which names this one with %lexer",
        )
    return ()


def explained(error: Diagnostic, source: Source) -> Diagnostic:
    """The advice in place of an error, if it lies on a line of Lark's."""
    if error.severity != "error" or not error.line:
        return error
    log = Log()
    span = source.line_span(error.line)
    if span.column == 1 and (words := advice(span.text.rstrip())):
        log.error(span, *words)
    return log.diagnostics[0] if log.diagnostics else error


def check_rule(pattern: Span, log: Log) -> None:
    """Warn of a rule that is valid, and surely meant as Lark would read it."""
    line = pattern.source.line_text(pattern.line)
    if _IDLE.fullmatch(line) and (words := advice(line.rstrip())):
        log.warning(pattern, *words, category="pattern")
    elif found := _MISREAD.search(pattern.text):
        start = pattern.start + found.start()
        sign = "i matches itself" if found[0].endswith("i") else ". matches anything"
        log.warning(
            pattern.source.span(start, start + len(found[0])),
            f"this is Lark's notation: in lex the {sign}",
            f"write {_as_pattern(found[0])}",
            category="pattern",
        )


def _as_pattern(text: str) -> str:
    return _PIECE.sub(_as_piece, text).strip()


def _as_piece(found: re.Match[str]) -> str:
    text = found[0]
    if found[1]:
        return f"[{found[1]}-{found[2]}]"
    if text.isspace() or text.startswith("//"):
        return ""
    if text[0] not in '/"':
        return f"{{{text}}}"
    body, _, flags = text.rpartition(text[0])
    body = _escaped(body[1:]) if text[0] == "/" else body + '"'
    flags = "".join(flag for flag in flags if flag in "isx")
    return f"(?{flags}:{body})" if flags else body


def _escaped(regex: str) -> str:
    """Outside a class, a quote, a blank and a first < have a meaning in lex."""
    pieces = re.compile(r'(\\.|\[(?:\\.|[^]\\])*\])|[" ]|^<')
    return pieces.sub(lambda found: found[1] or "\\" + found[0], regex)
