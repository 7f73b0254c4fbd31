"""What flex does not have; test_against_flex.py covers the rest."""

import re
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Source
from pylex._spec import charsets, unicode
from pylex._spec.model import MAX_CODE_POINT, Chars, Choice, Sequence
from pylex._spec.pattern import parse_pattern
from tests.support.lexspecs import machine_of, rules_matching, spec_of

EVERY_CHARACTER = "".join(map(chr, range(MAX_CODE_POINT + 1)))

small_sets = st.frozensets(
    st.sampled_from([*range(128), 0xE9, 0x2028, 0x1F600]), max_size=9
)


def as_ranges(points):
    return charsets.from_ranges((point, point) for point in points)


def chars_of(pattern):
    return spec_of(f"%%\n{pattern} ;\n").rules[0].pattern.ranges


@pytest.mark.parametrize(
    ("pattern", "matching", "others"),
    [
        (r"\u{20AC}\u20ac\U0001F600\x{41}", ["€€😀A"], ["u"]),
        (r"\N{GREEK SMALL LETTER ALPHA}", ["α"], ["a"]),
        (r"[\u{430}-\u{44F}]+", ["да"], ["Да"]),
        (r"\p{Lu}\p{Ll}+", ["Жук", "Ab"], ["жук", "A1"]),
        (r"\P{L}\p{^L}", ["1!"], ["1я"]),
        (r"\p{decimal number}\p{gc=Sc}", ["٣€"], ["½€"]),
        (r"[\p{XID_Start}_]\p{XID_Continue}*", ["_1", "変数", "a·b"], ["1a", "a-"]),
        (r"\p{L}{-}[a-z]{+}\d", ["A", "я", "7"], ["a"]),
        (r"[^\W\d]", ["_", "é"], ["1", "-"]),
        (r"[\w-.]", ["-", ".", "a"], [","]),
        (r'"\d"', ["d"], ["1"]),
        ("(?i:привет)", ["ПрИвЕт"], ["прuвет"]),
        ("(?i:σ)", ["σ", "ς", "Σ"], ["s"]),
        ("(?i:ßǆ)", ["ẞǅ", "ßǄ"], ["ssǆ"]),
        ("(?i:[а-я])", ["Я"], ["Ё"]),
        ("(?i:[^ж])", ["з"], ["ж", "Ж"]),
        (r"(?i:\p{Lu})", ["a", "я"], ["1"]),
        ("(?i:ski)", ["SKI"], ["ſki", "s\u212ai", "skİ"]),
        (".", ["😀", "\0", "\r", "\U0010ffff"], ["\n"]),
        ("[[:alpha:]]", ["a"], ["é"]),
        ("ab{0}c{0,}", ["a", "acc"], ["ab"]),
        ("(a+)?b{2}?c", ["c", "abbc"], ["bc"]),
        (r"a\1", ["a\x01"], ["aa"]),
    ],
)
def test_pattern(pattern, matching, others):
    dfa = machine_of(f"%%\n{pattern} ;\n").dfa
    assert [text for text in matching + others if rules_matching(dfa, text)] == matching


@pytest.mark.parametrize("letter", "dswDSW")
def test_shorthands_are_those_of_re(letter):
    runs = re.finditer(rf"\{letter}+", EVERY_CHARACTER)
    assert chars_of(f"\\{letter}") == tuple((r.start(), r.end() - 1) for r in runs)


def test_categories_cover_the_planes_that_are_not_searched():
    categories = list(map(unicodedata.category, EVERY_CHARACTER))
    total = 0
    for name in set(categories):
        for low, high in unicode.named_property(name):
            assert set(categories[low : high + 1]) == {name}
            total += high + 1 - low
    assert total == len(categories)


def test_every_property_has_members():
    assert all(map(unicode.named_property, unicode.PROPERTY_NAMES))


def test_case_folding_joins_every_letter_to_its_other_case():
    for letter in EVERY_CHARACTER[0x80:]:
        other = letter.swapcase()
        if other != letter and len(other) == 1 and not other.isascii():
            folded = unicode.in_any_case(charsets.from_text(letter))
            assert charsets.contains(folded, ord(other)), letter


@settings(derandomize=True, deadline=None)
@given(small_sets, small_sets)
def test_set_operations(first, second):
    a, b = as_ranges(first), as_ranges(second)
    assert charsets.union([a, b]) == as_ranges(first | second)
    assert charsets.difference(a, b) == as_ranges(first - second)
    assert charsets.intersection(a, b) == as_ranges(first & second)


@settings(derandomize=True, deadline=None)
@given(small_sets)
def test_a_spelled_set_reads_back(points):
    for chars in as_ranges(points), charsets.complement(as_ranges(points)):
        if chars and chars != charsets.from_text("%"):
            assert chars_of(charsets.spell(chars)) == chars


def test_a_pattern_on_its_own_is_read_as_in_books():
    rule = parse_pattern(Source.from_text("a | ε |", "-r"), Log())
    assert rule.pattern == Choice((Chars(((97, 97),)), Sequence(()), Sequence(())))


def test_a_definition_that_ends_in_an_escaped_dollar_is_a_group():
    dfa = machine_of("L [a-z]|\\$\n%%\n{L}+ ;\n").dfa
    assert rules_matching(dfa, "a$b") == (0,)
