"""Fuzzes the compiled engine against the Python driver, which is the reference."""

import copy
import io
import pickle
import random
import sys
from dataclasses import replace

import pytest

import pyacc
from tests.oracles.bison_parsers import random_subject
from tests.support.engines import on_both, outcome, parser_text, scanner_text, seen
from tests.support.grammars import quoted, random_grammar
from tests.support.random_scanners import new_extra, random_scanner
from tests.support.scanners import Trickle
from tests.support.tools import examples

# Tokens of each kind: by recipe, by a call, after yymore(), and with a value that is no atom.
LETTERS = r"""%%
[ \n]+  ;
a       return 'a'
b       { yylval = yylineno; return 'b' }
"#"     yymore()
"#"?c   { yylval = [yytext]; return 'c' }
"?"     yyerror("stray")
"!"     raise KeyError(yytext)
.       return yytext
"""


class Logged(Trickle):
    def __init__(self, text, size, events):
        super().__init__(text, lambda: size)
        self.events = events

    def read(self, limit):
        self.events.append("read")
        return super().read(limit)


def scan(module, text, size):
    events, out = [], io.StringIO()
    source = Logged(text, size, events) if size else text
    lexer = module.Lexer(source, extra=new_extra(), yyout=out)
    for token in lexer:
        events.append((seen(token), out.getvalue(), lexer.condition, lexer._yylineno))
    return events, out.getvalue()


@pytest.mark.parametrize("seed", range(examples(12)))
def test_scanners(seed):
    case = random_scanner(seed + 2_000_000)
    compiled, python = on_both(scanner_text(case.python))
    # These are long enough to share strings, and of each width of character.
    long_texts = ["".join(case.texts)[:400] * 2 + last for last in "aж\U0001f600"]
    runs = [(text, size) for text in case.texts for size in (0, 3)]
    for run in *runs, (long_texts[seed % 3], 0):
        assert scan(compiled, *run) == scan(python, *run), (case.python, run)


def spread(rng, word):
    gaps = [*[""] * 20, *[" ", "\n"] * 8, "?", "#", "z"]
    text = "".join(rng.choice(gaps) + letter for letter in word)
    return text + rng.choice([*[""] * 20, "\n", "!"])


def parse(module, way, text):
    events = []

    def on_error(error):
        events.append((seen(error), error.describe()))
        assert len(events) < 5000

    options = {"extra": lambda event: events.append(seen(event)), "on_error": on_error}

    def pushed():
        parser = module.PushParser(**options)
        for token in module.Lexer(text, on_error=on_error):
            events.append(parser.expected())
            parser.feed(token)
        return parser.finish()

    def pairs():
        for position, letter in enumerate(text.replace(" ", "")):
            events.append("read")
            yield letter, position

    if way == "pushed":
        return outcome(pushed), events
    source = {
        "text": lambda: text,
        "stream": lambda: Logged(text, 4, events),
        "lexer": lambda: module.Lexer(text, on_error=on_error),
        "pairs": pairs,
    }[way]()
    return outcome(module.parse, source, **options), events


def assert_agree(rng, grammar, text, **options):
    try:
        compiled, python = on_both(parser_text(text, LETTERS, **options))
    except pyacc.SpecError:
        return 0  # it could reduce for ever, or cannot have this option
    for word in grammar.inputs(rng, 8):
        source = spread(rng, word)
        for way in "text", "stream", "lexer", "pairs", "pushed":
            found = parse(compiled, way, source)
            assert found == parse(python, way, source), (text, options, way, source)
    return 1


@pytest.mark.parametrize("options", [{}, {"repair": True}, {"method": "glr"}], ids=str)
def test_actions_and_recovery(options):
    tried = 0
    for seed in range(examples(3 if options else 10)):
        rng = random.Random(f"{options} {seed}")
        subject = random_subject(rng, controls=not options)
        text = subject.text(in_c=False).replace(" * $", " * len(str($")
        for position in range(1, 10):
            text = text.replace(f"str(${position}", f"str(${position}))")
        text = text.replace("yyextra(f", "yyextra(@$); yyextra(f", seed % 2 * 3)
        if options.get("method"):
            text = text.partition("\n")[2]
        tried += assert_agree(rng, subject.grammar, text, **options)
    assert tried


def with_ebnf(rng, grammar):
    def varied(symbol):
        mark = rng.choice([*[""] * 5, "?", "*", "+"])
        return symbol if symbol == "error" or not mark else quoted(symbol) + mark

    rules = [replace(rule, rhs=(*map(varied, rule.rhs),)) for rule in grammar.rules]
    return replace(grammar, rules=tuple(rules)).text()


@pytest.mark.parametrize("options", [{}, {"repair": True}], ids=str)
def test_trees(options):
    tried = 0
    for seed in range(examples(2 if options else 8)):
        rng = random.Random(f"tree {options} {seed}")
        grammar = random_grammar(rng, errors=not options, size=rng.randint(2, 4))
        text = with_ebnf(rng, grammar)
        tried += assert_agree(rng, grammar, text, tree=True, **options)
    assert tried


def test_a_folded_tree_is_an_ordinary_one():
    text = parser_text(
        "%%\ns: (x | 'b')* ;\nx: 'a' y 'c' ;\ny: %empty | x ;", LETTERS, tree=True
    )
    compiled, python = on_both(text)
    wanted = seen(python.parse("aacc b ac"))
    assert seen(copy.deepcopy(compiled.parse("aacc b ac"))) == wanted
    assert seen(copy.copy(compiled.parse("aacc b ac"))) == wanted
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(sys.modules, "generated", compiled)
        pickled = pickle.dumps(compiled.parse("aacc b ac"))
        assert seen(pickle.loads(pickled)) == wanted
    tree = compiled.parse("aacc b ac")
    assert tree.children is tree.children
    assert next(tree.tokens()) is next(tree.tokens())
    tree.children[0].children = []
    assert [token.text for token in tree.tokens()] == ["b", "a", "c"]


def test_tokens_that_are_kept_are_never_used_again():
    compiled, python = on_both(scanner_text("%%\n[a-z]+ return WORD\n. ;"))
    text = " ".join("abcdefghij")
    kept = [
        [t for n, t in enumerate(m.Lexer(text)) if n % 3 == 0]
        for m in (compiled, python)
    ]
    assert seen(kept[0]) == seen(kept[1]) and len(kept[0]) == 4
