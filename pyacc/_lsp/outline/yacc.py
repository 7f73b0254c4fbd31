"""The outline of a .y file, from the reader's own tokens."""

import re
from contextlib import suppress

from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._text.source import Source
from pyacc._lsp.outline.alternatives import Alternatives, symbol_mention
from pyacc._lsp.outline.model import Block, Link, Mention, Outline, Paint, Role, Stretch
from pyacc._lsp.outline.python import read_block
from pyacc._spec import settings
from pyacc._spec.cursor import SECTION_ENDS, Cursor
from pyacc._spec.declarations import BEFORE_RULES, directive_name
from pyacc._spec.tokens import Token, tokenize

_ROLES: dict[str, Role] = {
    **dict.fromkeys(("token", "term"), "declaration"),
    **dict.fromkeys(
        ("left", "right", "nonassoc", "binary", "precedence"), "precedence"
    ),
}
_OF_ATTRIBUTES = ("synthesized", "inherited")
# After any other directive, names and literals are symbols.
_WITHOUT_SYMBOLS = {
    *("define", "code", "defines", "header", "import", "message", "union"),
    *settings.PATHS,
    *settings.WITHOUT_EFFECT,
}
_PAINT: dict[str, Paint] = {
    "directive": "keyword",
    "%%": "keyword",
    "literal": "string",
    "number": "number",
}


def yacc_outline(source: Source) -> Outline:
    tokens, is_whole = _tokens(source)
    outline = Outline(source, "yacc", is_whole=is_whole)
    for kind, _, span in tokens:
        if kind in _PAINT:
            outline.paint.append((span.start, span.end, _PAINT[kind]))
    cursor = Cursor(tokens, Log(), False)
    rules = Alternatives(outline, cursor)
    while (token := cursor.token).kind != "end":
        name = directive_name(token)
        if cursor.at_head:
            rules.read_rule()
        elif name and name not in BEFORE_RULES:
            _read_declaration(outline, cursor)
        elif token.kind in ("prologue", "epilogue"):
            _read_code(outline, cursor.advance())
        elif token.kind == "%%":
            outline.rules_start = cursor.advance().span.start
        elif name or token.kind == ";":
            cursor.advance()
        else:
            rules.read_body(None)  # of a rule whose head is not typed yet
    return outline


def _tokens(source: Source) -> tuple[list[Token], bool]:
    """Also whether they cover all the text. Code that is not Python may be C."""
    log, tokens = Log(), None
    with suppress(SpecError):
        tokens = tokenize(source, log)
    if tokens and not log.has_errors:
        return tokens, True
    with suppress(SpecError):
        in_c = tokenize(source, own := Log(), foreign=True)
        if not own.has_errors:
            return in_c, True
    if tokens:
        return tokens, False
    # The reader gave up, for too many errors: take the text before the first.
    line = log.diagnostics[0].line or 1
    head = "".join(f"{each}\n" for each in source.text.split("\n")[: line - 1])
    try:
        return tokenize(Source(source.name, head or "\n"), Log()), False
    except SpecError:
        return [Token("end", "", source.span(0))], False


def _read_code(outline: Outline, token: Token) -> None:
    width = {"prologue": 2, "code": 1}.get(token.kind, 0)
    block = Block(token.span.start + width, token.span.end - width)
    for _ in read_block(outline, block):
        pass  # here a $ names no symbol


def _read_declaration(outline: Outline, cursor: Cursor) -> None:
    directive = cursor.advance()
    name, mentions = directive_name(directive), outline.mentions
    while name in _OF_ATTRIBUTES and cursor.token.kind in ("name", ",", ":"):
        kind, text, span = cursor.advance()
        if kind == ":":
            break
        if kind == "name":
            mention = Mention(span.start, span.end, "attribute", text, "declaration")
            mentions.append(mention)
    owner = None  # of an alias, if one comes next
    while not (cursor.at_head or _ends_declaration(cursor.token)):
        token = cursor.advance()
        if token.kind == "code":
            _read_code(outline, token)
        elif token.kind == "literal" and name in ("lexer", "import"):
            outline.links.append(
                Link(token.span.start, token.span.end, name, token.text)
            )
        elif name == "message" and cursor.tokens[cursor.index - 2] is directive:
            mentions += _tokens_of_example(token)
        elif token.kind in ("name", "literal") and name not in _WITHOUT_SYMBOLS:
            mention = symbol_mention(token)
            if owner and token.text.startswith('"'):
                outline.aliases[mention.name], owner = owner, None
                mentions.append(mention)
                continue
            mentions.append(mention._replace(role=_ROLES.get(name, "use")))
            is_declared = _ROLES.get(name) == "declaration" and token.kind == "name"
            owner = token.text if is_declared else None
    outline.declarations.append(Stretch(directive.span.start, cursor.previous.span.end))


def _tokens_of_example(token: Token) -> list[Mention]:
    """It is input, unless it is spelt in the names of tokens."""
    words = list(re.finditer(r'(?<=[\s"])[^\W\d]\w*(?=[\s"])', token.text))
    base = token.span.start
    found = [Mention(base + w.start(), base + w.end(), "string", w[0]) for w in words]
    return found if all(mention.name.isupper() for mention in found) else []


def _ends_declaration(token: Token) -> bool:
    is_next = token.kind in ("directive", "prologue", ";", "|")
    return is_next or token.kind in SECTION_ENDS
