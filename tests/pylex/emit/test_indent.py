"""%option indent, with Python's own tokenizer as the oracle."""

import io
import random
import tokenize
from types import SimpleNamespace

import pytest

from tests.support.parsers import load
from tests.support.scanners import Trickle, scanner, types
from tests.support.tools import examples

RULES = r"""
[a-z]+          return NAME
\"\"\"[^"]*\"\"\"  return STRING
[][():]         return OP
#.*             ;
\\\n            ;
"""
# However a spec deals with blanks and line ends, the layout is the same.
BLANKS = [
    "",
    "[ \\t\\n]+ ;",
    "[ \\t]+ ;\n\\n return NEWLINE",
    "[ \\t] ;\n\\n return yytext",
]


def indent_scanner(more=""):
    return scanner(f"%option indent\n%x RAW\n%%{RULES}{more}\n")


def random_program(rng):
    margins, lines = [""], ["a"]
    bodies = [
        "a b",
        "a:",
        "a (b\n c\n)",
        "[\n\n# c\n]",
        "a \\\n b",
        '"""\n x""" b',
        "a # c",
    ]
    for _ in range(rng.randint(0, 25)):
        if rng.random() < 0.3:
            margins.append(margins[-1] + rng.choice([" ", "    ", "\t"]))
        elif rng.random() < 0.4:
            del margins[rng.randint(1, len(margins)) :]
        lines.append(margins[-1] + rng.choice(bodies))
        lines += rng.choices(["", "   ", " # c", "#\\"], k=rng.choice([0, 0, 1, 2]))
    return "\n".join(lines).rstrip(" ") + rng.choice(["", "\n"])


@pytest.mark.parametrize("blanks", BLANKS)
def test_the_layout_is_pythons(blanks, capsys):
    module = indent_scanner(blanks)
    rng = random.Random(1)
    for _ in range(examples(100)):
        text = random_program(rng)
        tokens = tokenize.generate_tokens(io.StringIO(text + "\n").readline)
        names = (tokenize.tok_name[token.type] for token in tokens)
        wanted = [n for n in names if n not in ("NL", "COMMENT", "ENDMARKER")]
        assert types(module, text) == wanted, text
        assert types(module, Trickle(text)) == wanted, text
    assert capsys.readouterr().out == ""


def test_where_the_tokens_stand():
    tokens = indent_scanner().Lexer("a\n  b\nc")
    assert [(t.type, t.line, t.column, t.text) for t in tokens] == [
        ("NAME", 1, 1, "a"),
        ("NEWLINE", 1, 2, "\n"),
        ("INDENT", 2, 3, ""),
        ("NAME", 2, 3, "b"),
        ("NEWLINE", 2, 4, "\n"),
        ("DEDENT", 2, 5, ""),
        ("NAME", 3, 1, "c"),
        ("NEWLINE", 3, 2, ""),
    ]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        (
            "a\n    b\n  c\n  d\ne",
            "3:3: this line's indentation matches no outer block",
        ),
        ("a\n\tb\n        c\nd", "3:9: tabs and spaces are mixed differently from"),
    ],
)
def test_bad_indentation_is_one_error_and_blocks_still_close(text, error):
    errors = []
    found = types(indent_scanner(), text, on_error=errors.append)
    assert [str(e)[: len(error)] for e in errors] == [error]
    assert found.count("INDENT") == found.count("DEDENT") == 1


def test_blocks_close_before_the_token_of_an_end_rule():
    found = types(indent_scanner("<<EOF>> return END"), "a\n b")
    assert found[-3:] == ["NEWLINE", "DEDENT", "END"]


def test_a_line_end_in_an_exclusive_condition_ends_no_line():
    module = indent_scanner(
        "' BEGIN(RAW)\n<RAW>[^'] ;\n<RAW>' { BEGIN(0); return RAW }"
    )
    wanted = "NAME NEWLINE INDENT RAW NAME NEWLINE DEDENT"
    assert " ".join(types(module, "a\n  'x\ny' b\n")) == wanted


def test_brackets_count_once_in_an_action_that_yields():
    module = indent_scanner("\\{ { yield A; yield B }\n\\} yield C\n[ \\n] yield None")
    wanted = "A B NAME C NEWLINE INDENT NAME NEWLINE DEDENT"
    assert " ".join(types(module, "{\n  a}\n b")) == wanted


