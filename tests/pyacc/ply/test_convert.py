"""Whole programs, before and after `pyacc convert`."""

import pytest

from lexyacc._text.diagnostics import SpecError
from tests.support.ply_conversion import converted, on_ply
from tests.support.tools import run_python, run_tool

LEXER = r"""# Words and numbers.
import ply.lex as lex

reserved = {"let": "LET", "in": "IN"}
tokens = ["NAME", "NUM", "TEXT", "ARROW"] + list(reserved.values())
literals = "+-=(),;"
states = (("note", "exclusive"), ("loud", "inclusive"))

digit = r"[0-9]"
number = digit + r"+(\." + digit + r"+)?"

t_ignore = " \t"
t_ARROW = r"->"  # to a result
t_TEXT = r'".*?"'

@lex.TOKEN(number)
def t_NUM(t):
    t.value = float(t.value) if "." in t.value else int(t.value)
    return t

def t_loud_NAME(t):
    r"[a-z]+"
    t.value = f"{t.value.upper()}@{t.lineno}:{t.lexpos}"
    t.lexer.pop_state()
    return t

# Keywords are names too.
def t_NAME(t):
    r"[a-z]+"
    t.type = reserved.get(t.value, "NAME")
    return t

def t_bang(t):
    r"!(?!!)"
    t.lexer.push_state("loud")

def t_ANY_open(t):
    r"\{"
    t.lexer.depth += 1
    t.lexer.begin("note")

def t_note_close(t):
    r"\}"
    t.lexer.depth -= 1
    if not t.lexer.depth:
        t.lexer.begin("INITIAL")

def t_ANY_newline(t):
    r"\n+"
    t.lexer.lineno += len(t.value)

t_note_ignore = ""

def t_note_error(t):
    t.lexer.skip(1)

def t_error(t):
    print("stray", repr(t.value[0]), "before", repr(t.value[1:3]))
    t.lexer.skip(1)

lexer = lex.lex()
lexer.depth = 0
"""
PARSER = '''
import ply.yacc as yacc
from old_lexer import tokens

precedence = (("left", "+", "-"),)  # sums
total = 0

def as_list(p):
    p[0] = p[1] + [p[3]] if len(p) == 4 else [p[1]]

def p_program(p):
    """program : program ';' item
               | item"""
    as_list(p)

def p_item(p):
    """item : LET NAME seen '=' sum
            | sum ARROW
            | TEXT"""
    if len(p) == 6:
        # A definition.
        p[0] = p[2], p[3], p[5], p.lineno(2), p.lexpos(2)
    elif p[1] == 0: p[0] = "zero"
    elif len(p) == 3:
        total = p[1]
        p[0] = f"{total!r:>5}"

def p_seen(p):
    "seen :"
    global total
    total += 1
    p[0] = p[-1], total

def p_sum(p):
    """sum : sum '+' sum
           | sum '-' sum"""
    if p[2] == "+":
        p[0] = p[1] + p[3]
    else:
        p[0] = p[1] - p[3]

def p_atom(p):
    """sum : NUM
           | NAME"""
    value = p[1]
    if isinstance(value, str):
        value = len(value)
    p[0] = value

def p_error(p):
    raise ValueError(p and (p.type, p.value, p.lineno, p.lexpos))

parser = yacc.yacc(debug=False, write_tables=False)
'''
TEXTS = [
    'let a = 1 + 2.5 - bc; 4 - 1 ->; "x"; 0 ->',
    'let {a {b}\n c} x = 1;\n\nlet !y = !z + 1; "a" ; "b"',
    "1 ?? + 2 -> !! ?",
    "1 +\n let",
    "1 +",
]


def outcomes(parse, capsys, texts=TEXTS):
    for text in texts:
        try:
            yield parse(text), capsys.readouterr().out
        except ValueError as error:
            yield error.args, capsys.readouterr().out


def one_module(lexer=LEXER):
    return lexer + PARSER.replace("from old_lexer import tokens", "")


def expected(text, monkeypatch, folder, capsys):
    old = on_ply(text, monkeypatch, folder)
    return list(outcomes(lambda s: old.parser.parse(s, old.lexer.clone()), capsys))


def test_two_modules_give_the_same_values(tmp_path, monkeypatch, capsys):
    result = converted(tmp_path, old_lexer=LEXER, old_parser=PARSER)
    assert result.diagnostics == []
    found = list(outcomes(result.load().parse, capsys))
    assert found == expected(one_module(), monkeypatch, tmp_path, capsys)
    scanner, grammar = result.files.values()
    for part in ("# Words and numbers.", "# to a result", "# Keywords are names too."):
        assert part in scanner
    assert '\nnumber  {digit}+("."{digit}+)?\n' in scanner
    assert 'return reserved.get(yytext, "NAME")' in scanner
    for part in ("%left '+' '-'  # sums", "# A definition.", "{ $$ = $1 - $3 }"):
        assert part in grammar
    assert grammar.count("isinstance") == 1
    for gone in ("ply", "len(p)", "as_list", "tokens ="):
        assert gone not in scanner + grammar


@pytest.mark.parametrize(
    "saved",
    [
        str,
        lambda t: t.replace("    ", "\t"),
        lambda t: "\ufeff" + t.replace("\n", "\r\n"),
    ],
)
def test_one_module_however_it_was_saved(tmp_path, monkeypatch, capsys, saved):
    result = converted(tmp_path, program=saved(one_module()))
    found = list(outcomes(result.load().parse, capsys))
    assert found == expected(one_module(), monkeypatch, tmp_path, capsys)


