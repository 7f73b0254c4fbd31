"""A grammar pasted from a course's text is read as meant, or the cause is named."""

import pytest

from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._text.source import Source
from pyacc._spec.book.writer import write_book
from pyacc._spec.reader import read_grammar
from pylex._views.automata import automaton_data
from pylex._views.shown import shown_nfa
from pylex._views.subject import file_subject


def read(text):
    log = Log()
    grammar = read_grammar(Source.from_text(text, "g"), log)
    rules = "; ".join(map(grammar.rule_text, range(1, len(grammar.rules))))
    warnings = [d.message for d in log.diagnostics if d.severity == "warning"]
    return grammar.name(grammar.starts[0].symbol), rules, warnings


SAME = [
    "1) S → aA; 2) A → b",
    "1. S→aA 2. A→b",
    "(1) S → aA,\n(2) A → b.",
    "{S→aA, A→b}",
    "S → aA,\nA → b",
    "S → aA;\nA → b.",
    "P: S → aA; A → b",
    "G = ({a, b}, {S, A}, P, S)\nS → aA\nA → b",
    "G = ({S, A}, {a, b}, P, S), где P:\r\nS → aA,\r\nA → b.",
    "G=({a,b},{S,A},{S→aA, A→b},S)",
    "G = <VT, VN, P, S>\nVT = {a, b}\nVN = {S, A}\nP = {\n  S → aA,\n  A → b\n}",
    "G({a,b},{S,A},P,S):\nP: S → aA\nA → b",
    "G = <{a,b}; {S,A}; P; S>\nS → aA\nA → b",
    "Let G = ({a, b}, {S, A}, P, S), where P consists of\nS → aA\nA → b",
    "Дана грамматика:\nS → aA;\nA → b;",
    "Example 4.5: S → aA. A → b.",
    "S → aA    A → b",
    "\uf0b7\tS \uf0ae aA\n\uf0b7\tA \uf0e0 b",
    "a) S 🡪 aA\nb) A ‑> b",
    "p1: S := aA\np2: A := b",
    "S ® aA (1)\nA ® b (2)",
    "\u200e𝑆 → 𝑎𝐴\u200b\u2028A\xa0➡\ufe0f b",
    "$S \\to aA$\n$A \\rightarrow b$",
    "```\nS -> aA\nA -> b\n```",
]


@pytest.mark.parametrize("text", SAME)
def test_what_stands_around_the_rules_is_no_part_of_them(text):
    assert read(text) == ("S", "S -> a A; A -> b", [])
    automata = [
        automaton_data(shown_nfa(file_subject(Source.from_text(each, "g"), Log())))
        for each in (text, "S -> aA\nA -> b")
    ]
    assert automata[0] == automata[1]


@pytest.mark.parametrize(
    "text, rules",
    [
        ("1) S → AB; 2) A → 0A | ε", "S -> A B; A -> 0 A; A -> ε"),
        ("{S→S+A | A, A→(S) | a}", "S -> S + A; S -> A; A -> ( S ); A -> a"),
        ("R→ε | +TR | - TR", "R -> ε; R -> + T R; R -> - T R"),
        ("S→aS | b S", "S -> a S; S -> b S"),
        (
            "<a> ::= x {x | y}",
            "<a> -> x {x | y}; {x | y} -> x {x | y}; {x | y} -> y {x | y}; {x | y} -> ε",
        ),
        ("S→a[b|c]", "S -> a [b|c]; [b|c] -> b; [b|c] -> c; [b|c] -> ε"),
        ("G=({S},{id,+,(,)},P,S)\nS→S+id|(S)", "S -> S + id; S -> ( S )"),
        ("S ® aS ½ \uf065", "S -> a S; S -> ε"),
        ("S → aS / b / 𝜀", "S -> a S; S -> b; S -> ε"),
        ("S → aS ǀ lambda", "S -> a S; S -> ε"),
        ("S → aS | b.", "S -> a S; S -> b"),
        ("S → aE`\nE´ → bEʹ | c", "S -> a E'; E' -> b E'; E' -> c"),
        ("S → A₁a₂\nA1 → b", "S -> A1 a 2; A1 -> b"),
        ("S → A_1a₂\nA_1 → b", "S -> A_1 a₂; A_1 -> b"),
        ("E → TE'\nE' → + TE'\nT → id", "E -> T E'; E' -> + T E'; T -> id"),
        ("< a > ::= x < a > | <пусто>", "<a> -> x <a>; <a> -> ε"),
        ("G = ({S}, {a}, P, S)\nS → aS | e", "S -> a S; S -> ε"),
        # Here the signs are terminals.
        ("L → L,a | a,\nA → b", "L -> L , a; L -> a ,; A -> b"),
        ("S -> [ S ) | ( S ] | { | }", "S -> [ S ); S -> ( S ]; S -> {; S -> }"),
        ("<b> ::= { <b> } | x", "<b> -> { <b> }; <b> -> x"),
        ("T → T/F\nT → F\nF → a", "T -> T / F; T -> F; F -> a"),
        ("S → a:=F;\nF → d | e", "S -> a : = F ;; F -> d; F -> e"),
        ("S → аS | б | a", "S -> а S; S -> б; S -> a"),
        ('S → "–" S | "а" | a', "S -> – S; S -> а; S -> a"),
        ("S -> S PLUS a | a", "S -> S PLUS a; S -> a"),
    ],
)
def test_it_is_read_as_meant(text, rules):
    assert read(text)[1:] == (rules, [])


