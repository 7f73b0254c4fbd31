"""Random grammars that use Bison's classic names, as C and as Python.

Beside what bison_parsers.py notes, each tells its locations, yynerrs and destructors.
"""

from dataclasses import dataclass, replace

import pyacc
from tests.oracles.bison import LR_TYPES
from tests.oracles.bison_parsers import MAX_EVENTS, Action, Subject, random_subject

_C = """\
%locations
%code { int next_token(int *); void act(int, int, int); void report(void);
  static int yylex(void) {
    int kind = next_token(&yylval);
    yylloc.first_column = 2 * yylval; yylloc.last_column = 2 * yylval + 1;
    return kind; }
  static void yyerror(const char *message) { report(); } }
%initial-action { yynerrs = 0; @$.first_column = @$.last_column = 1; }
%destructor { act(-1, $$, @$.last_column); } <>
"""
_PYTHON = """\
%{
def act(n, value, more):
    events.append(f"a{n}={value},{more}")
    assert len(events) < 50 * MAX_EVENTS, "recovery does not end"

def yylex():
    global yylval
    if not word:
        return None
    yylval, letter = word.pop(0)
    events.append(f"r{letter}")
    yylloc.first_column, yylloc.last_column = 2 * yylval, 2 * yylval + 1
    return letter != "$" and letter

def yyerror(message):
    events.append("error")
%}
%destructor { act(-1, $$, @$.last_column) } <>
""".replace("MAX_EVENTS", str(MAX_EVENTS))
_BISONS_DEFAULT = """\
%{
def YYLLOC_DEFAULT(current, rhs, n):
    current.first_column = YYRHSLOC(rhs, 1).first_column if n else rhs[0].last_column
    current.last_column = rhs[n].last_column
%}
"""


@dataclass(frozen=True)
class Classic:
    plain: Subject
    lac: bool
    destroys: bool
    own_default: bool  # Bison's YYLLOC_DEFAULT, written in Python
    extras: dict  # by an action's number, a statement to run first: C's and Python's

    @property
    def shows_starts(self):
        """Otherwise a rule that starts empty begins elsewhere, as is meant."""
        bodies = self.plain.bodies
        has_empty = any(len(b) == 1 or Action in map(type, b[:-1]) for b in bodies)
        return self.own_default or not has_empty

    def code(self, action, in_c):
        if not isinstance(action, Action):
            return action
        start = "@$.first_column" if self.shows_starts else "0"
        steps = [
            self.extras.get(action.number, ("", ""))[not in_c],
            f"act(yynerrs, {start}, @$.last_column)",
        ]
        own = action.code(in_c).replace("yyextra(", "events.append(")[1:]
        return "{" + "".join(f"\n {s};" for s in steps if s) + own

    def text(self, in_c):
        bodies = [[self.code(s, in_c) for s in body] for body in self.plain.bodies]
        rules = zip(self.plain.grammar.rules, bodies, strict=True)
        grammar = replace(
            self.plain.grammar, rules=[replace(r, rhs=b[:-1]) for r, b in rules]
        )
        head = _C if in_c else _PYTHON + _BISONS_DEFAULT * self.own_default
        head = head if self.destroys else head.replace("%destructor", "//")
        head += f"%define lr.type {LR_TYPES[self.plain.method]}\n"
        head += "%define parse.lac full\n" * self.lac
        return head + grammar.text(lambda n, _: bodies[n - 1][-1])

    def load(self):
        if self.plain.load():
            return pyacc.load(self.text(in_c=False), on_warning=lambda warning: None)


def random_classic(rng):
    plain = random_subject(rng)
    extras = {}
    for body in plain.bodies:
        for at, action in enumerate(body):
            if isinstance(action, Action) and rng.random() < 0.15:
                extras[action.number] = _extra(rng, plain, action, at < len(body) - 1)
    return Classic(plain, *(rng.random() < 0.5 for _ in range(3)), extras)


def _extra(rng, plain, action, is_midrule):
    old, new = (repr(rng.choice(plain.grammar.terminals)) for _ in range(2))
    change = f"yychar = {new}; yylval = 900"
    choices = [
        (
            f"if (yychar == {old} && yylval < 900) {{ {change}; }}",
            f"if yychar == {old} and yylval < 900: {change}",
        ),
        ("yynerrs += 10",) * 2,
    ]
    if is_midrule and action.positions:
        choices.append((f"${action.positions[0]} += 100",) * 2)
    return rng.choice(choices)


def classic_events(module, word):
    module.events, module.word = [], [*enumerate(f"{word}$", 1)]
    module.yylloc.first_column = module.yylloc.last_column = 1
    ending = "failed" if module.yyparse() else "accepted"
    return [*module.events, ending]
