"""Reads the directives of a .y file."""

from collections.abc import Callable
from functools import partial
from keyword import iskeyword

from lexyacc._code.code import Code
from lexyacc._code.lift import check_syntax, lift
from lexyacc._text.diagnostics import Log, fail
from lexyacc._text.source import Span
from pyacc._grammar.model import Associativity, Precedence, Setting
from pyacc._spec import settings
from pyacc._spec.cursor import Cursor
from pyacc._spec.literals import is_literal, literal_key, unquote
from pyacc._spec.suggestions import did_you_mean
from pyacc._spec.syntax import AttributeDeclaration, Name, TokenDeclaration
from pyacc._spec.tokens import Token

IN_RULES = ("prec", "empty", "dprec", "merge", "expect", "expect-rr")
BEFORE_RULES = ("rule", "inline", "override")
_TAGGING = ("token", "term", "type", "nterm", "left", "right", "nonassoc", "precedence")


def directive_name(token: Token) -> str:
    """Without its %. Old files write %pure_parser for %pure-parser."""
    return token.text[1:].replace("_", "-") if token.kind == "directive" else ""


def read_directive(cursor: Cursor) -> None:
    token = cursor.advance()
    name = directive_name(token)
    if name in _READERS:
        start = cursor.index
        _READERS[name](cursor, token)
        if name in _TAGGING:
            _note_tags(cursor, start)
    elif name in IN_RULES:
        fail(token.span, f"{token.text} belongs in a rule")
    else:
        message = f"unknown directive {token.text}"
        fail(token.span, message, *did_you_mean(name, DIRECTIVES, "%"))


def module_code(cursor: Cursor, span: Span, delimiter: int = 0) -> Code | None:
    """The Python in `span`, less `delimiter` characters at either end."""
    if cursor.ignore_actions:
        return None
    code = lift(span.source.span(span.start + delimiter, span.end - delimiter))
    if code.text.strip() and check_syntax(code, cursor.log, in_function=False):
        return code
    return None


def add_prologue(cursor: Cursor, token: Token) -> None:
    if code := module_code(cursor, token.span, 2 if token.kind == "prologue" else 1):
        cursor.file.prologue.append(code)


def _more_symbols(cursor: Cursor) -> bool:
    while cursor.token.kind in ("tag", ",", "bad"):
        cursor.advance()
    return cursor.at_symbol


def _note_tags(cursor: Cursor, start: int) -> None:
    """A <tag> goes with the symbols that follow it in the directive just read."""
    tag = None
    for kind, text, span in cursor.tokens[start : cursor.index]:
        if kind == "tag":
            tag = text[1:-1].strip()
        elif tag and kind in ("name", "literal"):
            cursor.file.tags[text if kind == "name" else literal_key(span)] = tag


def _first_symbol(cursor: Cursor, directive: Token) -> None:
    if _more_symbols(cursor) or cursor.previous.kind == "bad":
        return
    if cursor.token.span.line == directive.span.line:
        cursor.not_a_symbol(f"a symbol after {directive.text}")
    fail(directive.span, f"{directive.text} needs at least one symbol")


def _symbols(cursor: Cursor, directive: Token) -> list[Name]:
    _first_symbol(cursor, directive)
    names = []
    while _more_symbols(cursor):
        names.append(cursor.symbol())
    return names


def _token_number(cursor: Cursor) -> int | None:
    return cursor.number("a number") if cursor.token.kind == "number" else None


def _token(cursor: Cursor, directive: Token) -> None:
    _first_symbol(cursor, directive)
    while _more_symbols(cursor):
        name, number, alias = cursor.symbol(), _token_number(cursor), None
        if cursor.token.text.startswith('"') and not name.key.startswith('"'):
            alias = cursor.symbol() if cursor.at_symbol else None
        cursor.file.declare(TokenDeclaration(name, number, alias))


def _precedence(associativity: Associativity, cursor: Cursor, directive: Token) -> None:
    _first_symbol(cursor, directive)
    cursor.file.levels += 1
    while _more_symbols(cursor):
        name = cursor.symbol()
        precedence = Precedence(cursor.file.levels, associativity, name.span)
        declaration = TokenDeclaration(name, _token_number(cursor), None, precedence)
        cursor.file.declare(declaration)


def _type(cursor: Cursor, directive: Token) -> None:
    cursor.file.typed += _symbols(cursor, directive)


def _nterm(cursor: Cursor, directive: Token) -> None:
    for name in _symbols(cursor, directive):
        if is_literal(name.key):
            cursor.log.error(name.span, f"{name.span.text} cannot be a nonterminal")
        else:
            cursor.file.nonterminals.append(name)


def _start(cursor: Cursor, directive: Token) -> None:
    cursor.file.starts += _symbols(cursor, directive)


def _attributes(inherited: bool, cursor: Cursor, directive: Token) -> None:
    example = f"as in {directive.text} value : expr term"
    names = [cursor.name(f"the name of an attribute, {example}")]
    while cursor.accept(",") or cursor.token.kind == "name":
        names.append(cursor.name("the name of an attribute"))
    cursor.expect(":", f"':' and the symbols that have this attribute, {example}")
    symbols = tuple(_symbols(cursor, directive))
    for name in names:
        _check_attribute_name(name, cursor.log)
        cursor.file.attributes.append(AttributeDeclaration(name, inherited, symbols))


def _check_attribute_name(name: Name, log: Log) -> None:
    if iskeyword(name.key):
        message = f"{name.key} is a Python keyword, so it cannot name an attribute"
        log.error(name.span, message, f"call it {name.key}_")
    elif not name.key.isidentifier() or name.key.startswith(("__", "_yy")):
        log.error(name.span, f"{name.key} cannot name an attribute")


