"""Programs in the shape of Bison's manual: yyparse, yylex, yyerror and their globals."""

import io

import pytest

from tests.support.parsers import SCANNER, load, messages

CLASSIC = """%token NUM
%%
s: NUM '+' NUM { log.append($1 + $3) } | error ';' { log.append("skipped") } ;
%%
log = []
def yylex():
    global yylval
    word = words.pop(0) if words else None
    yylval = int(word) if word and word.isdigit() else None
    return word if yylval is None else NUM
def yyerror(message):
    log.append("error: " + message)
"""


@pytest.mark.parametrize(
    "text, status, log",
    [
        ("1 + 2", 0, [3]),
        ("1 1 ;", 0, ["error: unexpected NUM, expected '+'", "skipped"]),
        ("1", 1, ["error: unexpected end of input, expected '+'"]),
    ],
)
def test_yyparse_with_a_hand_written_yylex(text, status, log):
    parser = load(CLASSIC, None)
    parser.words = text.split()
    assert (parser.yyparse(), parser.log) == (status, log)


def test_yyparse_reads_yyin_and_yyerror_sees_the_line():
    parser = load(
        "%%\ns: 'a' 'b'\n%%\nlog = []\ndef yyerror(m): log.append((yylineno, yytext, m.column))"
    )
    parser.yyin = io.StringIO("a\n\n c")
    assert (parser.yyparse(), parser.log) == (1, [(3, "c", 2)])


@pytest.mark.parametrize("end", ["YYEOF", "0", "-1", "None", "''", "(None, None)"])
def test_ways_for_yylex_to_say_a_character_and_the_end(end):
    parser = load(
        f"%%\ns: 'a' 'b'\n%%\nkinds = ['a', ord('b'), {end}]\n"
        "def yylex(): return kinds.pop(0)",
        None,
    )
    assert (parser.yyparse(), parser.kinds) == (0, [])


LOCATED = """%%
s: '1' '/' '0' { log.append((@3.first_line, @3.first_column, @$.last_column)) } ;
%%
log = []
def yylex():
    character = text.pop(0) if text else YYEOF
    yylloc.first_line, yylloc.first_column = yylloc.last_line, yylloc.last_column
    yylloc.last_column += 1
    if character == "\\n":
        yylloc.last_line, yylloc.last_column = yylloc.last_line + 1, 1
        return yylex()
    return character
def yyerror(message, location):
    log.append((location.first_line, location.last_column, message.column))
"""


@pytest.mark.parametrize("text, log", [("1\n/0", (2, 2, 3)), ("1\n\n/1", (3, 3, 2))])
def test_a_hand_written_yylex_leaves_locations_in_yylloc(text, log):
    parser = load(LOCATED, None)
    parser.text = list(text)
    parser.yyparse()
    assert parser.log == [log]


WATCHING = """%token NUM "number"
%%
s: %empty | s NUM ';' | s error ';' { yyerrok } ;
%%
log = []
def yyerror(message):
    log.append((yynerrs, yychar, yylloc.first_line, yylloc.first_column))
"""


@pytest.mark.parametrize("method", ["lalr", "ll1"])
def test_yyerror_can_read_bisons_globals(method):
    parser = load(WATCHING, method=method, rewrite=method == "ll1")
    parser.yyin = io.StringIO("1 2;\n 3 +; 4")
    assert (parser.yyparse(), parser.yynerrs) == (1, 3)
    assert parser.log == [(1, "NUM", 1, 3), (2, "+", 2, 4), (3, "YYEOF", 2, 8)]
    assert messages(WATCHING, lexer=SCANNER) == []


def test_yychar_is_the_lookahead_only_where_one_was_read():
    parser = load("""%%
s: a b c { $$ = $1, $2, $3 } ;
a: 'a' { $$ = yychar == YYEMPTY } ;
b: 'b' { $$ = yychar } | 'b' 'b' ;
c: 'c' { $$ = yychar == YYEOF } | 'c' 'c' ;""")
    assert parser.parse("abc") == (True, "c", True)


def test_a_scanner_can_return_bisons_own_tokens():
    lexer = "%%\n[a;] { return yytext }\n! { return YYerror }\n"
    lexer += ".|\\n { return YYUNDEF }\n<<EOF>> { return YYEOF }"
    grammar = "%%\ns: %empty { $$ = 0 } | s 'a' ';' | s error ';' { $$ += 1; yyerrok }"
    parser, seen = load(grammar, lexer), []
    assert messages(grammar, lexer=lexer) == []
    assert parser.parse("a;a!;a?;", on_error=seen.append) == 2
    assert [error.column for error in seen] == [7]
    with pytest.raises(parser.ParseError, match="1:2: the scanner found an error"):
        parser.parse("a!;")
