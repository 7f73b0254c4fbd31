import pytest

from tests.support.reading import errors_of, warnings_of

RULES = [
    ("s: exrp; expr: A;", "3:4: undefined symbol exrp", "did you mean expr?"),
    ("s: WORD;", "3:4: undefined symbol WORD", "%token WORD"),
    ("s: EXPR; expr: A;", "3:4: undefined symbol EXPR", "expr? | if it is a token"),
    ("s: A s'; s' : A'+'s' | ;", "3:6: a name cannot have a prime", "write s1"),
    ("s: t\nt A;", "3:4: undefined symbol t", "line 4, add a ':'"),
    ("s: ε;", "3:4: undefined symbol ε", "%empty"),
    ("s: A A { f($3) };", "3:12: $3 is out of range", "2 symbols"),
    ("s: A { f(@2) } A;", "3:10: @2 is out of range", "1 symbol before"),
    ("s: A { f($-5000) };", "3:10: $-5000 reaches more than", ""),
    ("s: A[left] { f($lfet) };", "3:16: $lfet names no symbol", "did you mean $left?"),
    ("s: A[x] { f($A) };", "3:13: $A names no symbol", ""),
    ("s: a.b { f($a.b) }; a.b: A;", "3:12: $a names no symbol", "write $[a.b]"),
    ("s: A A { f($A) };", "3:12: $A is ambiguous", "$1 or $2"),
    ("s: s A { f(@s) } | A;", "3:12: @s is ambiguous", "@$ or @1"),
    ("s: { f($A) } A;", "3:8: A comes after this mid-rule action", ""),
    ("s: { $s = 1 } A;", "3:6: s gets its value after", ""),
    ("s: A { f($) };", "3:10: stray '$'", ""),
    ("s: A { return $1 };", "3:8: an action cannot return a value", "write $$ = VALUE"),
    ("s: A { yield $1 };", "3:8: an action cannot yield", ""),
    ("s: A { $$ = $1 +* 2 };", "3:17: Python syntax error", ""),
    ("s: A {\n  x = 1\n  break\n};", "5:3: Python syntax error", ""),
    (
        "s: A { f($1)\n | A A { f($2) }\n ;",
        "3:6: this action's '{' is never closed",
        "",
    ),
    ('s: A { f("a) }\n | A A ;', "3:10: this string is never closed", ""),
    ("s: 'a ;", "3:4: this ' is never closed", ""),
    ("s: '\\' ;", "3:4: this ' is never closed", "a backslash is written"),
    ("s: A /* ;", "3:6: this comment is never closed", ""),
    ("s: '<=';", "3:4: single quotes hold one character", 'write "<="'),
    ('s: "";', "3:4: a token cannot be empty", ""),
    ("s: '\\q';", "3:5: unknown escape \\q", ""),
    ("s: '\\xffffff';", "3:5: \\xffffff is not a character", ""),
    ("s: A - A;", "3:6: unexpected character '-'", "write '-' in quotes"),
    ("s: A = A;", "3:6: expected a symbol", "write '=' in quotes"),
    ("s: <a>;", "3:4: expected a symbol", "no angle brackets"),
    ("s -> A;", "3:3: write ':' after a rule's name", ""),
    ("s A;", "3:3: expected ':' after the name of the rule s", ""),
    ("s: A %empty;", "3:6: %empty in a rule that is not empty", ""),
    ("s: A %prec A %prec A;", "3:14: a rule can have only one %prec", ""),
    ("s: A %prec s;", "3:12: %prec needs a token", ""),
    ("s: A; A: 'a';", "3:7: A is a token, so it cannot have rules", ""),
    ("s: A; error: A;", "3:7: error is a token", ""),
    ("s: A 'A';", "3:6: A and 'A' both have the token type 'A'", ""),
    ("s: '+' \"+\";", "3:8: '+' and \"+\" both have the token type", ""),
    ("s: s A;", "3:1: start symbol s does not derive any sentence", "its recursion"),
    ("s: A;\ndef f(x): return 1", "4:1: Python code goes after a second %%", ""),
    ("s: A;\n%%\ndef f(:", "5:7: Python syntax error", ""),
    ("s: A ‘+’ A;", "3:6: unexpected character '‘' (U+2018 LEFT SINGLE", "a plain '"),
    ("s: A “if”;", "3:6: unexpected character '“' (U+201C LEFT DOUBLE", 'a plain "'),
    ("s: A\u00a0A;", "3:5: unexpected character U+00A0 NO-BREAK SPACE", "plain space"),
    (
        "s: A { $$ = –$1 };",
        "3:13: Python syntax error: invalid character '–'",
        "EN DASH",
    ),
    ("s: (A | A A;", "3:4: this '(' is never closed", ""),
    ("s: A ( );", "3:6: a symbol is missing", ""),
    ("s: A*?;", "3:6: '?' cannot follow '*'", ""),
    ("s: A (A { f($0) });", "3:13: $0 cannot reach outside a group", ""),
    ("s: A[x] (A { f($x) });", "3:16: $x names no symbol", "only the group's symbols"),
    ("s: lsit(A);", "3:4: lsit is not a parameterised rule", "did you mean list?"),
    ("s: list(A, A);", "3:4: list(X) takes 1 argument, not 2", ""),
    ("s: list(option);", "3:4: option(X) needs its arguments", ""),
    ("s: f(A); f(X): X(A);", "3:16: X is A here, which takes no arguments", ""),
    ("s: f(list); f(F): F(A, A);", "3:19: list(X) takes 1 argument, not 2", ""),
    ("s: A; f(X): Y;", "3:13: undefined symbol Y", ""),
    ("s: f(A, A); f(X, X): X;", "3:13: two parameters of f have one name", ""),
    ("s: f(A); f(X): X; f(X, Y): Y;", "3:19: f has another number of parameters", ""),
    ("f(X): X;", "3:1: the grammar has no start symbol", ""),
    (
        "s: a; %inline a: A b; %inline b: A | a;",
        "3:15: a cannot be %inline",
        "a uses b",
    ),
    (
        "s: o { f($1) } A; %inline o: A { g() };",
        "3:6: a mid-rule action cannot use",
        "",
    ),
]
DECLARATIONS = [
    ("%tokne B", "1:1: unknown directive %tokne", "did you mean %token?"),
    ("%left", "1:1: %left needs at least one symbol", ""),
    ("%left +", "1:7: expected a symbol after %left", "write '+' in quotes"),
    ("%left A %right A", "1:16: A already has a precedence", ""),
    ("%start ss", "1:8: undefined symbol ss", "did you mean s?"),
    ("%start A", "1:8: the start symbol A cannot be a token", ""),
    ("%nterm A", "1:8: A is a token", ""),
    ("%token B 0 C 0", "1:12: the end of input, token 0, is already named B", ""),
    ('%token PLUS "A"', "1:13: A and PLUS both have the token type 'A'", ""),
    ("%expect many", "1:9: expected a number after %expect", ""),
    ("%expect " + "9" * 5000, "1:9: this number is too large", ""),
    ("%lexer calc.l", "1:8: expected a file name in quotes", ""),
    ("%prec A", "1:1: %prec belongs in a rule", ""),
    ("%define lr.tpye ielr", "1:9: unknown %define variable", "did you mean lr.type?"),
    ("%define lr.type glr", "1:17: lr.type cannot be 'glr'", "lalr, ielr"),
    ("%define lr.type lalr %define lr.type ielr", "1:38: lr.type is already set", ""),
    ("%{ import os", "1:1: this %{ is never closed", ""),
    ("%{ import %}", "1:10: Python syntax error", ""),
    ("import os", "1:1: Python code goes between %{ and %}", ""),
    ("t: A;", "1:1: a rule must come after the first %%", ""),
]


