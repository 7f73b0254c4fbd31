"""What --ignore-actions keeps of an action in C: what it plainly does to the scan.

Where the token or the start condition is computed, nothing is guessed: a match of that
rule is an error, which says so.
"""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache

from lexyacc._code.code import Code
from lexyacc._text.source import Source, Span

_COMMENT = r"/\*.*?(?:\*/|\Z)|//[^\n]*"
_LITERAL = r""""(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'"""
_WORD = re.compile(rf"{_COMMENT}|({_LITERAL}|\w+|::|[=!]=|\S)", re.DOTALL)
_MACRO = re.compile(r"^[ \t]*#[ \t]*define[ \t]+(\w+)((?:\\\n|.)*)", re.MULTILINE)
_FUNCTION = re.compile(r"(\w+)\s*\([^(){};]*\)\s*\{")
_ASSIGNED = re.compile(r"(\w+)\s*=(?!=)")
_MOVES = frozenset(
    {"BEGIN", "yy_push_state", "yy_pop_state", "input", "yyinput", "unput", "yyless"}
    | {"yymore", "yy_switch_to_buffer", "yypush_buffer_state", "yyrestart"}
)
_LEAVES = frozenset({"return", "REJECT", "yyterminate", "goto"})
_CONTROL = frozenset({"if", "else", "for", "while", "do", "switch"})
_ESCAPES = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))
_FIRST_CHARACTER = (["yytext", "[", "0", "]"], ["*", "yytext"])
_ENDS = ("0", "EOF", "YYEOF", "YY_NULL")


def plain_action(span: Span, conditions: Collection[str]) -> Code | None:
    steering, variables = _survey(span.source)
    lines = []
    for statement in _statements(_words(span.text)):
        line = _plain_statement(statement, conditions, variables)
        if line is None and _steers(statement, steering):
            message = (
                f"the action on line {span.line} of {span.source.name} computes"
                " what to do with this, and --ignore-actions runs no code"
            )
            return Code.made_up(f"yyerror({message!r})", span)
        lines += [line] if line else []
        if line and line.startswith(("return", "REJECT")):
            break
    return Code.made_up("\n".join(lines), span) if lines else None


def _words(text: str) -> list[str]:
    return [word for word in _WORD.findall(text) if word]


def _statements(words: list[str]) -> Iterator[list[str]]:
    """Those that always run, in bare blocks too. An `if` is one, with all its body."""
    statement: list[str] = []
    depth = 0
    for word in words:
        if not statement and word in ("{", "}", ";"):
            continue
        depth += (word in ("(", "{")) - (word in (")", "}"))
        if depth <= 0 and word in (";", "}"):
            yield statement
            statement, depth = [], 0
        else:
            statement.append(word)
    if statement:
        yield statement


def _plain_statement(
    words: list[str], conditions: Collection[str], variables: Collection[str]
) -> str | None:
    bare = [word for word in words if word not in ("(", ")")]
    if bare[-2:] == [",", "yyscanner"] or bare[-1:] == ["yyscanner"]:
        bare = [word for word in bare[:-1] if word != ","]
    match bare:
        case ["return", "int" | "char", *value] | ["return", *value]:
            is_call = words[-3:] == [*value, "(", ")"]
            return None if is_call else _plain_return(value, variables)
        case ["BEGIN", "0"]:
            return "BEGIN('INITIAL')"
        case ["BEGIN" | "yy_push_state" as call, name] if name in conditions:
            return f"{call}({name!r})"
        case ["yy_pop_state" | "yymore" as call]:
            return f"{call}()"
        case ["yyless", length] if re.fullmatch(r"0|[1-9][0-9]{0,5}", length):
            return f"yyless({length})"
        case ["REJECT"]:
            return "REJECT"
        case ["yyterminate"] | ["exit", _]:
            return "return 0"
    return None


def _plain_return(value: list[str], variables: Collection[str]) -> str | None:
    while value[1:2] == ["::"]:
        value = value[2:]
    if value in _FIRST_CHARACTER:
        return "return yytext[0]"
    if value == ["-", "1"]:
        return "return 0"
    if len(value) != 1:
        return None
    (word,) = value
    if word in _ENDS or word == r"'\0'":
        return "return 0"
    if found := re.fullmatch(r"'(?:([^\\])|\\([^0-9x]))'", word):
        return f"return {found[1] or _ESCAPES.get(found[2], found[2])!r}"
    is_token = word.isidentifier() and word not in variables and word[:2] != "yy"
    return f"return {word!r}" if is_token else None


def _steers(words: list[str], steering: Collection[str]) -> bool:
    """`input` may be a variable, so only a call of it counts."""
    return any(
        word in steering and (word != "input" or following == "(")
        for word, following in zip(words, [*words[1:], ""], strict=True)
    )


@lru_cache(maxsize=1)
def _survey(source: Source) -> tuple[frozenset[str], frozenset[str]]:
    """The names that may steer the scan, the spec's own included, and its variables."""
    text = source.text
    steering = set(_MOVES | _LEAVES)
    moving = set(_MOVES)
    for name, body in _functions(text):
        if name not in ("main", "yywrap") and _steers(_words(body), moving):
            moving.add(name)
    steering |= moving
    for name, body in _MACRO.findall(text):
        if _steers(_words(body), steering):
            steering.add(name)
    names = {name for name in _ASSIGNED.findall(text) if not name.isupper()}
    return frozenset(steering), frozenset(names)


def _functions(text: str) -> Iterator[tuple[str, str]]:
    """Roughly: each reaches to the next one, or to the end of its section."""
    for section in re.split(r"^%[%}]", text, flags=re.MULTILINE):
        heads = [h for h in _FUNCTION.finditer(section) if h[1] not in _CONTROL]
        ends = [*(head.start() for head in heads[1:]), len(section)]
        for head, end in zip(heads, ends, strict=False):
            yield head[1], section[head.end() : end]
