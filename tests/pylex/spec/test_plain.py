"""What --ignore-actions keeps of an action in C."""

import pytest

import pylex

HEAD = """%{
#define GIVE(t) return t
int kind = 1;
void skip(void) { while (input() != ';'); }
int count(void) { return 1; }
%}
%x B
%%
<B>y    return IN_B;
y       return AFTER;
"""


def scan(action):
    text = f"{HEAD}x+ {action}\n"
    module = pylex.load(text, "s.l", ignore_actions=True, on_warning=id)
    problems = []
    tokens = [token.type for token in module.Lexer("xxy", on_error=problems.append)]
    return tokens, [problem.message for problem in problems]


@pytest.mark.parametrize(
    ("action", "tokens"),
    [
        ("return NUM;", "NUM AFTER"),
        ("{ yylval.n = atoi(yytext); return (id); }", "id AFTER"),
        ('{ puts("return A; }"); /* return B; */ count(); }', "AFTER"),
        ("{ if (kind) { n++; } else n--; { return yy::token::T; } }", "T AFTER"),
        ("return yytext[0];", "x AFTER"),
        ("return (int)*yytext;", "x AFTER"),
        ("return '\\\\';", "\\ AFTER"),
        ("BEGIN B;", "IN_B"),
        ("{ yy_push_state(B, yyscanner); return A; }", "A IN_B"),
        ("{ BEGIN(B); BEGIN(0); }", "AFTER"),
        ("{ yyless(1); return A; }", "A A AFTER"),
        *(
            (end, "")
            for end in ("return 0;", "return EOF;", "yyterminate();", "exit(1);")
        ),
    ],
)
def test_what_is_plain_is_kept(action, tokens):
    assert scan(action) == (tokens.split(), [])


@pytest.mark.parametrize(
    "action",
    [
        "{ if (kind) return A; else return B; }",
        "{ if (kind) BEGIN B; return A; }",
        "return lookup(yytext);",
        "return count();",
        "return kind;",
        "GIVE(A);",
        "skip();",
    ],
)
def test_what_is_computed_is_an_error_at_the_match(action):
    tokens, (problem,) = scan(action)
    assert tokens == ["AFTER"]
    assert problem.startswith("the action on line 11 of s.l computes")
