"""A scanner that says where its tokens are: yylineno, yyfilename and yylloc."""

import copy
import pickle
import random

import pytest

from tests.support.parsers import load
from tests.support.scanners import Trickle, scanner, walking_scanner
from tests.support.tools import examples

DIRECTIVES = r"""%%
^"#line "[0-9]+\n           { yylineno = int(yytext[6:]) }
^"#line "[0-9]+" "[a-z.]+\n { _, n, yyfilename = yytext.split(); yylineno = int(n) }
[a-z]+                      return ID
[ \n]                       ;
.                           yyerror("stray")
"""
PIECES = r"""%x S
%%
\"          {{ {opening}; BEGIN(S) }}
<S>[^"!]+   ;
<S>!        {{ BEGIN(INITIAL) }}
<S>\"       {{ BEGIN(INITIAL); {closing}; return STR }}
<S><<EOF>>  {{ {closing}; yyerror("never closed") }}
[a-z]+      return ID
[ \n]       ;
"""
WAYS = [
    ("yylloc.first_line = yylineno", "pass"),
    ("yylloc.first_line, yylloc.first_column = yylineno, yycolumn", "pass"),
    ("yylloc = yylloc", "pass"),
    ("yyextra = yylloc", "yylloc = yyextra"),
]


def places(module, source, *names, **options):
    tokens = list(module.Lexer(source, **options))  # places are asked for afterwards
    return [tuple(getattr(token, name) for name in names) for token in tokens]


@pytest.mark.parametrize("make", [scanner, walking_scanner])
def test_directives_move_every_later_token(make):
    module, rng = make(DIRECTIVES), random.Random(1)
    for _ in range(examples(20)):
        text, wanted, file, line = "", [], "in", 1
        for _ in range(rng.randint(0, 300)):
            if rng.random() < 0.05:
                line, name = rng.randint(1, 99), rng.choice(["", "a.c", "b.h"])
                text += f"#line {line} {name}".rstrip() + "\n"
                file = name or file
            else:
                wanted += [(file, line, 1, len(text)), (file, line, 4, len(text) + 3)]
                text, line = text + "ab c\n", line + 1
        for source in text, Trickle(text, lambda: rng.randint(1, 40)):
            names = "filename", "line", "column", "start"
            assert places(module, source, *names, filename="in") == wanted


def test_messages_follow_a_directive():
    errors = []
    parser = load("%token ID\n%%\ns: ID ID ;", DIRECTIVES)
    with pytest.raises(parser.ParseError):
        parser.parse("a\n#line 50 x.c\n? b c", "in", on_error=errors.append)
    assert [str(error)[:9] for error in errors] == ["x.c:50:1:", "x.c:50:5:"]
    assert "   50 | ? b c\n" in errors[1].describe()


@pytest.mark.parametrize(
    ("rules", "wanted"),
    [
        ("@ yylineno = 7\n\\n yylineno += 1", [1, 7, 8]),  # it counts by hand
        ("@b { yylineno = 7; yyless(1) }\n\\n ;", [1, 7, 8]),
        ("@ move()\n\\n ;\n%%\ndef move(): yylineno = 7", [1, 7, 8]),
        ("@ ;\n\\n yylineno += 5", [1, 1, 2]),
    ],
)
def test_ways_to_set_the_line(rules, wanted):
    module = scanner(f"%%\n[a-z] return ID\n{rules}")
    assert [token.line for token in module.Lexer("a@b\nc")] == wanted


def test_the_lexer_takes_a_file_name():
    module = scanner("%%\n@ yylexer.filename = 'x'\n. return C")
    assert places(module, "a@b", "filename") == [(None,), ("x",)]


def test_a_variable_of_the_spec_stays_its_own():
    spec = "  yyfilename = yylloc = 0\n%%\n. { yyfilename = yylloc = 5; return C }"
    module = scanner("%s A\n" + spec)
    assert places(module, "a", "filename", "line") == [(None, 1)]
    assert module.yyfilename == module.yylloc == 5


