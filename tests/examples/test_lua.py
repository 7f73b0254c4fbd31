"""examples/lua, against Lua's own compiler and interpreter."""

import random
import re
import subprocess
from pathlib import Path

import pytest

import pyacc
from tests.support.tools import ROOT, examples, missing, require

FOLDER = ROOT / "examples" / "lua"
PACKAGES = {"lua-penlight": "pl", "luarocks": "luarocks"}
WORD = re.compile(r"\w+|\s+|--|\.\.\.?|[=~<>]=|::|.")
PIECES = [
    *"+-*/%^#&~|<>=(){}[];:,.'\"\\\n\r$é",
    *[
        "and",
        "break",
        "do",
        "else",
        "elseif",
        "end",
        "for",
        "function",
        "if",
        "in",
        "local",
        "nil",
        "not",
        "repeat",
    ],
    *[
        "return",
        "then",
        "until",
        "while",
        "x",
        "...",
        "..",
        "::",
        "//",
        "--",
        "[[",
        "]]",
        "[=[",
        "]=]",
        "--[[",
        "0x",
        "1e",
        "1",
        ".5",
    ],
    *(
        " <const> ",
        " <close> ",
        " goto a ",
        " ::a:: ",
        " break ",
        "\\z",
        "\\x4",
        "\\256",
    ),
]


@pytest.fixture(scope="module")
def lua(engine):
    grammar = FOLDER / "lua.y"
    warnings = []
    module = pyacc.load(
        grammar.read_text(encoding="utf-8"), str(grammar), on_warning=warnings.append
    )
    assert warnings == []
    module._YYMender.LONGEST_SEARCH = 5_000  # most broken inputs here are past mending
    return module


def installed(package):
    # A package has one copy, and links to it for the other versions of Lua.
    found = Path("/usr/share/lua").glob(f"5.*/{PACKAGES[package]}/**/*.lua")
    paths = sorted({path.resolve() for path in found}) or missing(package)
    return [path.read_bytes().decode("utf-8", "surrogateescape") for path in paths]


def run(program, *arguments, text):
    data = text.encode("utf-8", "surrogateescape")
    command = [require(program), *arguments, "-"]
    return subprocess.run(command, input=data, capture_output=True)


def first_error(lua, text):
    try:
        lua.parse(text)
    except lua.ParseError as error:
        return error
    return None


def assert_agrees_with_luac(lua, text):
    """Gives the verdict."""
    theirs, ours = run("luac5.4", "-p", text=text), first_error(lua, text)
    assert (ours is None) == (theirs.returncode == 0), (ours, theirs.stderr, text)
    return ours is None


@pytest.mark.parametrize("package", PACKAGES)
def test_real_files_are_accepted(lua, package):
    for text in installed(package):
        assert lua.parse(text).kind == "block"


def mutated(text, rng):
    words = WORD.findall(text)
    for _ in range(rng.choice((1, 1, 1, 2, 3))):
        at = rng.randrange(len(words) + 1)
        new = rng.choice(([], [rng.choice(PIECES)], rng.choices(words or " ")))
        words[at : at + rng.choice((0, 1, 1, 2))] = new
    return "".join(words)


def test_mutated_files_get_luacs_verdict(lua):
    rng = random.Random(1)
    texts = [
        text for name in PACKAGES for text in installed(name) if len(text) < 12_000
    ]
    verdicts = {
        assert_agrees_with_luac(lua, mutated(rng.choice(texts), rng))
        for _ in range(examples(200))
    }
    assert verdicts == {True, False}


def test_a_real_file_with_a_keyword_dropped_still_gives_its_tree(lua):
    mended = 0
    for text in installed("lua-penlight")[:12]:
        for token in [t for t in lua.Lexer(text) if t.type == "then"][:1]:
            errors = []
            tree = lua.parse(
                text[: token.start] + text[token.end :], on_error=errors.append
            )
            assert [error.repairs[0] for error in errors] == [[("insert", "then")]]
            assert repr(tree) == repr(lua.parse(text))
            mended += 1
    assert mended > 5


def random_block(rng, depth):
    """Real files have few of the things that luac checks beyond the grammar."""
    simple = ["goto a", "goto b", "::a::", "::b::", "::a::", ";", "break", "f(...)"]
    simple += ["local x", "local x <const> = 1", "local y <close>, x = 1", "x, y = 1"]
    simple += ["function x() end", "function x.y() end", "local function x() end"]
    nested = [
        "do @ end",
        "while x do @ end",
        "repeat @ until x",
        "if x then @ else @ end",
    ]
    nested += ["for x = 1, 2 do @ end", "for y in f do @ end", "function t:m(x) @ end"]
    nested += [
        "local x <const> = function(...) @ end",
        "repeat @ until function() @ end",
    ]
    statements = [
        rng.choice(nested if depth and rng.random() < 0.4 else simple)
        for _ in range(rng.randint(0, 3))
    ]
    text = " ".join(statements) + " return" * (rng.random() < 0.1)
    return re.sub("@", lambda _: random_block(rng, depth - 1), text)


def test_random_scopes_get_luacs_verdict(lua):
    rng = random.Random(2)
    verdicts = {
        assert_agrees_with_luac(lua, random_block(rng, 2)) for _ in range(examples(200))
    }
    assert verdicts == {True, False}


