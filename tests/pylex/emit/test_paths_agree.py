"""The fast path, the table walk and a streamed scan cannot be told apart."""

import io
import random

import pytest

from tests.support.random_scanners import (
    new_extra,
    random_pattern,
    random_scanner,
    random_text,
)
from tests.support.scanners import Trickle, scanner, walking_scanner
from tests.support.tools import examples

FIELDS = [
    "type",
    "value",
    "text",
    "start",
    "end",
    "line",
    "column",
    "end_line",
    "end_column",
]


def describe(token):
    return [getattr(token, field) for field in FIELDS]


def by_tokens(module, source):
    out = io.StringIO()
    tokens = list(module.Lexer(source, extra=new_extra(), yyout=out))
    return [*map(describe, tokens)], out.getvalue()


def by_pairs(module, source):
    """As a parser reads them."""
    out = io.StringIO()
    lexer = module.Lexer(source, extra=new_extra(), yyout=out)
    return [describe(lexer._token(*pair)) for pair in lexer._pairs()], out.getvalue()


def assert_paths_agree(spec, texts, rng):
    fast, walking = scanner(spec), walking_scanner(spec)
    for text in texts:
        wanted = by_tokens(walking, text)
        # Small batches end within tokens, and start again soon.
        fast._YY_FIRST_BATCH = rng.choice([1, 3, 8, 512])
        fast._YY_LARGEST_BATCH = fast._YY_FIRST_BATCH * 4
        fast._YY_PATIENCE = rng.choice([0, 2, 32])
        largest = rng.choice([1, 3, 30])
        for read in by_tokens, by_pairs:
            stream = Trickle(text, lambda most=largest: rng.randint(1, most))
            assert read(fast, text) == wanted, f"{spec}\non {text!r}"
            assert read(fast, stream) == wanted, f"{spec}\non pieces of {text!r}"


@pytest.mark.parametrize("seed", range(examples(50)))
def test_with_any_action(seed):
    case = random_scanner(seed + 1_000_000)
    assert_paths_agree(case.python, case.texts, random.Random(seed))


@pytest.mark.parametrize("seed", range(examples(30)))
def test_with_tangled_patterns(seed):
    rng = random.Random(seed)
    rules = [f"({random_pattern(rng, 4)})+{random_pattern(rng)}" for _ in range(2)]
    spec = "%%\n" + "".join(f"{rule}  return T{n}\n" for n, rule in enumerate(rules))
    assert_paths_agree(spec, [random_text(rng) for _ in range(10)], rng)


@pytest.mark.parametrize("seed", range(examples(30)))
def test_with_rules_that_report_errors(seed):
    rng = random.Random(seed)
    actions = [
        "return T",
        "return 'U', yyleng",
        "return 'V', 1",
        "yyerror(yytext)",
        ";",
    ]
    rules = [
        f"{rng.choice(['', '', '', '^'])}{random_pattern(rng)}  {rng.choice(actions)}\n"
        for _ in range(rng.randint(2, 5))
    ]
    head = rng.choice(["", "%option nodefault\n"])
    handler = "def yyerror(message): yyout.write(f'<{message}>')"
    spec = f"{head}%%\n{''.join(rules)}%%\n{handler}"
    assert_paths_agree(spec, [random_text(rng) for _ in range(10)], rng)


@pytest.mark.parametrize("seed", range(examples(20)))
def test_with_keywords_and_unicode(seed):
    rng = random.Random(seed)
    letters = "abAB1_é\U00010400"
    actions = ["return K", "return yytext", "{ yylval = 1; return K }", ";", "ECHO"]
    rules = [
        rng.choice(['"{}"', "(?i:{})"]).format(
            "".join(rng.choices(letters, k=rng.randint(1, 6)))
        )
        + f"  {rng.choice(actions)}"
        for _ in range(rng.randint(1, 12))
    ]
    rules += rng.sample(
        [
            "[a-zA-Z_][a-zA-Z_0-9]*  return NAME",
            r"\w+  { yylval = len(yytext); return WORD }",
            "[0-9]+  return INT",
            r"[0-9]+\.[0-9]+  { yylval = float(yytext); return REAL }",
            r"'[^'\n]*'  return STRING",
            r"\s+  ;",
            r".  { yyerror('stray') if yytext == '?' else ECHO }",
        ],
        5,
    )
    texts = [random_text(rng, letters + "ab. \n'\U0001f600") for _ in range(10)]
    assert_paths_agree("%%\n" + "\n".join(rules) + "\n", texts, rng)
