"""What real programs do with PLY's objects prints the same after `pyacc convert`."""

import sys
import types

import pytest

import pyacc
from tests.support.ply_conversion import converted, on_ply

SCRIPT = r'''
import ply.lex as lex
import ply.yacc as yacc

tokens = ["NUM", "WORD"]
literals = "+-"
t_ignore = " "
t_WORD = r"[a-z]+"

def t_NUM(t):
    r"\d+"
    t.value = int(t.value)
    return t

def t_newline(t):
    r"\n+"
    t.lexer.lineno += len(t.value)

def t_error(t):
    t.lexer.skip(1)

# helpers

def p_sum(p):
    """sum : sum '+' NUM
           | sum '-' NUM"""
    p[0] = (p[1], p[2], p[3])

def p_one(p):
    "sum : NUM"
    p[0] = p[1]

def p_error(p):
    raise ValueError(p and p.value)

def show(parse):
    for text in "1 -\n2 + 3 - 4", "1 +\n\n x + 2", "1 ?5 + 2", "1 +":
        try:
            print(parse(text))
        except ValueError as error:
            print("error", error)

lexer = lex.lex()
parser = yacc.yacc(debug=False, write_tables=False)
show(lambda text: parser.parse(text))
'''
SUM = "p[0] = (p[1], p[2], p[3])"
NUMBER = "t.value = int(t.value)"
ERROR = "raise ValueError(p and p.value)"
BUILD = "yacc.yacc(debug=False, write_tables=False)"
DRIVER = "show(lambda text: parser.parse(text))"
HELPERS = "# helpers"
ONE_LINE = {r"\n2": "2", r"\n\n x": "x"}  # PLY's line number goes on to the next text
STAYS = {'r"[a-z]+"': 'r"(?<!_)[a-z]+"'}

HABITS = {
    "other names for the modules": {
        "as lex": "as scanning",
        "as yacc": "as parsing",
        "lex.lex": "scanning.lex",
        "yacc.yacc": "parsing.yacc",
    },
    "the functions imported by other names": {
        "import ply.yacc as yacc": "from ply.yacc import yacc as build",
        "yacc.yacc": "build",
    },
    "annotations": {
        "lexer = ": "lexer: lex.Lexer = ",
        "parser = ": "parser: object = ",
    },
    "a start that is set after the build": {DRIVER: f"start = len('ab')\n{DRIVER}"},
    "precedence in the function that builds": {
        "'+' NUM": "'+' sum",
        "'-' NUM": "'-' sum",
        f"parser = {BUILD}": "def build():\n"
        f"    precedence = [('left', '+', '-')]\n    return {BUILD}\nparser = build()",
    },
    "the parser handed about": {
        DRIVER: "def run(given):\n    show(given.parse)\nrun(parser)"
    },
    "what the program keeps on a parser that is handed about": {
        SUM: "p[0] = p.parser.mark, p[3]",
        DRIVER: "def run(given):\n    given.mark = 7\n    show(given.parse)\nrun(parser)",
    },
    "another parser of a function's own": {
        HELPERS: "def options():\n    import argparse\n"
        "    parser = argparse.ArgumentParser()\n    return parser.parse_args([])",
        SUM: "p[0] = options()",
    },
    "a ParseError of its own": {
        HELPERS: "class ParseError(ValueError):\n    pass",
        SUM: "raise ParseError(p[3])",
        ERROR: "print('oops')",
        r', "1 +\n\n x + 2", "1 ?5 + 2"': "",
    },
    "p handed to a helper that asks for places": {
        HELPERS: "def where(p, n):\n    return p[n], p.lexpos(n)",
        SUM: "p[0] = where(p, 3)",
    },
    "p handed on, from a lexer that stays": {
        HELPERS: "def where(p, n):\n    return p.lexpos(n), len(p.lexer.lexdata)",
        SUM: "p[0] = where(p, 3)",
        **STAYS,
    },
    "a helper with more arguments that sets the value": {
        HELPERS: "def tagged(p, tag):\n    p[0] = tag, p[1], p[3]",
        SUM: "tagged(p, 'sum')",
    },
    "a p of a comprehension": {SUM: "p[0] = [p * 2 for p in (p[2], p[3])]"},
    "a p of a lambda": {SUM: "p[0] = (lambda p: p[1])([p[2], p[3]])"},
    "a default that is p's": {SUM: "p[0] = (lambda p=p[3]: p + 1)()"},
    "an input() of its own": {
        HELPERS: "def input(text):\n    return text",
        "skip(1)": "skip(2)",
        NUMBER: "t.value = input(t.lexer.lexdata), t.lineno",
        r', "1 +\n\n x + 2", "1 ?5 + 2", "1 +"': ",",
    },
    "a token of the slice": {
        HELPERS: "def where(token):\n    return token.type, token.lexpos",
        SUM: "p[0] = where(p.slice[3])",
    },
    "the token of an error, printed": {ERROR: "raise ValueError(f'{p}')", **ONE_LINE},
    "the token of an error, handed on": {
        HELPERS: "def where(token):\n    return token.type, token.lexpos",
        ERROR: "raise ValueError(p and where(p))",
    },
    "the lexer of an error's token": {
        ERROR: "raise ValueError(p and len(p.lexer.lexdata))",
        **STAYS,
    },
    "a token handed on by its rule": {
        HELPERS: "def note(token):\n    print(token.value, token.lexpos)",
        NUMBER: f"note(t)\n    {NUMBER}",
    },
    "tokens printed by the driver": {
        DRIVER: "lexer.input('1 +\\nab')\nfor token in lexer:\n    print(token)"
    },
    "tokens kept by the driver": {
        DRIVER: "lexer.input('1 +\\nab')\nkept = [lexer.token(), lexer.token()]\n"
        "print([(each.lineno, each.lexpos) for each in kept])"
    },
    "the column, from lexdata": {
        NUMBER: r"t.value = t.lexpos - t.lexer.lexdata.rfind('\n', 0, t.lexpos)"
    },
    "lexdata in the grammar": {SUM: "p[0] = p.lexer.lexdata[p.lexpos(2) :]"},
    "lexstate": {NUMBER: "t.value = t.lexer.lexstate"},
    "skipping more than one": {"skip(1)": "skip(2)"},
    "skipping in a rule": {NUMBER: "t.lexer.skip(1)"},
    "the line before it is counted": {
        "t.lexer.lineno +=": "print(t.lexer.lineno)\n    t.lexer.lineno +=",
        r', "1 +\n\n x + 2", "1 ?5 + 2", "1 +"': ",",
    },
    "words between boundaries": {'r"[a-z]+"': r'r"(x|[a-w]+z?)\b"'},
    "comments that look like rules": {
        "def t_NUM": "#x\n# n = 1\n# return NUM\n# {a} */\ndef t_NUM"
    },
    "SLR": {"debug=False": "method='SLR', debug=False"},
    "a table that is parsed as the module is imported": {
        DRIVER: "def read(text):\n    return parser.parse(text)\nTABLE = read('1 + 2')\n"
        "print(TABLE)"
    },
}
MAKES_RULES = "for name in ['X']:\n    globals()['{}' + name] = {}"


