"""SLY, without tracking positions."""

# ruff: noqa: F811, F821
# SLY supplies `_` and the tokens' names, and has one name stand for several rules.
from sly import Lexer, Parser

from benchmarks.peers import common
from benchmarks.peers.common import unescape


class JsonLexer(Lexer):
    tokens = {STRING, INTEGER, FLOAT, TRUE, FALSE, NULL}
    literals = set("[]{}:,")
    ignore = " \t\r\n"

    @_(common.STRING)
    def STRING(self, t):
        text = t.value[1:-1]
        t.value = unescape(text) if "\\" in text else text
        return t

    @_(common.FLOAT)
    def FLOAT(self, t):
        t.value = float(t.value)
        return t

    @_(common.INTEGER)
    def INTEGER(self, t):
        t.value = int(t.value)
        return t

    @_("true")
    def TRUE(self, t):
        t.value = True
        return t

    @_("false")
    def FALSE(self, t):
        t.value = False
        return t

    @_("null")
    def NULL(self, t):
        t.value = None
        return t


class JsonParser(Parser):
    tokens = JsonLexer.tokens
    track_positions = False

    @_("STRING", "INTEGER", "FLOAT", "TRUE", "FALSE", "NULL")
    def value(self, p):
        return p[0]

    @_("'{' '}'")
    def value(self, p):
        return {}

    @_("'{' members '}'")
    def value(self, p):
        return p[1]

    @_("'[' ']'")
    def value(self, p):
        return []

    @_("'[' elements ']'")
    def value(self, p):
        return p[1]

    @_("STRING ':' value")
    def members(self, p):
        return {p[0]: p[2]}

    @_("members ',' STRING ':' value")
    def members(self, p):
        p[0][p[2]] = p[4]
        return p[0]

    @_("value")
    def elements(self, p):
        return [p[0]]

    @_("elements ',' value")
    def elements(self, p):
        p[0].append(p[2])
        return p[0]


class StatementsLexer(Lexer):
    tokens = {NAME, NUMBER, STRING, EQ, LE, IF, ELSE, WHILE, RETURN, AND, OR, NOT}
    literals = set("-+*/<=(){},;")
    ignore = " \t\n"
    ignore_comment = r"\#.*"
    NAME = "[A-Za-z_][A-Za-z0-9_]*"
    NAME["if"] = IF
    NAME["else"] = ELSE
    NAME["while"] = WHILE
    NAME["return"] = RETURN
    NAME["and"] = AND
    NAME["or"] = OR
    NAME["not"] = NOT
    EQ = "=="
    LE = "<="

    @_("[0-9]+")
    def NUMBER(self, t):
        t.value = int(t.value)
        return t

    @_(r'"[^"\n]*"')
    def STRING(self, t):
        t.value = t.value[1:-1]
        return t


class StatementsParser(Parser):
    tokens = StatementsLexer.tokens
    track_positions = False

    @_("")
    def statements(self, p):
        return []

    @_("statements statement")
    def statements(self, p):
        p[0].append(p[1])
        return p[0]

    @_("NAME '=' expr ';'")
    def statement(self, p):
        return ("=", p[0], p[2])

    @_("IF '(' expr ')' block")
    def statement(self, p):
        return ("if", p[2], p[4], None)

    @_("IF '(' expr ')' block ELSE block")
    def statement(self, p):
        return ("if", p[2], p[4], p[6])

    @_("WHILE '(' expr ')' block")
    def statement(self, p):
        return ("while", p[2], p[4])

    @_("RETURN expr ';'")
    def statement(self, p):
        return ("return", p[1])

    @_("'{' statements '}'")
    def block(self, p):
        return p[1]

    @_("expr OR conjunction")
    def expr(self, p):
        return (p[1], p[0], p[2])

    @_("conjunction")
    def expr(self, p):
        return p[0]

    @_("conjunction AND comparison")
    def conjunction(self, p):
        return (p[1], p[0], p[2])

    @_("comparison")
    def conjunction(self, p):
        return p[0]

    @_("sum '<' sum", "sum LE sum", "sum EQ sum")
    def comparison(self, p):
        return (p[1], p[0], p[2])

    @_("sum")
    def comparison(self, p):
        return p[0]

    @_("sum '+' term", "sum '-' term")
    def sum(self, p):
        return (p[1], p[0], p[2])

    @_("term")
    def sum(self, p):
        return p[0]

    @_("term '*' unary", "term '/' unary")
    def term(self, p):
        return (p[1], p[0], p[2])

    @_("unary")
    def term(self, p):
        return p[0]

    @_("'-' unary")
    def unary(self, p):
        return ("neg", p[1])

    @_("NOT unary")
    def unary(self, p):
        return ("not", p[1])

    @_("atom")
    def unary(self, p):
        return p[0]

    @_("NUMBER", "STRING")
    def atom(self, p):
        return p[0]

    @_("NAME")
    def atom(self, p):
        return ("name", p[0])

    @_("NAME '(' arguments ')'")
    def atom(self, p):
        return ("call", p[0], p[2])

    @_("'(' expr ')'")
    def atom(self, p):
        return p[1]

    @_("expr")
    def arguments(self, p):
        return [p[0]]

    @_("arguments ',' expr")
    def arguments(self, p):
        p[0].append(p[2])
        return p[0]


def parse_json(text):
    return JsonParser().parse(JsonLexer().tokenize(text))


def parse_statements(text):
    return StatementsParser().parse(StatementsLexer().tokenize(text))
