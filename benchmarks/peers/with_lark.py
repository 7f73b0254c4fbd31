"""Lark's LALR parser with an embedded transformer, in Python, Cython and Rust."""

from importlib import import_module

from lark import Lark, Transformer

from benchmarks.peers.common import FLOAT, INTEGER, STRING, unescape

_JSON_TOKENS = rf"""
STRING: /{STRING.replace("/", chr(92) + "/")}/
FLOAT.2: /{FLOAT}/
INTEGER: /{INTEGER}/
%ignore /[ \t\r\n]+/
"""
JSON = r"""
?start: value
?value: STRING -> string | INTEGER -> integer | FLOAT -> real
      | "true" -> true | "false" -> false | "null" -> null
      | "{" (pair ("," pair)*)? "}" -> object
      | "[" (value ("," value)*)? "]" -> array
pair: STRING ":" value
""" + _JSON_TOKENS
# The rules of examples/json, so that both trees have the same nodes.
JSON_TREE = r"""
?start: value
value: STRING | INTEGER | FLOAT | "true" | "false" | "null"
     | "{" "}" | "{" members "}" | "[" "]" | "[" elements "]"
members: STRING ":" value | members "," STRING ":" value
elements: value | elements "," value
""" + _JSON_TOKENS

_EXPRESSIONS = r"""
?expr: expr "or" conjunction -> either | conjunction
?conjunction: conjunction "and" comparison -> both | comparison
?comparison: sum "<" sum -> less | sum "<=" sum -> at_most | sum "==" sum -> equal | sum
?sum: sum "+" term -> add | sum "-" term -> subtract | term
?term: term "*" unary -> multiply | term "/" unary -> divide | unary
?unary: "-" unary -> negate | "not" unary -> deny | atom
?atom: NUMBER -> number | STRING -> string | NAME -> name
     | NAME "(" arguments ")" -> call | "(" expr ")"
?block: "{" statements "}"
?statement: NAME "=" expr ";" -> assign
          | "if" "(" expr ")" block -> branch
          | "if" "(" expr ")" block "else" block -> branch
          | "while" "(" expr ")" block -> loop
          | "return" expr ";" -> leave
"""
_STATEMENT_TOKENS = r"""
?start: statements
NAME: /[A-Za-z_][A-Za-z0-9_]*/
NUMBER: /[0-9]+/
STRING: /"[^"\n]*"/
%ignore /[ \t\n]+/
%ignore /#.*/
"""
STATEMENTS = f"""{_EXPRESSIONS}{_STATEMENT_TOKENS}
statements: statement*
arguments: expr ("," expr)*
"""
# The rules of examples/lua. Lark has no precedence, and settles each conflict by a shift.
LUA_TREE = r"""
start: block
block: stat* retstat?
stat: ";" | var ("," var)* "=" exps | call | "::" NAME "::" | "break" | "goto" NAME
    | "do" block "end" | "while" exp "do" block "end" | "repeat" block "until" exp
    | "if" branch ("elseif" branch)* ("else" block)? "end"
    | "for" name "=" exp "," exp ("," exp)? "do" block "end"
    | "for" name ("," name)* "in" exps "do" block "end"
    | "function" funcname (":" NAME)? funcbody | "local" "function" name funcbody
    | "local" attname ("," attname)* ("=" exps)?
branch: exp "then" block
retstat: "return" exps? ";"?
funcname: name | funcname "." NAME
name: NAME
attname: name | NAME "<" NAME ">"
exps: exp ("," exp)*
exp: "nil" | "false" | "true" | NUMERAL | string | "..." | "function" funcbody
   | _prefix | table | exp _binop exp | ("-" | "not" | "#" | "~") exp
_binop: "+" | "-" | "*" | "/" | "//" | "^" | "%" | "&" | "~" | "|" | ">>" | "<<" | ".."
      | "<" | "<=" | ">" | ">=" | "==" | "~=" | "and" | "or"
_prefix.2: var | call | "(" exp ")"
var: name | _prefix "[" exp "]" | _prefix "." NAME
call: _prefix (":" NAME)? args
args: "(" exps? ")" | table | string
funcbody: "(" (parameter ("," parameter)*)? ")" block "end"
parameter: name | "..."
table: "{" (field (("," | ";") field)* ("," | ";")?)? "}"
field: "[" exp "]" "=" exp | NAME "=" exp | exp
string: STRING | LONG
NAME: /[A-Za-z_][A-Za-z0-9_]*/
NUMERAL: /0[xX][0-9a-fA-F]+|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?/
STRING: /"[^"\\\n]*(?:\\[\s\S][^"\\\n]*)*"|'[^'\\\n]*(?:\\[\s\S][^'\\\n]*)*'/
LONG.2: /\[\[[\s\S]*?\]\]|\[=\[[\s\S]*?\]=\]|\[==\[[\s\S]*?\]==\]/
COMMENT.3: /--(?:\[\[[\s\S]*?\]\]|\[=\[[\s\S]*?\]=\]|\[==\[[\s\S]*?\]==\]|.*)/
%ignore COMMENT
%ignore /\s+/
"""


def _unquoted(token):
    text = token.value[1:-1]
    return unescape(text) if "\\" in text else text


class _Json(Transformer):
    array = list
    object = dict

    def pair(self, items):
        return _unquoted(items[0]), items[1]

    def string(self, items):
        return _unquoted(items[0])

    def integer(self, items):
        return int(items[0].value)

    def real(self, items):
        return float(items[0].value)

    def true(self, _):
        return True

    def false(self, _):
        return False

    def null(self, _):
        return None


def _tagged(tag):
    return lambda self, items: (tag, *items)


class _Statements(Transformer):
    statements = arguments = list
    either, both, deny, negate = map(_tagged, ["or", "and", "not", "neg"])
    less, at_most, equal = map(_tagged, ["<", "<=", "=="])
    add, subtract, multiply, divide = map(_tagged, "+-*/")
    loop, leave = map(_tagged, ["while", "return"])

    def number(self, items):
        return int(items[0].value)

    def string(self, items):
        return items[0].value[1:-1]

    def name(self, items):
        return "name", items[0].value

    def call(self, items):
        return "call", items[0].value, items[1]

    def assign(self, items):
        return "=", items[0].value, items[1]

    def branch(self, items):
        return "if", items[0], items[1], items[2] if len(items) == 3 else None


def _parser(grammar, plugin, **options):
    plugins = import_module(plugin).plugins if plugin else {}
    return Lark(
        grammar, parser="lalr", lexer="basic", _plugins=plugins, **options
    ).parse


def values(grammar, plugin=None):
    transformer = _Json() if grammar is JSON else _Statements()
    return _parser(grammar, plugin, transformer=transformer)


def tree(grammar, plugin=None):
    return _parser(grammar, plugin, keep_all_tokens=True)
