import random

import pytest

from lexyacc._text.diagnostics import Log, SpecError
from pyacc._grammar.model import ERROR
from pyacc._spec.book.build import quote
from pyacc._spec.book.writer import write_book
from tests.support.books import language, read_text, rules_of
from tests.support.tools import examples

EXPRESSIONS = {"E": ["E + T", "T"], "T": ["( E )", "id", "ε"]}


def messages(text):
    log = Log()
    try:
        read_text(text, log)
    except SpecError as error:
        log.absorb(error)
    return log.diagnostics


@pytest.mark.parametrize(
    "text",
    [
        "E -> E + T | T   # also → and ::= ; <angle names>\nT -> ( E ) | id | ε",
        "E → E + T | T\nT → ( E ) | id | λ",
        "E ::= E + T\nE ::= T\nT ::= ( E ) | id | %empty",
        'E -> E \'+\' T | T\nT -> "(" E ")" | "id" | eps',
        "E -> E + T\n   | T\n\n# a comment\nT -> ( E ) |\nid |",
        "E -> E +\n     T\n  -> T\nT -> (E) | id | ''",
        "1. E -> E + T\n2) E -> T\n(3) T -> ( E ) | id | epsilon",
        "0 E -> E + T\n1 E -> T\n2 T -> ( E )\n3   | id\n4   | EPSILON",
        "E \\to E + T \\mid T\nT \\rightarrow ( E ) \\mid id \\mid \\varepsilon",
        "E -> E + T | T; T -> ( E ) | id | ε;",
        "E –> E “+” T ∣ T\r\nT ⟶ ‘(’\u00a0E ) │ id | ϵ\r\n",
        "// one\n/* two\nlines */\nE->E + T|T\nT->( E )|id|ε (* three *)",
    ],
)
def test_ways_of_typing_one_grammar(text):
    assert rules_of(read_text(text)) == EXPRESSIONS
    assert not messages(text)


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        ("S -> aAB | C", {"S": ["a A B", "C"]}),
        ("S→0S1|A1; A1→S'; S'→eps", {"S": ["0 S 1", "A1"], "A1": ["S'"], "S'": ["ε"]}),
        ("E→TE′; E′→+TE′|λ", {"E": ["T E'"], "E'": ["+ T E'", "ε"]}),
        ('S -> <S> | a#b | "if"S', {"S": ["< S >", "a # b", "if S"]}),
        ("%token id\nF -> (F) | id", {"F": ["( F )", "id"]}),
        ("S -> e\u0308S | b", {"S": ["e\u0308 S", "b"]}),
        ("Б -> аБв | г", {"Б": ["а Б в", "г"]}),
    ],
)
def test_single_letters_come_with_a_note(text, rules):
    assert rules_of(read_text(text)) == rules
    (note,) = messages(text)
    assert note.severity == "note"
    assert "each letter" in note.message


def test_a_usual_word_stays_whole_unless_its_letters_are_symbols():
    assert rules_of(read_text("F -> (F) | id")) == {"F": ["( F )", "id"]}
    assert rules_of(read_text("F -> iFd | id")) == {"F": ["i F d", "i d"]}
    assert 'write "id"' in str(messages("F -> iFd | id")[-1])


def test_a_capital_without_rules_is_a_nonterminal_only_among_letters():
    assert len(read_text("S -> aB | b").nonterminals) == 3
    assert len(read_text("S -> a B | b").nonterminals) == 2


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("s -> s || s := a <= b", "s || s := a <= b"),
        ("s -> s < s | s > s", "s < s"),
        ("s -> end-if 1.5 @x <=> //", "end-if 1.5 @x <=> //"),
        ("s -> f(s, s);", "f ( s , s ) ;"),
        ("s -> s+s list<s>", "s + s list < s >"),
        ("s -> s − s", "s - s"),
        ("s -> 's' \"a b\" '\\n' '$'", '"s" "a b" "\\n" "$"'),
        ("<a b> ::= <a b><c> ⟨a b⟩", "<a b> <c> <a b>"),
        ("выражение -> выражение плюс число", "выражение плюс число"),
        ("वाक्य -> संख्या वाक्य Nae\u0308-x", "संख्या वाक्य Nae\u0308-x"),
        ("S -> NP | VP\nNP -> john\nVP -> runs", "NP"),
    ],
)
def test_what_makes_one_symbol(text, right):
    assert next(iter(rules_of(read_text(text)).values()))[0] == right