STRINGS = r"""%option indent
%x S
%%
[a-z]+      return NAME
[(){]       return yytext
\}          {
              if yyextra and yyextra[-1]: BEGIN(S)
              yyextra and yyextra.pop()
              return yytext
            }
\[          { yyextra.append(False); return OPEN }
\"          BEGIN(S)
<S>"${"     { yyextra.append(True); BEGIN(INITIAL); return INSET }
<S>[^"$]+   return TEXT
<S>\"       BEGIN(INITIAL)
"""


@pytest.mark.parametrize(
    "line",
    ['"("', '( ")"\n)', '("${a}"\n)', '{"${"${a}"}"\n}', '"${(\n)}"', '"{${a}"'],
)
def test_only_bracket_tokens_are_brackets(line):
    found = types(scanner(STRINGS), f"{line}\n a\n", extra=[])
    assert found[-5:] == ["NEWLINE", "INDENT", "NAME", "NEWLINE", "DEDENT"]
    assert found.count("NEWLINE") == 2


@pytest.mark.parametrize(
    "action",
    [
        "{ yyextra.append(yytext); return NAME }",
        "{ yyextra.append(yytext); yield NAME }",
        "{\n yyextra.append(yytext)\n if yytext: return NAME\n}",
    ],
)
def test_an_action_runs_after_the_layout_before_its_token(action):
    module = scanner(f"%option indent\n%%\n[a-z] {action}\n#.* yyextra.append('#')")
    events = []
    for token in module.Lexer("a\n b\n#\n c\nd", extra=events):
        events += [token.type] * ("DENT" in token.type)
    assert events == ["a", "INDENT", "b", "#", "c", "DEDENT", "d"]


def test_a_closing_brace_closes_no_other_bracket():
    module = scanner('%option indent\n%%\n"${" return INSET\n[][()}a] return yytext')
    assert types(module, "(${a}\n)\n[a)\na").count("NEWLINE") == 3


def test_a_block_ends_on_its_last_line():
    grammar = """%token NAME OP STRING NEWLINE INDENT DEDENT
%%
p: s s ;
s: NAME NEWLINE | NAME NEWLINE INDENT s+ DEDENT { $$ = @$.end_line, @$.end } ;
"""
    parser = load(grammar, f"%option indent\n%%{RULES}")
    assert parser.parse("a\n b\n  c\n\n# d\n\ne\n") == (3, 9)


@pytest.mark.parametrize("blanks", BLANKS)
def test_comments_as_tokens_stand_where_pythons_do(blanks):
    rules = RULES.replace("#.*             ;", "#.* return COMMENT")
    module, rng = scanner(f"%option indent\n%%{rules}{blanks}\n"), random.Random(2)
    for _ in range(examples(50)):
        text = random_program(rng)
        tokens = tokenize.generate_tokens(io.StringIO(text + "\n").readline)
        names = (tokenize.tok_name[token.type] for token in tokens)
        assert types(module, text) == [n for n in names if n not in ("NL", "ENDMARKER")]


@pytest.mark.parametrize(
    ("names", "wanted"),
    [("DOC", "ID NEWLINE DOC"), ("", "ID NEWLINE INDENT DOC NEWLINE DEDENT")],
)
def test_comment_tokens_can_be_named(names, wanted):
    spec = f'%option indent comment-tokens="{names}"\n%%\na return ID\n#.* return DOC'
    assert " ".join(types(scanner(spec), "a\n # b\n")) == wanted


def test_a_grammar_whose_comments_are_lines_still_gets_them():
    grammar = "%token ID COMMENT NEWLINE\n%%\np: (s NEWLINE { $$ = $1 })+ ;\ns: ID | COMMENT ;"
    parser = load(grammar, "%option indent\n%%\na return ID\n#.* return COMMENT")
    assert parser.parse("a\n#b\n") == ["a", "#b"]


@pytest.mark.parametrize("blanks", [BLANKS[0], *BLANKS[2:]])
@pytest.mark.parametrize("is_terminal", [True, False])
def test_at_a_prompt_an_empty_line_closes_the_blocks(blanks, is_terminal):
    lines = ["a\n", " b (\n", "\n", ")\n", "  \n", "  c\n", "\n", "d\n", ""]
    source = SimpleNamespace(
        read=None, readline=lambda size: lines.pop(0), isatty=lambda: is_terminal
    )
    lexer = indent_scanner(blanks).Lexer(source)
    unread = [len(lines) for token in lexer if token.type == "DEDENT"]
    assert unread == [2 if is_terminal else 1] * 2
