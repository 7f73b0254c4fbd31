"""Random lexers: the order of patterns, states, and rules that move the lexer."""

import re
from random import Random

import pytest

from pyacc.ply._engine import compiled
from tests.support.ply_programs import OURS, TOKENS, Recorder, at_line, holder, real_ply
from tests.support.tools import examples

LISTED = r"""
    a b ab abc a+ a|ab (a|b)+c? [ab]c* \+ \+\+ \+= = == \d+ \d+\.\d* \w+ [^a\n]
    ".*?" a(?=b) a(?!b) (?<=a)b \bab\b ^a c$ (?P<x>a)(?P=x) (?P<x>b)c? (c)(b)? (?i:A)b
    \n+ \s . é+ [é-ü] \#.* a{2,3} b*c (?:ab)*?c a?b?c (a)?(?(2)b|c) (b)\2 K \€
    -?\d+ a*ab a*b*c [ab]*b (ab|a)(bc|c)? [^b]+b \w*\. a+b+a (?s:.)b (?a:\w)+ é?a (a|)b
"""
PATTERNS = [*LISTED.split(), "a b", r"a\ b"]
ALPHABET = 'aaabbbcc++= \n\n12."#éABk\u212a€'
STATES = [("in", "inclusive"), ("ex", "exclusive")]
MOST_EVENTS = 200


class EndlessError(Exception):
    pass


def random_rules(random, events):
    def act(t):
        lexer = t.lexer
        match = getattr(lexer, "lexmatch", None)
        seen = match and (match.span(), match.lastgroup, match.groups())
        events.append((sorted(vars(t)), str(t), lexer.lexpos, lexer.lexstate, seen))
        if len(events) > MOST_EVENTS:
            raise EndlessError
        if t.type == "error" and random.random() < 0.9:
            lexer.skip(random.randint(1, 2))
        match random.randint(0, 24):
            case 0 | 1:
                lexer.begin(random.choice(["INITIAL", "in", "ex"]))
            case 2:
                lexer.push_state(random.choice(["in", "ex"]))
            case 3 if lexer.lexstatestack:
                lexer.pop_state()
            case 4:
                lexer.lexpos = max(0, lexer.lexpos + random.randint(-2, 2))
            case 5:
                lexer.lineno += 1
            case 6:
                t.type = random.choice([*TOKENS, "+", "UNKNOWN"])
            case 7:
                lexer.input("ab c")
        return t if t.type != "eof" and random.random() < 0.7 else None

    def function(pattern):
        def rule(t):
            return act(t)

        rule.__doc__ = pattern
        return at_line(rule, random.randint(1, 20))

    names = {}
    for state in ["", "in_", "ex_", "ANY_", "in_ex_", "INITIAL_ex_"]:
        for _ in range(random.randint(len(state) < 4, 4)):
            pattern, kind = random.choice(PATTERNS), random.choice(
                [*TOKENS, "ignore_A"]
            )
            is_string = random.random() < 0.5
            names[f"t_{state}{kind}"] = pattern if is_string else function(pattern)
        for kind, chance in (("error", 0.6), ("eof", 0.1)):
            if random.random() < chance:
                names[f"t_{state}{kind}"] = function(None)
        if random.random() < 0.4:
            names[f"t_{state}ignore"] = random.choice([" ", " \n", "a€"])
    literals = random.choice(["", "+=", ["+", "c", "é"]])
    return holder(tokens=TOKENS, states=STATES, literals=literals, **names)


def run(ply, seed):
    random, events, log = Random(seed), [], Recorder()
    flags = random.choice([re.X, re.X, 0, re.I, re.X | re.M | re.S, re.I | re.A])
    try:
        lexer = ply.lex.lex(random_rules(random, events), reflags=flags, errorlog=log)
    except (SyntaxError, RecursionError, re.error):
        return None
    found = [log.lines, lexer.lexstateretext]
    for _ in range(6):
        lexer.input("".join(random.choices(ALPHABET, k=random.randint(0, 30))))
        try:
            for token in lexer:
                events.append((sorted(vars(token)), str(token), lexer.lexpos))
                if random.random() < 0.02:
                    events.append(str(lexer.clone().token()))
        except ply.lex.LexError as error:
            events.append((str(error), error.text))
        except EndlessError:
            pass
        found.append((events[:], lexer.lexpos, lexer.lineno, lexer.current_state()))
        events.clear()
    return found


@pytest.mark.parametrize("patience", [0, 50])
def test_tokens_are_plys(monkeypatch, patience):
    if compiled:
        monkeypatch.setattr(compiled, "MATCHES_BEFORE_NARROWING", patience)
    built = 0
    for seed in range(patience, patience + examples(60)):
        expected = run(real_ply(), seed)
        assert run(OURS, seed) == expected, seed
        built += expected is not None
    assert built > examples(60) // 3
