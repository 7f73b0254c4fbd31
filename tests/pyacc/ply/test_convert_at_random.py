"""A conversion that does not warn changes nothing, and a warning's input shows a change."""

import ast
import re
from random import Random

import pytest

from lexyacc._text.diagnostics import SpecError
from tests.support.ply_conversion import converted, on_ply
from tests.support.ply_programs import TOKENS, build, random_grammar, real_ply
from tests.support.tools import examples

ATOMS = ["a", "b", "c", "[ab]", "[^a]", ".", r"\w", r"\*", "/", '"', r"\n", "é", r"\ "]
LOOPS = ["*", "+", "?", "*?", "+?", "??", "{2}", "{1,2}?"]
ENDINGS = ["(?=b)", "(?!a)", "(?![bc])", "(?=ab|c)", r"\Z"]
ALPHABET = 'aaabbbcA*/"\né '


def random_pattern(random, depth=2):
    parts = []
    for _ in range(random.randint(1, 3)):
        part = random.choice(ATOMS)
        if depth and random.random() < 0.25:
            options = (random_pattern(random, depth - 1) for _ in range(2))
            part = f"(?:{'|'.join(options)})"
        elif random.random() < 0.05:
            part = f"(?:(?!{random.choice(['a', 'ab'])}){part})"
        parts.append(part + random.choice(LOOPS) * (random.random() < 0.4))
    return "".join(parts)


def random_lexer(random):
    lines = ["import re", "from ply import lex", f"tokens = {TOKENS}"]
    lines += [f"t_ignore = {random.choice(['', ' ', ' c'])!r}", "literals = '*é'"]
    for name in random.sample(TOKENS, random.randint(1, 3)):
        pattern = random_pattern(random) + random.choice(ATOMS)
        pattern += random.choice(ENDINGS) * (random.random() < 0.2)
        if random.random() < 0.5:
            lines.append(f"t_{name} = {pattern!r}")
        else:
            lines.append(f"def t_{name}(t):\n    {pattern!r}\n    return t")
    lines.append("def t_error(t):\n    t.lexer.skip(1)")
    flags = random.choice(["re.X", "re.X", "re.I", "re.S | re.M"])
    return "\n".join([*lines, f"lexer = lex.lex(reflags={flags})\n"])


def test_scanners(tmp_path, monkeypatch):
    silent = warned = 0
    for seed in range(examples(16)):
        random = Random(seed)
        text = random_lexer(random)
        try:
            result = converted(tmp_path, old=text)
        except SpecError as error:
            assert "the lexer cannot be converted" in str(error), seed
            continue
        assert not result.said("error"), seed
        old, new = on_ply(text, monkeypatch, tmp_path).lexer, result.load()

        def both(source, old=old, new=new):
            old.input(source)
            return [(t.type, t.value, t.lexpos) for t in old], [
                (t.type, t.value, t.start) for t in new.Lexer(source)
            ]

        for warning in result.said("warning"):
            shown = re.search("reads (.*) otherwise", warning.message)[1]
            theirs, ours = both(ast.literal_eval(shown))
            assert theirs != ours, seed
            warned += 1
        for _ in range(0 if result.diagnostics else 200):
            source = "".join(random.choices(ALPHABET, k=random.randint(1, 8)))
            theirs, ours = both(source)
            assert theirs == ours, (seed, source)
        silent += not result.diagnostics
    assert min(silent, warned) > examples(16) // 8


BODIES = [
    "p[0] = ({n}, *p[1:])",
    "if len(p) > 2:\n        p[0] = [{n}, p[2], p[1]]",
    "p[0] = p[len(p) - 1] if len(p) != 3 else {n}",
    "if len(p) == 1: return\n    elif len(p) == 2 or not p[2]: p[0] = p[1]\n    else: p[0] = {n}",
    "x = [each for each in p]\n    x.append({n})\n    x.reverse()\n    p[0] = x, p.slice[-1].type",
    "match len(p):\n        case 1 | 2: p[0] = {n}\n        case 3:\n            p[0] = p[2]",
    "pass",
]


def random_parser(random):
    docstrings, precedence = random_grammar(random, errors=False)
    lines = [f"tokens = {TOKENS}", f"precedence = {precedence}", "start = 's'", "x = 0"]
    for n, docstring in enumerate(docstrings):
        body = random.choice(BODIES).format(n=n)
        lines.append(f'def p_{n}(p):\n    """{docstring}"""\n    {body}')
    return "\n".join([*lines, "def p_error(p):\n    raise ValueError\n"])


class Token:
    def __init__(self, value, kind):
        self.type, self.value = kind, value


def outcome(parse, kinds):
    try:
        return parse(Token(*pair) for pair in enumerate(kinds))
    except ValueError:
        return "refused"


def test_parsers(tmp_path, monkeypatch):
    accepted = 0
    for seed in range(examples(12)):
        random = Random(seed)
        text = random_parser(random)
        try:
            old = build(real_ply(), on_ply(text, monkeypatch, tmp_path))
        except (real_ply().yacc.YaccError, TypeError):
            continue
        result = converted(tmp_path, old=text)
        if errors := result.said("error"):
            assert all("reduce forever" in error.message for error in errors), seed
        if result.diagnostics:
            continue
        new = result.load()

        def old_parse(tokens, old=old):
            return old.parse(lexer=old, tokenfunc=lambda: next(tokens, None))

        for _ in range(200):
            kinds = random.choices([*TOKENS[:3], "+"], k=random.randint(0, 5))
            expected = outcome(old_parse, kinds)
            assert outcome(new.parse, kinds) == expected, (seed, kinds)
            accepted += expected != "refused"
    assert accepted > examples(12)


@pytest.mark.parametrize(
    ("pattern", "spelled"),
    [
        (r'".*?"', r'\"[^\n"]*\"'),
        (r"/\*(.|\n)*?\*/", r'"/*"([^*]|"*"+[^*/])*"*"+"/"'),
        (r"'(\\.|[^\\])*?'", r'''"'"(\\.|[^'\\])*"'"'''),
        (r"\w+(?=\s*\()", r'\w+/\s*"("'),
        (r"(?i:if) | [a\ ]{2}", "(?i:if)|[a ]{2}"),
        (r"<((?!>)\w)*>", r'"<"[\w]*">"'),
    ],
)
def test_a_pattern_reads_as_a_person_would_write_it(tmp_path, pattern, spelled):
    result = converted(tmp_path, old=f"tokens = ['A']\nt_A = {pattern!r}\n")
    assert result.files["new.l"].split("\n")[2].rpartition("  {")[0].strip() == spelled
    assert not result.diagnostics
