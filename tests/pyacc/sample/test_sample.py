"""Samples scan and parse, and --cover leaves out only what cannot be reached."""

import json
import random
from itertools import product

import pytest
from hypothesis import find, given, settings

import pyacc
from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Source
from pyacc._cli.main import main
from pyacc._pipeline import Options
from pyacc._sample.sampler import Sampler
from pyacc._tables.lr.build import build_lr
from pyacc.strategies import sentences
from tests.support.grammars import random_grammar, read
from tests.support.parsers import SCANNER, load
from tests.support.tools import ROOT, examples

COMPARISONS = """%token NUM
%nonassoc '<'
%left '+'
%%
e: e '<' e | e '+' e | '(' e ')' | NUM ;
"""


@pytest.fixture
def sample(tmp_path, capsys):
    def sample(grammar, scanner, *flags):
        """The texts, or None if the command fails, and what it says."""
        (tmp_path / "g.y").write_text(grammar, encoding="utf-8")
        (tmp_path / "s.l").write_text(scanner or "", encoding="utf-8")
        lexer = ["--lexer", str(tmp_path / "s.l")] if scanner else []
        words = [str(tmp_path / "g.y"), *lexer, "--seed=1", "--format=json", *flags]
        try:
            status = main(["sample", *words])
        except SystemExit as stop:
            status = stop.code
        output, errors = capsys.readouterr()
        return None if status else json.loads(output), errors

    return sample


@pytest.mark.parametrize(
    "rules, scanner",
    [
        # Nearly every short name is a keyword.
        (
            's: ("a" ID | "ab" ID ID)+',
            '%%\na|ab|b|ba  return yytext\n[ab]+  return ID\n" "  ;',
        ),
        (
            "s: (IF ID | ELSE)+",
            '%{\nWORDS = {"x": "IF", "when" + "ever": "ELSE"}\n%}\n%%\n'
            '[a-z]+  return WORDS.get(yytext, ID)\n" "  ;',
        ),
        # There are no blanks, so some sentences cannot be written.
        ("s: (ID | '+' | \"++\")+", "%%\n[a-z]+  return ID\n\\+|\\+\\+  return yytext"),
        ("s: ID ID ID*", '%%\n[a-z]+  return ID\n"/*"[a-z]*"*/"  ;'),
        ("s: (IF ID)+", "%%\n#.*  return IF\n[a-z]+  return ID\n[ \\n]  ;"),
        ("s: (ID IF ID)+", "%%\n^if  return IF\n[0-9]+  return ID\n[ \\n]  ;"),
        (
            "s: (IF '(' | ID)+",
            '%%\n[a-z]+/"("  return IF\n[a-z]+  return ID\n\\(  return yytext\n" "  ;',
        ),
        (
            "s: ID+",
            '%x S\n%%\n\\"  BEGIN(S)\n<S>[a-z]  ;\n<S>\\"  { BEGIN(INITIAL); return ID }\n" "  ;',
        ),
        (
            "s: ('<' (ID | '{' s '}')* '>')+",
            "%x S\n%%\n\\<  { yy_push_state(S); return yytext }\n\\}  { yy_pop_state(); return yytext }\n"
            '" "  ;\n<S>[a-z]+  return ID\n<S>\\>  { yy_pop_state(); return yytext }\n'
            "<S>\\{  { yy_push_state(INITIAL); return yytext }",
        ),
        (
            "s: (ID NEWLINE | IF NEWLINE INDENT s DEDENT)+",
            "%option indent\n%%\nif  return IF\n[a-z]+  return ID\n[ \\n]  ;",
        ),
        ("s: ID* ELSE", '%%\n[α-ω]+  return ID\n" "  ;\n<<EOF>>  { yield ELSE }'),
        ("s: ID+ YYEOF", "%option bytes\n%%\n\\xff[\\0-\\x08]{2}  return ID"),
        ("s: (ID | IF ELSE)+", None),
    ],
)
def test_samples_scan_and_parse_and_cover(sample, rules, scanner):
    grammar = f"%token ID IF ELSE NEWLINE INDENT DEDENT\n%%\n{rules}"
    texts, said = sample(grammar, scanner, "--cover", "-n", "20")
    assert len(texts) == 20 and len(set(texts)) > 10 and "no sentence" not in said
    parser = load(grammar, scanner)
    for text in texts:
        parser.parse(text.encode("latin-1") if "bytes" in (scanner or "") else text)


@pytest.mark.parametrize("method", ["lalr", "glr", "ll1", "operator-precedence"])
def test_precedence_counts_with_every_method(sample, method):
    flags = ["--method", method, *["--rewrite"] * (method == "ll1")]
    texts, _ = sample(COMPARISONS, SCANNER, "-n30", *flags)
    parser = load(COMPARISONS)
    assert len([parser.parse(text) for text in texts]) == 30
    assert any(text.count("<") > 1 for text in texts)
    assert texts == sample(COMPARISONS, SCANNER, "-n30", *flags)[0]


