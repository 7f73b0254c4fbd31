"""Random grammars, with conflicts and errors: the tables, and all that a parse shows."""

from random import Random

import pytest

from tests.support.ply_programs import (
    OURS,
    TOKENS,
    Recorder,
    build,
    grammar_module,
    random_grammar,
    real_ply,
)
from tests.support.tools import examples

MOST_EVENTS = 150  # such grammars can reduce for ever


class EndlessError(Exception):
    pass


def both(compute):
    """None where PLY itself fails, as it does on a state with only a nonassoc's error."""
    try:
        expected = compute(real_ply())
    except TypeError:
        return None
    assert compute(OURS) == expected
    return expected


def tables(ply, module, **options):
    log = Recorder()
    try:
        parser = build(ply, module, errorlog=log, **options)
    except ply.yacc.YaccError as error:
        return type(error).__name__, log.lines
    rules = [(r.str, r.name, r.len, r.func, r.line) for r in parser.productions[1:]]
    lines = [line for line in log.lines if not is_ours_alone(line[1])]
    return parser.action, parser.goto, parser.defaulted_states, rules, sorted(lines)


def is_ours_alone(text):
    """Examples; and PLY misses some rules that are never reduced."""
    return "\n" in text or "parser.out" in text or "never reduced" in text


def test_tables_are_plys():
    compared = 0
    for seed in range(examples(150)):
        random = Random(seed)
        docstrings, precedence = random_grammar(random)
        module = grammar_module(docstrings, precedence, id, None, random.choice([1, 9]))
        # PLY's SLR takes the first rule for the start, whatever `start` says.
        method = random.choice(["LALR", "SLR"]) if docstrings[0][0] == "s" else "LALR"
        found = both(lambda ply, m=module, k=method: tables(ply, m, method=k))
        compared += bool(found and len(found) > 2)
    assert compared > examples(150) // 2


@pytest.mark.parametrize("seed", [730, 1039, 1456])
def test_a_circle_of_empty_symbols_shares_its_lookaheads(seed):
    module = grammar_module(*random_grammar(Random(seed)), id)
    assert len(both(lambda ply: tables(ply, module))) > 2


def test_conflicts_are_counted_as_ply_counts_them():
    said = []
    for seed in range(examples(3)):
        module = grammar_module(*random_grammar(Random(seed)), id)
        options = {"debug": True, "debuglog": OURS.yacc.NullLogger()}
        said += (both(lambda p, m=module, o=options: tables(p, m, **o)) or [[]])[-1]
    assert any("reduce/reduce conflict in state" in text for _, text in said)


class Program:
    """Its functions misbehave at random, and note all that they can see."""

    def __init__(self, ply, grammar, random):
        self.ply, self.random, self.events = ply, random, []
        handler = (
            (lambda token: self.on_error(token)) if random.random() < 0.9 else None
        )
        self.parser = build(ply, grammar_module(*grammar, self.act, handler))
        if random.random() < 0.1:
            self.parser.disable_defaulted_states()

    def note(self, *event):
        self.events.append(repr(event))
        if len(self.events) > MOST_EVENTS:
            raise EndlessError

    def token(self):
        self.note("read")
        if not self.types:
            return None
        token = self.ply.lex.LexToken()
        self.lexpos += 1
        self.lineno += self.lexpos % 2
        token.type, token.value = self.types.pop(), self.lexpos
        token.lineno, token.lexpos = self.lineno, self.lexpos
        return token

    def act(self, p):
        places = [(p.linespan(n), p.lexspan(n)) for n in range(len(p))]
        self.note(p.slice, p[:], p[1::2], p.stack, places, p.parser.statestack)
        self.note(p.parser.state, p[-1] if p.stack[1:] else None, p.lexer is self)
        p[0] = len(self.events)
        chance = self.random.random()
        if chance < 0.03:
            raise SyntaxError
        if chance < 0.08:
            p.parser.errok()
        elif chance < 0.12:
            p.set_lineno(0, 99)
            p[len(p) - 1] = "changed"

    def on_error(self, token):
        parser = self.parser
        self.note(token, parser.state, parser.statestack, parser.symstack)
        self.note(token and token.lexer is self)
        chance = self.random.random()
        if chance < 0.3:
            parser.errok()
        elif chance < 0.4:
            parser.restart()
        return parser.token() if 0.2 < chance < 0.35 else None

    def run(self, types):
        self.types, self.lineno, self.lexpos, self.events = types[::-1], 1, 0, []
        tracking = self.random.random() < 0.5
        try:
            value = self.parser.parse(lexer=self, tracking=tracking)
        except (EndlessError, LookupError, AttributeError) as error:
            value = type(error).__name__
        return self.events, value


def inputs(random, parser):
    """Mostly tokens that fit, as far as shifts alone can tell."""
    for _ in range(8):
        state, types = 0, []
        for _ in range(random.randint(0, 9)):
            row = parser.action[state]
            fitting = sorted(row.keys() - {"$end", "error"})
            fits = fitting and random.random() < 0.8
            types.append(random.choice(fitting if fits else [*TOKENS, "+"]))
            state = max(row.get(types[-1]) or 0, 0)
        yield types


def test_parses_are_plys(capsys):
    def compute(ply, seed):
        random = Random(seed)
        try:
            program = Program(ply, random_grammar(random), random)
        except ply.yacc.YaccError:
            return []
        runs = [program.run(types) for types in inputs(random, program.parser)]
        return [*runs, (capsys.readouterr().err, None)]

    values = []
    for seed in range(examples(100)):
        values += [v for _, v in both(lambda ply, s=seed: compute(ply, s)) or ()]
    assert sum(isinstance(value, int) for value in values) > examples(100)
