import re

import pytest

from lexyacc._text.diagnostics import Log, SpecError
from tests.support.automata import language, regex, strings, typed


def matching(pattern, alphabet="ab"):
    return {text for text in strings(alphabet) if re.fullmatch(pattern, text)}


def errors(text):
    with pytest.raises(SpecError) as caught:
        typed(text)
    return [(d.line, d.column, d.message) for d in caught.value.diagnostics]


@pytest.mark.parametrize(
    "text",
    [
        "S -a-> A; A -b-> A; A final",
        "S -a-> A\nA -b-> A\nA final\n",
        "S-a->A;A-b->A;final A",
        "S --a--> A\nA --b--> A\nfinal: A",
        "S - a -> A; A - b -> A; A is final",
        "S –a–> A; A —b→ A; accepting states: {A}",
        "S -a-> A -b-> A; A accepting",
        "S -a-> A, A -b-> A; F = {A}",
        "S -'a'-> A; A -\"b\"-> A; *A",
        "S -(a)-> A; A -[b]-> A; accept A.",
        "δ(S, a) = A; δ(A, b) = {A}; δ(A, a) = ∅; F = {A}",
        "delta(q0,a)=q1\ndelta(q1,b)=q1\nfinals = q1",
        "(S, a) -> A; (A, b) -> A; A final",
        "S, a -> A; A, b -> A; A final",
        "S a -> A; A b -> A; A final",
        "0 a 1\n1 b 1\nfinal 1",
        "S\ta\tA\nA\tb\tA\nfinal A",
        "S,a,A\nA,b,A\nfinal A",
        "0,a,1\n(1, b, 1)\n1 final",
        "S -> A : a; A -> A on b; A final",
        "A -b-> A; S -a-> A; start S; A final",
        "A -b-> A; S -a-> A; S initial; A final",
        "*A -b-> A; -> S -a-> A",
        "Q = {S, A}\nΣ = {a, b}\nA -b-> A\nS -a-> A\n-> S\nF = {A}",
        "states: S A\nalphabet: a b\nS -a-> A\nA -b-> A\nstart: S\nfinal: A",
        "# a comment\nS -a-> A  # another; with a semicolon\nA -b-> A // third\nA final",
        "S -a-> B; B -ε-> A; A -b-> C; C -eps-> D; D -> A; A final",
        "S' -a-> S''; S'' -b-> S''; S'' final",
        "δ(S,a)=A, δ(A,b)=A  δ(A, a) = ∅\nF = {A}",
        "(S, a, A), (A, b, A); A final",
        "M = ({A, S}, {a, b}, δ, S, {A})\nδ(A, b) = A\nδ (S, a) = A",
        "M(Q, V, f, S, Z)\nf(A, b) = A; f(S, a) = A; Z = {A}",
        "M = (Q, Σ, δ, q0, F)\nS -a-> A -b-> A; F = {A}",
        "     a  b\n  *A  -  A\n-> S  A  ∅",
        "δ a b\nS A -\nA - A\nfinal A",
        "  a b ε\n→S {B, C} {} -\n*A - A -\nB - - A,C",
        "start: S\nstate | a  b\n------+-----\n   A* | -  A\n    S | A  -",
        "| δ | a | b |\n|---|:-:|---|\n| → S | A | |\n| * A | | A |",
        "    | a | b\n>S  | A | -\n*A  | - | A",
        "\ta\tb\n→q0\tq1\t\n*q1\t\tq1",
        "Состояние a b\nS A −\nA φ A\nЗаключительные состояния: A",
        "Q a b\nS A -\nA - A\nF = {A}",
        "State\tInput\n\ta\tb\n→S\tA\t-\n←A\t-\tA",
        "δ,a,b\nS,A,\n*A,,A",
        "  a b final\n1 2 - 0\n2 - 2 1",
        "┌───┬───┬───┐\n│ δ │ a │ b │\n├───┼───┼───┤\n│ S │ A │   │\n│*A │   │ A │",
        "𝛿(𝑞₀, 𝑎) = 𝑞₁\u200b\n𝛿(q1, b) = q1\n𝐹 = {𝑞1}",
        "1) δ(S, а) = А;\n2) δ(A, b) = A,\nδ(A, a) = Ø\nF = {A}",
        "M = (Q, Σ, δ, q0, F), где Q = {S, A}, F = {A}\nq0 = S\nδ: δ(A,b)=A, δ(S,a)=A",
        "δ = {(S, a, A), (A, b, A)}\nF = {A}",
        "F = {A}\nS -> A on a\nA -> A on b",
        "S –> aA’\nA′ \uf0ae bA' ∣ 𝜀",
        "S → aA / a\nA → bA / b",
        "S → a | ab | ab A\nA → b A | b",
        "S -> aA; A -> bA | ε",
        "S → aA | a\nA → bA | b",
        "S -> a A\nA -> b A\n   | eps",
        "S -> a A | a; A -> bA | b",
        "<start> ::= 'a' <more bs>\n<more bs> ::= \"b\" <more bs> |",
        "start -> a rest ; rest -> b rest | %empty ;",
        "S -> Sb | a",
        "S -> A | Sb; A -> Ba; B -> λ",
        "S -> a | ab | abbA; A -> bA | ε",
        "S -> a | ab | Abb; A -> Ab | a",
        "S -> aA1; A1 -> bA1 | ε",
        "S -> aF; F -> bF | b | ε",
    ],
)
def test_every_spelling_of_one_language(text):
    assert language(typed(text)) == matching("ab*")