@pytest.mark.parametrize(("opening", "closing"), WAYS)
def test_a_token_of_pieces_starts_at_its_first(opening, closing):
    module = scanner(PIECES.format(opening=opening, closing=closing))
    text = 'a "b\nc" d "given up! e\n' * 200
    names = "type", "line", "column", "start", "end_line", "end_column"
    found = places(module, text, *names)
    assert found[:5] == [
        ("ID", 1, 1, 0, 1, 2),
        ("STR", 1, 3, 2, 2, 3),
        ("ID", 2, 4, 8, 2, 5),
        ("ID", 2, 17, 21, 2, 18),
        ("ID", 3, 1, 23, 3, 2),
    ]
    assert [place[2] for place in found] == [1, 3, 4, 17] * 200
    assert places(module, Trickle(text), *names) == found


@pytest.mark.parametrize(("opening", "closing"), WAYS)
def test_messages_and_locations_follow_yylloc(opening, closing):
    lexer = PIECES.format(opening=opening, closing=closing)
    parser = load("%token ID STR\n%%\ns: ID ;", lexer)
    for text in 'a "b\nc"', 'a "b\nc':
        with pytest.raises(parser.ParseError) as caught:
            parser.parse(text)
        assert caught.value.describe().startswith("1:3: error:")
        assert '1 | a "b\n      |   ^~' in caught.value.describe()
    parser = load("%token ID STR\n%%\ns: ID STR { $$ = @2 } ;", lexer)
    assert parser.parse('a "b\nc"').first_column == 3


def test_a_spec_that_steps_yylloc_keeps_it_as_in_c():
    module = scanner(r"""
        %{
        def YY_USER_ACTION():
            yylloc.first_line = yylloc.last_line
            yylloc.first_column = yylloc.last_column
            for character in yytext:
                yylloc.last_column += 8 if character == "\t" else 1
                if character == "\n":
                    yylloc.last_line += 1
                    yylloc.last_column = 1
        %}
        %%
        [a-z]+  return ID
        \s      ;
        """)
    found = places(module, "ab\tc\n d", "line", "column", "end_column", "start")
    assert found == [(1, 1, 3, 0), (1, 11, 12, 3), (2, 2, 3, 6)]


def test_each_yielded_token_can_have_its_own_place():
    module = scanner(
        '%%\n">>" { yylloc.last_column -= 1; yield A; yylloc.first_column += 1; yield B }'
    )
    assert places(module, ">>>>", "column", "end_column") == [
        (n, n + 1) for n in (1, 2, 3, 4)
    ]


def test_layout_tokens_do_not_use_up_yylloc():
    spec = PIECES.format(opening="yylloc = yylloc", closing="pass")
    found = places(scanner("%option indent\n" + spec), 'a\n "b\nc"', "type", "line")
    assert found[2:4] == [("INDENT", 3), ("STR", 2)]


NAMES = [
    "type",
    "value",
    "text",
    "line",
    "column",
    "end_line",
    "end_column",
    "start",
    "end",
    "filename",
]


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_tokens_are_copied_with_their_places(duplicate):
    spec = PIECES.format(opening="yylloc = yylloc", closing="pass")
    spec += "@ unput('xy z')\n'[^']*' return LONG\n"
    tokens = list(scanner(spec).Lexer("a b \"c\nd\" @ 'e\nf' g\n" * 30, "in"))
    for token in tokens:
        twin = duplicate(token)
        assert type(twin) is type(token)
        assert [getattr(twin, n) for n in NAMES] == [getattr(token, n) for n in NAMES]
        assert twin._line_text() == token._line_text()


def test_a_pickled_token_leaves_the_input_behind():
    module = scanner("%%\n[a-z]+ return ID\n\\s ;")
    assert len(pickle.dumps(list(module.Lexer("ab cd\n" * 9000))[5000])) < 600
