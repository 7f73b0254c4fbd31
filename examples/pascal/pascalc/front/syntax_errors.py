"""Words the errors of the generated scanner and parser for users of Pascal."""

from dataclasses import dataclass
from typing import Any

from pascalc.model.source import Log

# Where all of a group could come next, a message names the group instead.
_GROUPS = (
    (
        "a statement",
        {"NAME", "begin", "if", "while", "repeat", "for", "case"},
        {"goto", "with"},
    ),
    (
        "a type",
        {"NAME", "array", "packed"},
        {
            "record",
            "set",
            "file",
            "^",
            "NUMBER",
            "STRING",
            "(",
            "+",
            "-",
            "not",
            "@",
            "[",
        },
    ),
    ("an expression", {"NAME", "NUMBER", "STRING", "(", "+", "-", "not"}, {"@", "["}),
    (
        "an operator",
        {"+", "-", "*", "/", "div", "mod", "and", "or", "xor", "shl", "shr"},
        {"=", "<>", "<", "<=", ">", ">=", "in", "(", "[", ".", "^"},
    ),
    ("':='", {":=", "+="}, {"-=", "*=", "/=", ".", "^"}),
    (
        "a declaration",
        {"const", "type", "var", "procedure", "function"},
        {"label", "uses"},
    ),
)
_WORDS = {
    "NAME": "a name",
    "NUMBER": "a number",
    "STRING": "a string",
    "$end": "the end of the file",
}
# After these repairs the line means what its writer meant.
_SURE = [[("insert", word)] for word in (";", "then", "do", "of", "end")]


@dataclass
class Reporter:
    """Its `report` is the `on_error` of the generated module."""

    log: Log

    def report(self, error: Any) -> None:
        source, token = self.log.source, error.token
        end = len(source.text.rstrip())
        if not error.expected:  # from yyerror
            start = min(source.offset(error.line, error.column), end)
            stop = token.end if token and token.start == start else start
            self.log.error(source.span(start, stop), error.message, is_syntax=True)
        elif error.repairs:
            message = self._known_slip(token, error.expected)
            at = token if message else error.caret
            at = at if at.start <= end else source.span(end, end)
            self.log.error(at, message or error.message, is_syntax=True)
            if error.repairs[0] not in _SURE:
                self.log.guessed_lines |= {at.line, error.caret.line}
        else:
            at = token if token.text else source.span(end, end)
            self.log.error(at, _unexpected(token, error.expected), is_syntax=True)

    def _known_slip(self, token: Any, expected: list[str]) -> str | None:
        """Here the cheapest repair is not the one that was meant."""
        if token.type in ("else", "."):
            before = self.log.source.text[: token.start].rstrip().lower()
            if token.type == "else" and before.endswith(";"):
                return "there must be no ';' before 'else'"
            if token.type == "." and before.endswith("end") and "end" in expected:
                return "the program ends here, but a 'begin' or 'case' lacks its 'end'"
        return None


def _unexpected(token: Any, expected: list[str]) -> str:
    """For an error that could not be mended."""
    found = token.text if token.type == "STRING" else f"'{token.text.strip()}'"
    found = found if token.text else _WORDS["$end"]
    return f"expected {_describe(expected)}, found {found}"


def _describe(expected: list[str]) -> str:
    left, groups = set(expected) - {"forward"}, []
    if {";", ".."} <= left:
        left &= {";", ")", "end"}  # after a type's name, which might begin `n - 1..n`
    for name, needed, implied in _GROUPS:
        if needed <= left:
            left -= needed | implied
            groups.append(name)
    if ";" in left:
        left -= {"(", "["}  # after any name, but seldom what was meant
    if "else" in left:
        left.discard("otherwise")
    *others, last = [_WORDS.get(type, f"'{type}'") for type in sorted(left)] + groups
    return f"{', '.join(others)} or {last}" if others else last