@pytest.mark.parametrize("label", ["a,b", "a, b", "a|b", "a b", "[ab]", "a-b", "{a,b}"])
def test_several_symbols_on_one_arrow(label):
    assert language(typed(f"S -{label}-> N; N final")) == {"a", "b"}


@pytest.mark.parametrize("symbol", ";#,|-><()*+'\"\\/.[:=")
def test_a_sign_may_be_a_symbol(symbol):
    subject = typed(f"S -{symbol}-> A; A -{symbol}-> N; N final")
    assert language(subject, symbol + "a", 3) == {symbol * 2}


def test_a_heading_of_signs_is_no_ruler():
    subject = typed("  + -\nS A -\nA - A\nA final")
    assert language(subject, "+-", 2) == {"+", "+-"}


def test_escapes():
    subject = typed(r"S -\n,' '-> N; N final")
    assert language(subject, "\n n", 1) == {"\n", " "}


def test_a_state_may_be_start_and_final_and_several_may_start():
    subject = typed("A -a-> A; B -b-> N; A start final; B start; N final")
    assert language(subject) == matching("a*|b")


def test_a_digit_after_a_nonterminal_is_a_terminal():
    assert language(typed("S -> S1 | S0 | 1"), "01") == matching("1[01]*", "01")


def test_symbols_may_be_words():
    subject = typed("locked -coin-> open; open -push-> locked; locked final")
    assert language(subject, ["coin ", "push "], 3) == {"", "coin push "}


def test_every_bad_line_is_reported():
    assert errors("S -a-> A\nS -a- A B\nA final\n  what is this then") == [
        (2, 1, "this is neither a transition nor a declaration"),
        (4, 3, "this is neither a transition nor a declaration"),
    ]


def test_two_transitions_without_a_semicolon_are_not_misread():
    assert errors("S -a-> A A -b-> N; N final")[0][2] == "expected one transition here"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("δ(S, a) = δ(S, b) = A", "several moves share one right side here"),
        ("δ(S, a) = (A, x)", "a finite automaton has no stack and no output"),
        ("S -a/x-> A", "a/x is no symbol"),
        ("<s> ::= a{a|b}", "a regular grammar cannot have the braces of EBNF"),
    ],
)
def test_what_is_no_finite_automaton_is_named(text, message):
    assert errors(text)[0][2] == message


def test_a_bad_row_of_a_table_is_located():
    assert errors("a b\n->S S A\nA S\nB ? S\n! S S") == [
        (3, 1, "this row has 1 cell after its state, but the table has 2 symbols"),
        (4, 3, "a cell holds a state, a set such as {A, B}, or -"),
        (5, 1, "a row of the table begins with the name of a state"),
    ]


@pytest.mark.parametrize("text", ["a·(b∪λ)∗", "a ∘ (b ∣ ϵ)⁺", "ab^*"])
def test_the_signs_of_books_in_a_regular_expression(text):
    assert language(regex(text)) == matching("ab*")


def test_a_quoted_sign_is_a_character():
    assert language(regex('"∪"[λ]\\·'), "∪λ·", 3) == {"∪λ·"}


@pytest.mark.parametrize(
    ("text", "columns"),
    [("(a+b)*abb", [3]), ("(0 + 1 + 2)*", [4]), ("a|∅", [3]), ("a+b(c+)", [])],
)
def test_a_sign_that_lex_reads_otherwise_gets_a_warning(text, columns):
    log = Log()
    regex(text, log)
    assert [d.column for d in log.diagnostics] == columns


def test_a_grammar_that_is_not_regular_is_told_where():
    assert errors("S -> aSb | AA\nA -> aA | Ab") == [
        (1, 6, "the grammar is not regular: this alternative has a nonterminal inside"),
        (
            1,
            12,
            "the grammar is not regular: this alternative has more than one nonterminal",
        ),
        (2, 11, "the grammar is not regular: this alternative is left-linear"),
    ]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("S -a-> A", "no state is final, so the automaton accepts nothing"),
        ("S -a-> End; Edn final", "no transition mentions the state Edn"),
        ("S -> aB | b", "B has no rules"),
        ("  a b\n*S S X", "the table has no row for the state X"),
        ("δ(S, ∈) = A; A final", "∈ is read as a symbol"),
        ("q0a → q1; q1b → q1; q1 final", "no transition reads a symbol"),
    ],
)
def test_likely_slips_get_a_warning(text, warning):
    log = Log()
    typed(text, log)
    assert [d.message for d in log.diagnostics if d.severity == "warning"] == [warning]


@pytest.mark.parametrize(
    "text", ["", "# nothing\n", "(a|b)*", "-" * 50_000, "a " * 50_000]
)
def test_other_text_is_refused(text):
    assert len(errors(text)) == 1


def test_a_class_lists_a_few_signs_rather_than_a_range_of_them():
    subject = regex("[-+*/()0-9]")
    assert subject.label(subject.nfa.moves[0][0][0]) == "[()*+\\-/0-9]"
