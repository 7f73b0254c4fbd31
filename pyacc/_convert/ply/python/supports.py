"""The code that a converted program is given in place of PLY's objects."""

from textwrap import indent

from pyacc._convert.ply import layout
from pyacc._convert.ply.python.glue import Glue, has_owner

_LEXER_FIRST = '''def {entry}(text=None, lexer=None{extra_parameter}):
    """Parse the tokens of PLY's lexer: by default, of the one that was built last."""
    lexer = lexer or lex.lexer
    if text is not None:
        lexer.input(text)
{call}'''
_OWN_SCANNER = '''def {entry}(source{extra_parameter}):
    """Parse a text, or what a Lexer gives."""
{call}'''
_FORGIVING = """try:
    return {call}
except ParseError:
    return None  # as PLY did; the error has been reported"""
_DRESSED = """def tokens_of(lexer):
    for token in iter(lexer.token, None):
        token.start, token.lexer = token.lexpos, lexer
        yield token"""
_PARSER = '''class {name}:
    """For the code that keeps a parser as an object."""
{constructor}
    def parse(self, input=None, lexer=None, debug=False, tracking=False):
{call}'''
_RUNNING = '{name} = ContextVar("{name}")  # for the actions, which had p.parser'
_AS_RUNNING = """outer = {name}.set(self)
try:
    {call}
finally:
    {name}.reset(outer)"""
_CONSTRUCTOR = """
    def __init__(self, extra):
        self.extra = extra
"""
_TOKEN = '''class {name}:
    """For the code that takes a token whole, with PLY's fields."""

    def __init__(self, type, value, lineno, lexpos):
        self.type, self.value, self.lineno, self.lexpos = type, value, lineno, lexpos

    @classmethod
    def of(cls, token):
        return token and cls(token.type, token.value, token.line, token.start)

    def __repr__(self):
        return f"LexToken({{self.type}},{{self.value!r}},{{self.lineno}},{{self.lexpos}})"'''
_SYMBOLS = '''class {name}(list):
    """For the code that takes a rule whole: its values, and where they stand."""

    def __init__(self, values, places, lexer=None):
        super().__init__(values)
        self.places, self.lexer = places, lexer

    def lineno(self, n):
        return self.places[n].line

    def lexpos(self, n):
        return self.places[n].start'''


def token_class(glue: Glue) -> str:
    return _TOKEN.format(name=glue.token_class)


def symbols_class(glue: Glue) -> str:
    return _SYMBOLS.format(name=glue.symbols_class)


def parser_class(glue: Glue, *, is_asked_for: bool) -> str:
    """`is_asked_for` if the actions use what the program keeps on it."""
    takes_extra = has_owner(glue.program.parser)
    source = "input, lexer" if glue.lexer_stays else "lexer if input is None else input"
    call = f"return {glue.entry}({source}{', extra=self.extra' * takes_extra})"
    if is_asked_for:
        call = _AS_RUNNING.format(name=glue.running, call=call)
    text = _PARSER.format(
        name=glue.parser_class,
        constructor=_CONSTRUCTOR * takes_extra,
        call=indent(call, " " * 8),
    )
    return layout.joined(_RUNNING.format(name=glue.running) * is_asked_for, text, gap=2)


def entry_point(
    glue: Glue, *, forgives: bool, dresses: bool, lends: bool, on_error: str | None
) -> str:
    """What calls of PLY's `parse` become.

    Of a lexer that stays, it `dresses` the tokens, and `lends` it to the rules' owner.
    """
    takes_extra = has_owner(glue.program.parser)
    source = "source"
    if glue.lexer_stays:
        source = "tokens_of(lexer)" if dresses else "iter(lexer.token, None)"
    extra = ", extra=extra" if takes_extra else ", extra=lexer" * glue.lexer_stays
    extra += f", on_error=lambda e: {on_error}(extra, e)" if on_error else ""
    call = f"parse({source}{extra})"
    body = _FORGIVING.format(call=call) if forgives else f"return {call}"
    body = f"extra.{glue.lent_lexer} = lexer\n" * lends + body
    text = (_LEXER_FIRST if glue.lexer_stays else _OWN_SCANNER).format(
        entry=glue.entry,
        extra_parameter=", extra=None" * takes_extra,
        call=indent(body, "    "),
    )
    return layout.joined(_DRESSED * (glue.lexer_stays and dresses), text, gap=2)