def test_random_tokens_get_luacs_verdict(lua):
    rng = random.Random(3)
    for _ in range(examples(100)):
        for start, pieces, end in [
            ("x=", ["0", "1", "9", "0x", ".", "e", "p", "+", "-", "a"], ""),
            ("x='", [*"\\\\\\zxu{}25a'\n\r ", "\\u{7f", "ffffff"], "'"),
            ("", ["x=", "--", "[", "[", "]", "]", "=", "[[", "]]", "\n", "\r"], ""),
        ]:
            middle = "".join(rng.choices(pieces, k=rng.randint(1, 7)))
            assert_agrees_with_luac(lua, start + middle + end)


@pytest.mark.parametrize("count", [195, 196, 197, 200, 201])
@pytest.mark.parametrize("tail", ["", "for i = 1, 2 do end", "for k in t do end"])
def test_the_limit_on_locals(lua, count, tail):
    assert_agrees_with_luac(lua, "local x " * count + tail)


@pytest.mark.parametrize(
    "literal",
    [
        r"'\a\b\f\n\r\t\v\\\"\'\0\65\0659\x41\xfF'",
        r'"\u{0}\u{7f}\u{80}\u{7ff}\u{800}\u{d800}\u{10ffff}\u{200000}\u{7fffffff}é"',
        "'a\\z \n\t b\\\r\nc\\\n\rd\\\ne'",
        "[[\r\none\n\rtwo\r\r\\n]]",
        "[==[\n\n]]]=]===]=]==]",
        "[=[]]=]",
    ],
)
def test_strings_have_luas_bytes(lua, literal):
    expected = run("lua5.4", text=f"io.write({literal})").stdout
    (string,) = lua.parse(f"return {literal}").parts[0].parts[0]
    assert string.parts == (expected,)


@pytest.mark.parametrize(
    "literal",
    [
        "007",
        "0xA",
        "0xffffffffffffffffff",
        "9223372036854775807",
        "9223372036854775808",
        "3.",
        ".5e1",
        "1E-2",
        "0x.8p1",
        "0xA.8",
        "0x1p99999",
    ],
)
def test_numerals_have_luas_values(lua, literal):
    code = (
        f"x = {literal} io.write((math.type(x) == 'float' and '%a' or '%d'):format(x))"
    )
    shown = run("lua5.4", text=code).stdout.decode()
    expected = int(shown) if shown.lstrip("-").isdigit() else float.fromhex(shown)
    (number,) = lua.parse(f"return {literal}").parts[0].parts[0]
    assert repr(number.parts[0]) == repr(expected)


OPERATORS = [
    "or",
    "and",
    "<",
    ">",
    "<=",
    ">=",
    "~=",
    "==",
    "|",
    "~",
    "&",
    "<<",
    ">>",
    "..",
    "+",
    "-",
    "*",
    "/",
    "//",
    "%",
    "^",
]


def bracketed(node):
    if node.kind == "name":
        return node.parts[0]
    *left, right = map(bracketed, node.parts)
    return f"({' '.join([*left, node.kind, right])})"


def test_operators_bind_as_in_lua(lua):
    """With the tree's brackets written out, luac must give the same instructions."""

    def instructions(expressions):
        body = "".join(f"f({each})\n" for each in expressions)
        listing = run("luac5.4", "-p", "-l", text=f"local a, b, c\n{body}").stdout
        return listing.splitlines()[2:]

    written = [f"a {one} b {two} c" for one in OPERATORS for two in OPERATORS]
    written += [f"{u} a {op} {u} b" for u in ("-", "not", "#", "~") for op in OPERATORS]
    trees = lua.parse("return " + ", ".join(written)).parts[0].parts[0]
    assert len(instructions(written)) > len(written)
    assert instructions(map(bracketed, trees)) == instructions(written)


def test_the_tree(lua):
    text = "#!/usr/bin/lua\nfunction t.a:m(...) return f\n(g){1, k = 2; [3] = nil} end"
    assert repr(lua.parse(text)) == (
        "(block\n"
        "  (assign [(index (index (name t) (string b'a')) (string b'm'))]"
        " [(function [(name self) (...)] (block\n"
        "    (return [(call (call (name f) [(name g)]) [(table (number 1)"
        " (pair (string b'k') (number 2)) (pair (number 3) (nil)))])])))]))"
    )


def test_no_tree_is_too_deep(lua):
    assert repr(lua.parse("return 0" + " + 1" * 20_000)).count("(+") == 20_000


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = 1\ny = [==[ ]]", "2:5: unfinished long string or comment"),
        ("x = 1 --[[", "1:11: unfinished long string or comment"),
        ("x = 'a\\qb'", "1:5: invalid escape sequence '\\q'"),
        ("x = 3x", "1:5: malformed number 3x"),
        ("local x <const> = 1\nx = 2", "2:1: cannot assign to const variable 'x'"),
        ("goto a; local x; ::a:: f()", "1:1: goto a jumps into the scope of local 'x'"),
        ("for i 1", "1:7: a for loop needs '=' or 'in' after its variable"),
    ],
)
def test_messages(lua, text, message):
    assert message in str(first_error(lua, text))