def assert_one_error(text, start, detail):
    (error,) = errors_of(text)
    assert error.startswith(start)
    assert detail in error


@pytest.mark.parametrize(("rules", "start", "detail"), RULES)
def test_a_mistake_in_the_rules_gets_one_message(rules, start, detail):
    assert_one_error(f"%token A\n%%\n{rules}", start, detail)


@pytest.mark.parametrize(
    ("line", "start", "detail"), DECLARATIONS, ids=lambda text: text[:30]
)
def test_a_mistake_in_the_declarations_gets_one_message(line, start, detail):
    assert_one_error(f"{line}\n%token A\n%%\ns: A;", start, detail)


def test_no_rules():
    assert_one_error("%token A\n%%\n", "2:1: the grammar has no rules", "")


def test_a_forgotten_separator():
    assert_one_error("%token A\ns : A ;", "2:1: a line with %% must come before", "")


def test_all_errors_come_in_one_run_and_in_order():
    text = """%tokne B
%token A
%%
s : t { $$ = $2 }
  | A = A
  | missing
  ;
t : A { f( }
  | A 'b
u : A { return 1 } ;
"""
    lines = [int(error.partition(":")[0]) for error in errors_of(text)]
    assert lines == [1, 4, 5, 6, 8, 9, 10]


def test_a_token_is_not_taken_for_a_slip_for_a_nonterminal():
    (error,) = errors_of("%%\ntype_name: TYPEDEF_NAME;")
    assert "did you mean" not in error


def test_a_keyword_as_an_attribute_is_named_beside_the_errors_that_it_causes():
    errors = errors_of("%inherited in : l\n%%\ns: l { $1.in = 1 }; l: 'a';")
    assert errors[0].startswith("1:12: in is a Python keyword")


def test_a_pasted_character_in_a_token_is_named():
    (warning,) = warnings_of("%%\ns: 'a' '\N{EN DASH}' 'b' '\N{EN DASH}';")
    assert warning.startswith("2:8: this token has the character")
    assert "EN DASH" in warning
    assert warning.endswith("write it as \\u2013")
    meant = "%token A \"l\u2019id\"\n%%\ns: A '\\u2013' '\N{MULTIPLICATION SIGN}';"
    assert warnings_of(meant) == []
