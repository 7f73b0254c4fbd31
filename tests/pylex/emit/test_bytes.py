"""%option bytes."""

import io
import os
import random
import re
import subprocess
import sys

import pytest

import pylex
from tests.support.parsers import load
from tests.support.random_scanners import random_pattern, random_text
from tests.support.scanners import pairs, scanner, types
from tests.support.tools import examples

FRAMES = r"""%option bytes
%%
\x02[\x00-\xff]  { yylval = b"".join(input() for _ in range(yytext[1])); return FRAME }
[0-9]+           { yylval = int(yytext); return NUM }
[+]              return yytext
[,;]             return yytext[0]
\r\n             return EOL
(?s:.)           yyerror(f"stray {yytext!r}")
"""


class Pieces:
    def __init__(self, data, size):
        self._file, self._size = io.BytesIO(data), size

    def read(self, limit):
        return self._file.read(self._size())


def test_every_kind_of_source_gives_the_same_tokens(tmp_path):
    module, data = scanner(FRAMES), b"\x02\x03\xff\r\n12+,\r\n"
    (path := tmp_path / "in").write_bytes(data)
    wanted = [("FRAME", b"\xff\r\n"), ("NUM", 12), ("+", b"+"), (",", b",")]
    with path.open("rb") as file:
        for source in (
            *(data, bytearray(data), memoryview(data), io.BytesIO(data)),
            *(Pieces(data, lambda: 1), path, file),
        ):
            assert pairs(module, source) == [*wanted, ("EOL", b"\r\n")]


@pytest.mark.parametrize("source", ["12", io.StringIO("12"), 12])
def test_text_is_refused(source):
    with pytest.raises(TypeError, match="must be bytes"):
        types(scanner(FRAMES), source)


def test_bytes_scan_as_the_characters_with_their_numbers_do():
    def described(module, source, out):
        tokens = module.Lexer(source, yyout=out)
        found = [(t.type, t.text, t.start, t.end_line, t.end_column) for t in tokens]
        return found, out.getvalue()

    rng = random.Random(1)
    for _ in range(examples(8)):
        rules = "".join(f"{random_pattern(rng)} return T{n}\n" for n in range(4))
        spec = "%%\n" + re.sub("b(?!-)", r"\\xfe", rules)
        plain, binary = scanner(spec), scanner("%option bytes\n" + spec)
        for _ in range(5):
            text = random_text(rng).replace("b", "þ") * 20
            tokens, out = described(plain, text, io.StringIO(newline=""))
            tokens = [(a, b.encode("latin-1"), *rest) for a, b, *rest in tokens]
            data = text.encode("latin-1")
            for source in data, Pieces(data, lambda: rng.randint(1, 9)):
                found = described(binary, source, io.BytesIO())
                assert found == (tokens, out.encode("latin-1")), spec


@pytest.mark.parametrize(
    ("pattern", "matches", "others"),
    [
        ("é+", ["éé".encode()], [b"\xe9", b"\xc3\xa9\xa9"]),
        (r'"\u{20AC}\xe9\351"', [b"\xe2\x82\xac\xe9\xe9"], []),
        (r"\w\d\s", [b"a1 "], [b"\xe91 ", b"a\xb2 ", b"a1\x85", b"a1\x1c"]),
        (r"\W[^a].", [b"\xe9\xff\x00"], [b"a\xff\x00"]),
        (r"(?i:k\xe9)", [b"K\xe9"], [b"k\xc9"]),
        (r"\xef\xbb\xbf", [b"\xef\xbb\xbf"], []),
    ],
)
def test_patterns(pattern, matches, others):
    module = scanner(f"%option bytes\n%%\n{pattern} return A\n(?s:.) return B")
    assert all(types(module, data) == ["A"] for data in matches)
    assert not any(types(module, data) == ["A"] for data in others)


@pytest.mark.parametrize(
    ("pattern", "column", "words"),
    [
        ("[aé]", 3, "is 2 bytes in UTF-8"),
        (r"[a-\u{100}]", 4, "is 2 bytes in UTF-8"),
        (r"a\p{L}", 2, "no meaning under %option bytes"),
        (r"\x{100}", 1, "past the last byte"),
        (r"\777", 1, "past the last byte"),
        (r"\ud800", 1, "surrogate"),
    ],
)
def test_what_is_no_byte_is_refused(pattern, column, words):
    (found,) = pylex.check(f"%option bytes\n%%\n{pattern} ;").diagnostics
    assert (found.line, found.column) == (3, column) and words in found.message


def test_a_rule_for_every_byte_leaves_no_gap():
    assert not pylex.check("%option bytes\n%%\n[\\0-\\xff] return B").diagnostics


def test_the_names_of_lex_give_and_take_bytes():
    module = scanner(r"""
        %option bytes
        %%
        a       yymore()
        bc      { yyless(yyleng - 1); return B }
        u       { unput(b"\xff"); unput(0xfe) }
        \xfe\xff  { yytext = yytext[::-1]; ECHO; output(b"!") }
        i       yypush_buffer_state(b"c")
        c       return yytext.upper(), 1
        #       {
                  while input() != EOF: pass
                }
        """)
    out = io.BytesIO()
    assert pairs(module, b"abcui?#rest", yyout=out) == [("B", b"ab"), *[("C", 1)] * 2]
    assert out.getvalue() == b"\xff\xfe!?"


def test_a_message_is_taken_before_the_next_is_sent():
    reader, writer = os.pipe()
    with open(reader, "rb") as source, open(writer, "wb", buffering=0) as sink:
        lexer = scanner(FRAMES).Lexer(source)
        for body in b"ab", b"cd":
            sink.write(b"\x02\x02" + body)
            assert next(lexer).value == body


def test_a_parser_of_bytes(tmp_path):
    parser = load(
        "%token FRAME NUM EOL\n%%\ns: NUM '+' FRAME { $$ = $1, $3 } ;", FRAMES
    )
    (path := tmp_path / "in").write_bytes(data := b"1+\x02\x01\xff")
    for source in data, bytearray(data), io.BytesIO(data), path:
        assert parser.parse(source) == (1, b"\xff")
    with pytest.raises(parser.ParseError) as caught:
        parser.parse(b"1++")
    assert caught.value.describe().endswith("1 | 1++\n      |   ^")


def test_a_filter_copies_every_byte_in_order_with_print(tmp_path):
    spec = "%option bytes\n%%\nx print('y', end='')"
    (path := tmp_path / "filter.py").write_text(pylex.generate(spec), "utf-8")
    data = b"\xff\xfe\r\n" + bytes(range(256)) * 2
    run = subprocess.run([sys.executable, path], input=data, capture_output=True)
    assert (run.stdout, run.stderr) == (data.replace(b"x", b"y"), b"")