def test_a_lexer_that_cannot_be_converted_feeds_the_grammar(
    tmp_path, monkeypatch, capsys
):
    text = one_module(LEXER.replace('r"->"', 'r"(?<!-)->"'))
    result = converted(tmp_path, program=text.replace("ply.lex", "pyacc.ply.lex"))
    (warning,) = result.diagnostics
    assert (warning.line, list(result.files)) == (13, ["new.y"])
    assert "look-behind" in warning.message
    new = result.load()
    found = list(outcomes(lambda s: new.parse_text(s, new.lexer.clone()), capsys))
    assert found == expected(text, monkeypatch, tmp_path, capsys)


CLASS = r'''
from ply import lex, yacc

class Base:
    def __init__(self):
        self.names = {}
        self.lexer = lex.lex(module=self)
        self.parser = yacc.yacc(module=self, debug=False, write_tables=False)

    def run(self, text):
        return self.parser.parse(text, lexer=self.lexer)

class Tally(Base):
    tokens = ("WORD",)
    t_ignore = " "

    def t_WORD(self, t):
        r"\w+"
        self.names.setdefault(t.value, 0)
        return t

    def p_words(self, p):
        """words : words WORD
                 | WORD"""
        self.names[p[len(p) - 1]] += 1
        p[0] = self.names

    def p_error(self, p):
        print("no words after", self.names)

tally = Tally()
for line in ("a b a", "b", ""):
    print(tally.run(line))
'''


def test_the_command_converts_a_class_that_runs_as_before(tmp_path):
    (tmp_path / "tally.py").write_text(CLASS)
    assert run_tool("pyacc", "convert", "tally.py", cwd=tmp_path).returncode == 0
    assert run_tool("pyacc", "tally.y", cwd=tmp_path).stderr == ""
    run = run_python("tally_parser.py", cwd=tmp_path)
    assert run.stdout == run_python("tally.py", cwd=tmp_path).stdout != ""
    code = "import tally_parser; print(tally_parser.parse('x x'))"
    assert run_python("-c", code, cwd=tmp_path).stdout == "{'x': 2}\n"


def test_the_program_is_not_run(tmp_path):
    mark = tmp_path / "mark"
    converted(tmp_path, program=f"open({str(mark)!r}, 'w')\n" + one_module())
    assert not mark.exists()


def grammar(*rules, first=""):
    functions = [
        f'def p_{n}(p):\n    """{r[0]}"""\n    {r[1]}' for n, r in enumerate(rules)
    ]
    return "\n".join([f"tokens = ['A', 'B', 'C']; {first}", *functions, RAISES])


RAISES = "def p_error(p):\n    raise ValueError\n"


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (
            "tokens = ['A', 'B']\ndef t_A(t):\n    '='\n    return t\nt_B = '=='",
            5,
            "PLY takes '=' by t_A; the .l file takes '==' by t_B",
        ),
        (r"tokens = ['A', 'B']; t_A = r'\bif'; t_B = '[0-9]'", 1, "'1if'"),
        (
            grammar(
                ("s : s A s\n | s A s B\n | s A C\n | C", "pass"),
                first="precedence = [('nonassoc', 'A')]",
            ),
            3,
            "at the input C A C • A\n    PLY shifts, and pyacc reports an error",
        ),
        (
            grammar(("s : A", "pass")).replace("raise ValueError", "pass"),
            5,
            "starts again",
        ),
        (grammar(("s : x", "p[0] = p.lineno(1)"), ("x : A", "pass")), 4, "PLY gave 0"),
    ],
)
def test_a_change_of_meaning_is_shown_at_its_line(tmp_path, text, line, words):
    (warning,) = converted(tmp_path, program=text).diagnostics
    assert (warning.severity, warning.line) == ("warning", line)
    assert words in str(warning)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (grammar(("s : A", "p[0] = p.stack")), 4, "no counterpart"),
        (grammar(("s : A", "p.parser.restart()")), 4, "nothing like"),
        (grammar(("s : A\n | error", "p[0] = p[1]")), 5, "`error` has no value"),
        (grammar(("s : A x", "pass")), 3, "x is no token, and has no rule"),
        (grammar(("s : A", "pass")) + "    yacc.errok()", 7, "cannot steer"),
    ],
)
def test_what_is_left_to_do_is_an_error(tmp_path, text, line, words):
    result = converted(tmp_path, program=text)
    (error,) = result.said("error")
    assert (error.line, list(result.files)) == (line, ["new.y"])
    assert words in error.message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x = 1", "no t_ rule or p_ function"),
        ("print 'x'", "program.py:1:1: error: this is not Python 3"),
        (grammar(("s A", "pass")), "program.py:3: Syntax error. Expected ':'"),
        (grammar(("s : A", "pass"), first="precedence = load()"), "without running"),
        ("tokens = ['A']\nt_A = r'(a)\\1'", "cannot say a back-reference"),
        ("tokens = ['A']\nt_A = '('", "not valid"),
        ("t_A = 'a'\nliterals = 3", "Invalid literals"),
        (grammar(("s : A", "pass")) + "p_error = lambda p: 0", "without running"),
    ],
)
def test_nothing_is_written_of_what_cannot_be_read(tmp_path, text, words):
    with pytest.raises(SpecError) as raised:
        converted(tmp_path, program=text)
    assert words in str(raised.value)


def test_other_code_keeps_the_names_that_it_uses(tmp_path):
    text = r"""
import re
from ply import lex
tokens = ["A"]
t_A = "a+"
WHOLE = re.compile(t_A)
lexer = lex.lex()

def feed(text):
    lexer.input(text)

def places():
    return [token.lexpos for token in lexer]
"""
    new = converted(tmp_path, program=text).load()
    new.feed("aa")
    assert (new.places(), new.WHOLE.pattern) == ([0], "a+")
