import random
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from wcwidth import wcswidth

from lexyacc._views.formats import render_view
from pyacc._views.diagram import diagram_view
from pyacc._views.diagram_tracks import Branch, Loop, tracks_of
from tests.support.grammars import random_grammar, read
from tests.support.tools import examples

LONGEST = 4


def shape(text):
    """The first diagram, with [a|b] for a branch and {body/separator} for a loop."""
    grammar = read(text)

    def spelled(part):
        if isinstance(part, tuple):
            return " ".join(map(spelled, part))
        if isinstance(part, Branch):
            return f"[{'|'.join(map(spelled, part.options))}]"
        if isinstance(part, Loop):
            return f"{{{spelled(part.body)}/{spelled(part.separator)}}}"
        return grammar.name(part).strip("'\"")

    return spelled(next(iter(tracks_of(grammar).values())))


@pytest.mark.parametrize(
    ("text", "drawn"),
    [
        ("L -> L a | a", "{a/}"),
        ("L -> a L | a", "{a/}"),
        ("L -> L a | ε", "[|{a/}]"),
        ("L -> L , a | a", "{a/,}"),
        ("E -> E + t | E - t | t", "{t/[+|-]}"),
        ("L -> a ; L | a", "{a/;}"),
        ("L -> b | L a", "b [|{a/}]"),
        ("L -> a L | b", "[|{a/}] b"),
        ("S -> if S | if S else S | x", "[if S [|else S]|x]"),
        ("E -> E + E | n", "[E + E|n]"),
        ('A = "a" {"b"} ["c"].', "a [|{b/}] [|c]"),
        ("%%\ns: 'a'+ 'b'? ;", "{a/} [|b]"),
        ("%%\ns: separated_list(',', 'a') ;", "[|{a/,}]"),
        ("%%\ns: 'a' { print() } 'b' ;", "a b"),
    ],
)
def test_recursion_and_ebnf_become_loops_and_options(text, drawn):
    assert shape(text) == drawn


def joined(lefts, rights):
    return {a + b for a in lefts for b in rights if len(a + b) <= LONGEST}


def sentences(part, known):
    if isinstance(part, int):
        return known[part]
    if isinstance(part, Branch):
        return set().union(*(sentences(option, known) for option in part.options))
    if isinstance(part, Loop):
        found = sentences(part.body, known)
        again = sentences(part.separator + part.body, known)
        for _ in range(LONGEST):
            found = found | joined(found, again)
        return found
    found = {()}
    for each in part:
        found = joined(found, sentences(each, known))
    return found


def languages(grammar, tracks):
    known = {t: {(t,)} for t in grammar.terminals} | {s: set() for s in tracks}
    while True:
        grown = known | {s: sentences(track, known) for s, track in tracks.items()}
        if grown == known:
            return known
        known = grown


@pytest.mark.parametrize("seed", range(examples(150)))
def test_diagrams_have_the_language_of_the_rules(seed):
    grammar = read(random_grammar(random.Random(seed), size=3).text())
    plain = {
        s: (Branch(tuple(grammar.rules[n].rhs for n in grammar.rules_of[s])),)
        for s in grammar.nonterminals[1:]
    }
    assert languages(grammar, tracks_of(grammar)) == languages(grammar, plain)


def test_text_has_round_tokens_and_reads_a_loops_way_back_from_the_right():
    assert diagram_view(read("L -> L x y T | T\nT -> a")).blocks[0].text.split(
        "\n"
    ) == [
        "    ┌───┐",
        "├─┬─┤ T ├─────────┬─┤",
        "  │ └───┘         │",
        "  │   ╭───╮ ╭───╮ │",
        "  ╰─<─┤ y ├─┤ x ├─╯",
        "      ╰───╯ ╰───╯",
    ]


def test_wide_characters_fit_their_box():
    top, middle, _ = diagram_view(read('S -> "漢字"')).blocks[0].text.split("\n")
    assert wcswidth(middle) == wcswidth(top) + 2


def test_svg_is_one_well_formed_file_with_the_names_as_text():
    grammar = read("S -> a b c T\nT -> d")
    names = {"a": "<script>", "b": '"', "c": "]]>&", "T": "</text>"}
    symbols = (replace(s, name=names.get(s.name, s.name)) for s in grammar.symbols)
    svg = render_view(diagram_view(replace(grammar, symbols=tuple(symbols))), "svg")
    texts = ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")
    assert [t.text for t in texts] == ["S", *names.values(), "</text>", "d"]


def test_deep_ebnf_is_drawn_in_pieces():
    grammar = read("A = " + '["a" ' * 45 + "]" * 45 + ".")
    view = diagram_view(grammar)
    assert len(view.blocks) > 1
    assert sum(block.text.count("a") for block in view.blocks) >= 45