def test_the_definition_names_the_start_symbol():
    assert read("G = ({a}, {S, A}, P, S)\nA → a\nS → A")[0] == "S"
    assert read("G = ({a}, {S, A}, S, P)\nA → a\nS → A")[0] == "S"
    assert read("G[E]:\nT → a\nE → T")[0] == "E"


@pytest.mark.parametrize(
    "text, warning",
    [
        ("<a> ::= x {x}", "{ and } are read as terminals"),
        ("S -> ( a | b ) c", "this | parts two alternatives"),
        ("G = ({a}, {S}, P, S)\nS → a | c", "c is in neither set"),
        ("S -> a A ,\nA -> b B ,\nB -> c", "every rule ends in ,"),
        ("S → aА | b\nA → a", "this А is in another alphabet"),
        ("S → aSb | e", "e is read as a terminal"),
        ("S → 0 S 1 | 01", "01 is one terminal"),
        ("E → T { + T }\nT → a", "{ and } are read as terminals"),
        ("<a> ::= <b>{<c>}", "{ and } are read as terminals"),
        ("E → E+a, Ea+\nE → a, a", "this , is read as a terminal"),
        ("S → a S #", "# begins a comment"),
        ("S → a S | b // last rule", "// is read as a terminal"),
        ("e → e + t\n    t", "this line continues the alternative"),
        ("G = ({a}, {S}, P, X)\nS → a", "X has no rule"),
        ("S -> if S then aS | a", "aS has no rule"),
    ],
)
def test_what_could_mean_two_things_gets_a_warning(text, warning):
    (found,) = read(text)[2]
    assert found.startswith(warning)


def test_a_brace_that_is_never_closed_is_an_error():
    with pytest.raises(SpecError, match="g:1:1: error: this { has no }"):
        read("{S → a")


@pytest.mark.parametrize(
    "table",
    [
        "   A B C\na  B C -\n+  A - C\nC final",
        "δ  -> A  B  *C\na B C -\n+ A - C",
        "|   | →A | B | C* |\n|---|---|---|---|\n| a | B | C | |\n| + | A | | C |",
        "Σ\\Q A B C\na B C -\n+ A - C\nF = {C}",
        "x\tA\tB\tC\na\tB\tC\t\n+\tA\t\tC\nКонечные состояния: C",
        "  A B C\na B C φ\n+ A − C\nfinal 0 0 1",
    ],
)
def test_a_table_may_have_its_states_on_top(table):
    turned, usual = (
        automaton_data(shown_nfa(file_subject(Source.from_text(text, "t"), Log())))
        for text in (table, "  a +\nA B A\nB C -\n*C - C")
    )
    assert turned == usual


def test_what_is_written_is_not_taken_for_a_slip():
    grammar = read_grammar(Source.from_text('S -> a "/" "а" "(" 1 ")"', "g"), Log())
    assert read(write_book(grammar))[1:] == ("S -> a / а ( 1 )", [])


def test_action_symbols_may_stand_in_braces():
    grammars = [
        read_grammar(Source.from_text(text, "g"), Log(), action_symbols=True)
        for text in ("E → E+a{a}{+} | a{a}", "E → E+a[a][+] | a[a]")
    ]
    braces, brackets = ([(r.rhs, r.translation) for r in g.rules] for g in grammars)
    assert braces == brackets