def test_error_is_an_ordinary_word():
    first, second = read_text("level -> error | %error").rules[1:]
    assert first.rhs != second.rhs == (ERROR,)


def test_precedence_and_start():
    grammar = read_text("%left + -\n%right U\n%start E\nT→x\nE→E+E|-E %prec U|T")
    by_name = {symbol.name: symbol.precedence for symbol in grammar.symbols}
    assert by_name["+"].level == by_name["-"].level < by_name["U"].level
    assert by_name["U"].associativity == "right"
    assert [grammar.name(r.precedence_symbol) for r in grammar.rules[2:4]] == ["+", "U"]
    assert grammar.name(grammar.starts[0].symbol) == "E"


@pytest.mark.parametrize(
    "text",
    [
        'A = "a" {B} [C].\nB = "b" | "(" A ")".\nC = "c".',
        'A = "a"\n  { ("b" | "(" A ")") }\n  ["c"] .  (* a comment *)',
        "A = 'a', {a-b}, [C];\na-b = 'b' | '(', A, ')';\nC = 'c';",
        '<A> ::= "a" {<B>} [["c"]]. <B> ::= "b" | "(" <A> ")".',
    ],
)
def test_ebnf(text):
    plain = read_text("A→aR|aRc; R→bR|(A)R|ε")
    assert language(read_text(text), 7) == language(plain, 7)
    assert not messages(text)


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("# nothing", (None, None), "there are no rules"),
        ("E -> a\nT > b", (2, 3), "no arrow"),
        ("E => a", (1, 3), "a rule's arrow is ->"),
        ("E -> a\nb c", (2, 1), "indent this line"),
        ("E -> a T -> b", (1, 10), "already has an arrow"),
        ("-> a", (1, 1), "no left side"),
        ('E -> "a b', (1, 6), "not closed"),
        ("E -> a\u200bb", (1, 7), "U+200B"),
        ("e : e '+' t ;", (1, 1), "%%"),
        ("S -> a B\na B -> c", (2, 1), "show class"),
        ("S→aSBC|abC; CB→BC", (1, 13), "one symbol on its left"),
        ('"a" -> b c', (1, 1), "cannot have a rule"),
        ("%lefty +\nE -> a b", (1, 1), "no %lefty"),
        ("%left E\nE -> a b", (1, 7), "not a terminal"),
        ("%left +\n%right +\nE -> a b", (2, 8), "already has a precedence"),
        ("%start X\nE -> a b", (1, 8), "has no rule"),
        ("%expect\nE -> a b", (1, 1), "takes a number"),
        ("E -> a b %prec U", (1, 16), "no precedence"),
        ('A = "a" {B.', (1, 9), "has no }"),
        ('A = ("a"].', (1, 9), "expected )"),
        ('A = "a" B.\nB -> b', (2, 3), "all in one way"),
        ("S -> a $end", (1, 8), "end of input"),
        ("A = A + B.", (1, 7), 'quoted: "+"'),
        ("A = " + "[" * 5000 + "a" + "]" * 5000, (1, 205), "nested"),
        ("S -> a S => b", (1, 8), "missing after =>"),
        ("S -> a => b S", (1, 13), "matches none"),
        ("S -> S.1 S.2 => S S", (1, 17), "S.1 or S.2"),
        ("S -> S.1 S.1 => S.1", (1, 10), "twice"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_errors_are_located(text, place, words):
    error = next(d for d in messages(text) if d.severity == "error")
    assert (error.line, error.column) == place
    assert words in str(error)


def test_all_errors_come_in_one_run():
    text = 'E -> "a\nT > b\nF -> a -> b\n'
    assert sorted(d.line for d in messages(text)) == [1, 2, 3]
    assert [d.line for d in messages("A = (a.\nB = b + c.\n")] == [1, 2]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("S -> id S | aSb", "write a S b"),
        ("S -> a А\nA -> b", "another alphabet"),
        ("expr -> trem + x\nterm -> y", "did you mean term"),
        ("S -> a B", "B has no rule"),
        ("<a> ::= <b> <factr> | <factor>\n<factor> ::= x", "did you mean <factor>"),
        ("e -> term + trem\nterm -> x", "did you mean term"),
        ("d -> 0 | ... | 9", "no ranges"),
        ("list -> x list*", "EBNF is written with ="),
        ("S -> a $", "adds the end marker itself"),
        ("S -> a b | # a #", 'write "#"'),
        ("S -> a A ;\nA -> b ;", "every rule ends in ;"),
        ('s -> a { "," a }', "EBNF is written with ="),
        ("e -> t ( + t )*\nt -> x", "EBNF is written with ="),
        ('E -> E + a { print("+") } | a', "actions need a .y file"),
        ("S -> a S | ∈", "the empty string is written ε"),
        ("S -> a S | Є", "the empty string is written ε"),
        ("E -> E1 + a | a", "write E; only a translation scheme"),
        ("S = aSb | x.", "only if rules have ->"),
        ("S -> a b | a b", "already has this alternative"),
        ("S ->\n | a b", "an empty alternative"),
        ("S -> λ x . S | x", "beside other symbols"),
        ("S -> a S => S 1 | b", "copied to the output"),
    ],
)
def test_likely_slips_get_a_warning(text, words):
    (warning,) = messages(text)
    assert warning.severity == "warning"
    assert words in str(warning)