def reductions(parser, text):
    rules = []
    try:
        parser.parse(text, extra=rules)
    except parser.ParseError:
        return None
    return set(rules)


@pytest.mark.parametrize("seed", range(examples(12)))
def test_cover_has_every_rule_that_some_short_sentence_has(seed):
    grammar = random_grammar(random.Random(seed), precedence=True, size=3)
    text = grammar.text(lambda number, rule: f"{{ yyextra.append({number}) }}")
    table = build_lr(read(text), "lalr", Log())
    if table.reduce_reduce:
        return  # explaining these takes long
    text = f"%expect {table.shift_reduce}\n{text}"
    log = Log()
    try:
        parser = load(text, None)
    except pyacc.SpecError:
        return  # its parser would loop
    words = (w for n in range(6) for w in product(grammar.terminals, repeat=n))
    reachable = set().union(*(reductions(parser, "".join(w)) or () for w in words))
    if reachable:
        texts = Sampler(Source.from_text(text, "g.y"), Options(), log).cover(10)
        covered = set().union(*(reductions(parser, each) for each in texts))
        assert covered >= reachable, text
        warnings = [d for d in log.diagnostics if d.category == "cover"]
        assert len(warnings) == len(grammar.rules) - len(covered)


@pytest.mark.parametrize("name", ["lua", "pascal"])
def test_real_grammars_are_covered(name, capsys):
    grammar = str(ROOT / f"examples/{name}/{name}.y")
    assert main(["sample", grammar, "--cover", "--seed=1", "-Werror"]) == 0
    assert len(capsys.readouterr().out) > 1000


def test_what_cannot_be_covered_is_said(sample):
    grammar = "%token NUM LOST\n%%\ns: NUM\n | LOST\n | error ';' ;"
    texts, said = sample(grammar, SCANNER, "--cover")
    assert len(texts) == 1 and said.count("no sentence uses") == 1
    assert "g.y:4:4: warning: no sentence uses the rule s: LOST" in said


@pytest.mark.parametrize(
    "rules, flags, message",
    [
        ("s: LOST", [], "no text was found that the scanner gives as LOST"),
        ("s: error", [], "no sentence can be written"),
        ("s: NUM", ["--start=t"], "t is not a start symbol"),
        ("s: NUM { YYERROR }", ["--run-actions"], "none of 200 sentences"),
        ("s: NUM\n%%\nX = 1 / 0", [], "raised ZeroDivisionError"),
        (
            "".join(f"s{n}: s{n + 1} s{n + 1};" for n in range(40)) + "s40: NUM",
            [],
            "even the shortest sentence",
        ),
    ],
)
def test_failures(sample, rules, flags, message):
    texts, said = sample(f"%token NUM LOST\n%%\n{rules}", SCANNER, *flags)
    assert texts is None and message in said


def test_neither_actions_nor_the_specs_program_run_unasked(sample):
    grammar = (
        "%token NUM\n%start s t\n%%\ns: NUM { if $1 % 2: YYERROR }; t: '!';\n%%\n"
        "def main(): sys.exit(3)\nprint('hello')\nmain()\n"
    )
    assert {int(text) % 2 for text in sample(grammar, SCANNER)[0]} == {0, 1}
    texts, _ = sample(grammar, SCANNER, "--run-actions")
    assert {int(text) % 2 for text in texts} == {0}
    assert sample(grammar, SCANNER, "--start=t", "-n1")[0] == ["!"]


def test_the_strategy_gives_sentences_and_shrinks():
    strategy = sentences(COMPARISONS, lexer=SCANNER)
    parser, seen = load(COMPARISONS), set()

    @settings(max_examples=examples(40))
    @given(strategy)
    def parses(text):
        seen.add(text)
        parser.parse(text)

    parses()
    assert len(seen) > 20
    assert len(find(strategy, lambda text: "(" in text).split()) == 3
    with pytest.raises(pyacc.SpecError):
        sentences("%%\ns: error;")


def test_ambiguous_texts_are_dropped_and_every_rule_is_still_used(sample):
    grammar = "%glr-parser %expect 4\n%%\ne: e '+' e | e '*' e | '2';"
    texts, errors = sample(grammar, None, "--cover")
    assert not errors and {"2 + 2", "2 * 2"} <= {*texts} <= {"2", "2 + 2", "2 * 2"}


def test_an_ambiguity_is_given_as_the_reason(sample):
    grammar = "%glr-parser %expect-rr 1\n%%\ns: a | b | 'y'; a: 'x'; b: 'x';"
    assert "even a short one is ambiguous" in sample(grammar, None, "--cover")[1]
    assert "is ambiguous" in sample(grammar.replace("| 'y'", ""), None)[1]


def test_predicates_are_trusted_to_settle_an_ambiguity(sample):
    rules = "s: %?{ yyextra } 'x' | %?{ not yyextra } 'x';"
    texts, errors = sample(f"%glr-parser %expect-rr 1\n%%\n{rules}", None, "--cover")
    assert set(texts) == {"x"} and not errors
