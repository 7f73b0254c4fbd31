"""parse_all, Forest and AmbiguityError."""

import io
import pickle
import sys
from itertools import islice
from math import comb, inf

import pytest

from tests.support.glr import load
from tests.support.parsers import SCANNER

MINUS = """%token NUM
%%
s : %empty | s e ';' { $$ = $2 } ;
e : e '-' e { $$ = $1 - $3 } | NUM | '(' e ')' { $$ = $2 } ;
"""
TEXT = "1 - 2;\n  (8 - 4) - 2\n - 1; 3;"
TREES = """\
  note: two of them, by the rule at g.y:4
        first   e '-' e '-' e
                └─ e ─┘
                └──── e ────┘
        second  e '-' e '-' e
                      └─ e ─┘
                └──── e ────┘"""


class Pipe(io.StringIO):
    def seekable(self):
        return False


def ambiguity(parser, source, **options):
    with pytest.raises(parser.AmbiguityError) as caught:
        parser.parse(source, **options)
    return caught.value


@pytest.mark.parametrize("form", ["values", "located", "tree"])
def test_an_ambiguity_has_its_span_though_it_began_on_one_stack(form, engine):
    text = MINUS.replace("$1 - $3", "@$") if form == "located" else MINUS
    parser = load(text, lexer=SCANNER, tree=form == "tree")
    for make in str, io.StringIO, Pipe, parser.Lexer:
        error = ambiguity(parser, make(TEXT))
        assert isinstance(error, parser.ParseError) and error.symbol == "e"
        assert TEXT[error.location.start : error.location.end] == "(8 - 4) - 2\n - 1"
        message = "2:3: syntax is ambiguous: this e has more than one tree"
        assert str(error) == f"{message}\n{TREES}"
        assert error.describe().split("\n")[2] == "      |   ^~~~~~~~~~~"


def test_a_scanner_with_effects_is_not_run_again():
    scanner = SCANNER.replace("yylval =", "yyextra.append(yytext); yylval =")
    seen = []
    error = ambiguity(load(MINUS, lexer=scanner), "1; 2-3-4;", extra=seen)
    assert (error.column, seen) == (4, ["1", "2", "3", "4"])


@pytest.mark.parametrize("count", [2498, 2500, 4000])
def test_no_token_is_lost_where_the_history_ends(count, engine):
    parser = load(
        MINUS.replace("{ $$ = $2 } ;", "{ yyextra.append($2) } ;", 1), lexer=SCANNER
    )
    seen, text = [], "".join(f"{n};\n" for n in range(count))
    parser.parse(Pipe(text), extra=seen)
    assert seen == [*range(count)]
    error = ambiguity(parser, Pipe(f"{text}1-2-3;"), extra=[])
    assert (error.line, error.column) == (count + 1, 1 if count < 2499 else 4)


def test_pairs_have_no_places():
    error = ambiguity(
        load(MINUS), [(kind, 1) for kind in ["NUM", "-", "NUM", "-", "NUM", ";"]]
    )
    assert error.line is None and len(error.trees) == 2


def test_an_ambiguity_can_be_pickled(monkeypatch):
    parser = load(MINUS, lexer=SCANNER)
    monkeypatch.setitem(sys.modules, parser.__name__, parser)
    error = ambiguity(parser, TEXT)
    assert pickle.loads(pickle.dumps(error)).describe() == error.describe()


def test_a_forest_is_counted_and_read_lazily():
    parser = load("%%\ne: e '+' e { yyextra.append(1) } | 'n';")
    ran = []
    forest = parser.parse_all("+".join("n" * 60), extra=ran)
    assert (forest.count(), ran) == (comb(118, 59) // 60, [])
    assert len([*islice(forest, 3)]) == 3 and len(ran) == 3 * 59


def test_long_rules_cost_no_more_than_short_ones():
    forest = load(f"%%\ns: {'s ' * 8} | 'a';").parse_all("a" * 64)
    assert forest.count() == comb(72, 9) // 64


def test_a_forest_can_be_read_twice_at_once():
    forest = load(MINUS, lexer=SCANNER).parse_all("8 - 4 - 2;")
    assert sorted(a * b for a in forest for b in forest) == [4, 12, 12, 36]
    assert repr(forest) == "<Forest of 2 trees>"


def test_precedence_thins_a_forest_and_dprec_does_not():
    assert [*load("%left '-'\n" + MINUS, lexer=SCANNER).parse_all("8-4-2;")] == [2]
    assert load("%%\ns: 'x' %dprec 1 | 'x' %dprec 2;").parse_all("x").count() == 2


def test_yyerror_rejects_one_tree():
    text = MINUS.replace("{ $$ = $1 - $3 }", "{\n $$ = $1 - $3\n if $$ < 0: YYERROR\n}")
    assert [*load(text, lexer=SCANNER).parse_all("8 - 2 - 4;")] == [2]


def test_each_start_symbol_has_its_forest():
    parser = load("%start e s\n" + MINUS, lexer=SCANNER)
    assert sorted(parser.parse_all("8-4-2", start="e")) == [2, 6]
    assert ambiguity(parser, "1; 8-4-2;", start="s").column == 4


def test_attributes_are_worked_out_for_each_tree():
    rules = "e: e '-' e { $$.v = $1.v - $3.v } | '1' { $$.v = 1 };"
    assert sorted(load(f"%synthesized v: e\n%%\n{rules}").parse_all("1-1-1")) == [-1, 1]


def test_a_cycle_is_an_error_only_where_it_is_chosen():
    parser = load("%%\ns: s %dprec 1 | 'a' %dprec 2 | t %dprec 2; t: t | 'b';")
    assert parser.parse("a") == "a"
    assert parser.parse_all("a").count() == inf
    assert "this t has infinitely many trees" in ambiguity(parser, "b").message