def script(changes):
    text = SCRIPT
    for old, new in changes.items():
        assert old in text, old
        text = text.replace(old, new)
    return text


def run_as_script(result, monkeypatch, folder):
    grammar, scanner = result.files["new.y"], result.files.get("new.l")
    code = pyacc.generate(grammar, lexer=scanner, format=False)
    module = types.ModuleType("__main__")
    module.__file__ = str(folder / "new_parser.py")  # PLY reads a lexer's source
    (folder / "new_parser.py").write_text(code, encoding="utf-8")
    monkeypatch.setitem(sys.modules, "__main__", module)
    monkeypatch.setattr(sys, "argv", ["new_parser.py"])
    exec(compile(code, module.__file__, "exec"), vars(module))


@pytest.mark.parametrize("habit", HABITS)
def test_a_script_prints_the_same(habit, tmp_path, monkeypatch, capsys):
    text = script(HABITS[habit])
    on_ply(text, monkeypatch, tmp_path)
    expected = capsys.readouterr().out
    result = converted(tmp_path, program=text)
    assert result.said("error") == []
    assert ("new.l" in result.files) == ("(?<!" not in text)
    run_as_script(result, monkeypatch, tmp_path)
    assert capsys.readouterr().out == expected != ""


def test_a_declaration_on_self_is_read(tmp_path, monkeypatch, capsys):
    text = f'''
from ply import lex, yacc

class Sums:
    tokens, literals, t_N = ["N"], "-", "[0-9]"

    def __init__(self):
        self.precedence = [("left", "-")]
        self.lexer = lex.lex(module=self)
        self.parser = yacc.yacc(module=self, debug=False, write_tables=False)

    def p_sum(self, p):
        """sum : sum '-' sum
               | N"""
        p[0] = p[1:]

    def p_error(self, p):
        {ERROR}

sums = Sums()
print(sums.parser.parse("1-2-3"))
'''
    on_ply(text, monkeypatch, tmp_path)
    expected = capsys.readouterr().out
    run_as_script(converted(tmp_path, program=text), monkeypatch, tmp_path)
    assert capsys.readouterr().out == expected != ""


@pytest.mark.parametrize(
    ("changes", "severity", "words"),
    [
        (
            {"+= len(t.value)": "+= 1", SUM: "p[0] = p.lineno(3)"},
            "warning",
            r"after the input '\n\n', line numbers are higher",
        ),
        (
            {SUM: "p[0] = p.lineno(3)"},
            "warning",
            "kept its lineno from the text before",
        ),
        ({"def p_error": "def unused"}, "warning", "with no p_error"),
        ({NUMBER: "t.value = input()"}, "warning", "input() would read the text"),
        (
            {HELPERS: MAKES_RULES.format("t_", "'x'")},
            "warning",
            "makes rules as it runs",
        ),
        (
            {HELPERS: MAKES_RULES.format("p_", "p_one")},
            "error",
            "has to be written out",
        ),
        ({DRIVER: f"{DRIVER}\nyacc.yacc(start='other')"}, "error", "under %start"),
        ({DRIVER: "print(parser.productions)"}, "error", "has nothing like this"),
        (
            {
                HELPERS: "def depth(token):\n    return token.depth",
                ERROR: "raise ValueError(depth(p))",
            },
            "error",
            "a token has no `depth`",
        ),
        (
            {HELPERS: "def clear(p):\n    p[1] = None", SUM: "p[0] = clear(p)"},
            "error",
            "no counterpart",
        ),
    ],
)
def test_what_cannot_be_the_same_is_said(changes, severity, words, tmp_path):
    said = converted(tmp_path, program=script(changes)).said(severity)
    assert words in "\n".join(map(str, said))