def _set(cursor: Cursor, directive: Token, value: str) -> None:
    """A setting's span is all of its directive."""
    setting = Setting(value, directive.span.to(cursor.previous.span))
    name = directive_name(directive).replace("header", "defines")
    earlier = cursor.file.settings.get(name, setting)
    if earlier.value != value:
        message = f"this replaces the %{name} of line {earlier.span.line}"
        cursor.log.warning(setting.span, message, category="duplicate")
    cursor.file.settings[name] = setting


def _flag(cursor: Cursor, directive: Token) -> None:
    _set(cursor, directive, "")


def _count(cursor: Cursor, directive: Token) -> None:
    _set(cursor, directive, str(cursor.number(f"a number after {directive.text}")))


def _path(cursor: Cursor, directive: Token) -> None:
    cursor.accept("=")
    token = cursor.expect("literal", f"a file name in quotes after {directive.text}")
    # Taken as written, so that a Windows path needs no doubled backslashes.
    path = token.text[1:-1].replace("\\\\", "\\")
    if not path or "\0" in path:
        fail(token.span, "this is not a file name")
    _set(cursor, directive, path)


def _header(cursor: Cursor, directive: Token) -> None:
    (_path if cursor.token.kind == "literal" else _flag)(cursor, directive)
    setting = cursor.file.settings["defines"]
    if setting.value and not (setting.value.endswith(".py") or cursor.ignore_actions):
        cursor.log.warning(
            setting.span,
            "the token types go to a Python module, so this name is not used",
            "give a name that ends in .py, or none",
            category="no-effect",
        )


def _default_precedence(wanted: bool, cursor: Cursor, directive: Token) -> None:
    cursor.file.default_precedence = wanted


def _define(cursor: Cursor, directive: Token) -> None:
    variable = cursor.expect("name", "a variable after %define").span
    kind, value, span = cursor.token
    if kind == "literal":
        value = unquote(span)
    elif kind == "code":
        value = value[1:-1].strip()
    if kind in ("literal", "code", "name", "number"):
        cursor.advance()
    else:
        value, span = "", variable
    setting = Setting(value, span)
    settings.define(
        cursor.file.settings, variable, setting, cursor.log, cursor.ignore_actions
    )


def _code(cursor: Cursor, directive: Token) -> None:
    cursor.accept("name")
    add_prologue(cursor, cursor.expect("code", "code in braces after %code"))


def _always_on(cursor: Cursor, directive: Token) -> None:
    pass


def _skip_arguments(cursor: Cursor) -> None:
    while cursor.at_symbol or cursor.token.kind in ("code", "tag", "=", ","):
        cursor.advance()


def _without_effect(cursor: Cursor, directive: Token) -> None:
    _skip_arguments(cursor)
    if directive.text == "%skeleton" and "glr" in cursor.previous.text:
        cursor.file.settings.setdefault("glr-parser", Setting("", directive.span))
    elif not cursor.ignore_actions:
        message = f"{directive.text} has no effect on a Python parser"
        cursor.log.warning(directive.span, message, category="no-effect")


def _with_code(reader: str, cursor: Cursor, directive: Token) -> None:
    if cursor.ignore_actions:
        _skip_arguments(cursor)
    else:
        from pyacc._spec import code_directives

        getattr(code_directives, reader)(cursor, directive)


def _repair(cursor: Cursor, directive: Token) -> None:
    from pyacc._spec.repair import READERS

    READERS[directive_name(directive)](cursor, directive)


def _fallback(cursor: Cursor, directive: Token) -> None:
    from pyacc._spec.fallback import add_fallbacks

    add_fallbacks(cursor, directive, _symbols(cursor, directive))


def _needs_c(cursor: Cursor, directive: Token) -> None:
    """Without --ignore-actions, `refuse_other_languages` has the last word."""
    _skip_arguments(cursor)


_READERS: dict[str, Callable[[Cursor, Token], None]] = {
    "token": _token,
    "term": _token,
    "left": partial(_precedence, "left"),
    "right": partial(_precedence, "right"),
    "nonassoc": partial(_precedence, "nonassoc"),
    "binary": partial(_precedence, "nonassoc"),
    "precedence": partial(_precedence, "precedence"),
    "default-prec": partial(_default_precedence, True),
    "no-default-prec": partial(_default_precedence, False),
    "type": _type,
    "nterm": _nterm,
    "start": _start,
    "synthesized": partial(_attributes, False),
    "inherited": partial(_attributes, True),
    "expect": _count,
    "expect-rr": _count,
    "defines": _header,
    "header": _header,
    "define": _define,
    "code": _code,
    "fallback": _fallback,
    **dict.fromkeys(("missing", "avoid-insert", "message"), _repair),
    "initial-action": partial(_with_code, "read_initial_action"),
    "destructor": partial(_with_code, "read_destructor"),
    **dict.fromkeys(
        ("parse-param", "lex-param", "param"), partial(_with_code, "read_parameters")
    ),
    **dict.fromkeys(settings.FLAGS, _flag),
    **dict.fromkeys(settings.PATHS, _path),
    **dict.fromkeys(settings.ALWAYS_ON, _always_on),
    **dict.fromkeys(settings.WITHOUT_EFFECT, _without_effect),
    **dict.fromkeys(settings.NEEDS_C, _needs_c),
}
DIRECTIVES = (*_READERS, *IN_RULES, *BEFORE_RULES, "import")