PIECES = [
    *"SSAAab01'\"|()[]{}<>.,;=#%$\\-+*ε λ→⇒\n\n   \t’“”Ж\x00\u2028",
    *("->", " -> ", "::=", " => ", "S.1", "%left ", "%prec ", "%start ", "%error"),
    *("eps", "<a b>", '"x"', "\nS -> ", "\nA = ", "(* ", " *)", "/*", "// ", "AB"),
]


def test_any_text_gives_a_grammar_or_located_errors():
    read = 0
    for seed in range(examples(4000)):
        rng = random.Random(seed)
        head = rng.choice(("S -> ", "S→", "A = ", "s -> a ", "%left ", ""))
        text = head + "".join(rng.choices(PIECES, k=rng.randint(0, 12)))
        found = messages(text)
        assert all(str(d).startswith("test.g:") for d in found), text
        read += all(d.severity != "error" for d in found)
    assert read > examples(4000) / 10


def shape(grammar):
    def key(symbol):
        if grammar.is_terminal(symbol):
            return grammar.symbols[symbol].types
        return symbol - grammar.accept

    return [(key(rule.lhs), [key(s) for s in rule.rhs]) for rule in grammar.rules]


def test_what_is_written_reads_back_the_same():
    for seed in range(examples(1000)):
        rng = random.Random(seed)
        names = rng.sample(["S", "A", "AS", "eps", "a-b", "<a b>", "A'", "λ", "1"], 3)
        texts = ["".join(rng.choices(PIECES, k=rng.randint(1, 2))) for _ in range(3)]
        words = [*names, *map(quote, texts + names[:1])]
        longest = rng.choice((1, 3))
        text = "".join(
            f"{name} -> ε {' '.join(rng.choices(words, k=rng.randint(0, longest)))} ε\n"
            for name in names
            for _ in range(rng.randint(1, 2))
        )
        grammar = read_text(text)
        assert shape(read_text(write_book(grammar))) == shape(grammar), text
