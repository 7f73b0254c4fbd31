"""One random grammar as a C parser by Bison and as a Python one, both telling what they do.

Each notes every token read, every action with its value and YYRECOVERING, every error
reported, and how the parse ends.
"""

import subprocess
from dataclasses import dataclass, replace

import pyacc
from tests.oracles.bison import LR_TYPES, run_bison
from tests.support.grammars import RandomGrammar, random_grammar
from tests.support.tools import require

MAX_EVENTS = 2000
_IN_ERROR_RULES = (*[""] * 3, *["yyerrok"] * 2, "yyclearin", "yyerrok; yyclearin")
_ANYWHERE = (*["YYERROR"] * 3, "yyerrok", "yyclearin", "YYABORT", "YYACCEPT")


@dataclass(frozen=True)
class Action:
    number: int
    positions: tuple  # whose values it uses
    control: str
    modulus: int  # the control statements run if this divides the value

    def code(self, in_c):
        terms = [f"{position + 1} * ${position}" for position in self.positions]
        value = f"$$ = ({' + '.join([str(self.number), *terms])}) % 997"
        test = f"$$ % {self.modulus} == 0"
        if in_c:
            note = f"act({self.number}, $$, YYRECOVERING())"
            return f"{{ {value}; {note}; if ({test}) {{ {self.control}; }} }}"
        note = f'yyextra(f"a{self.number}={{$$}},{{int(YYRECOVERING())}}")'
        return f"{{\n {value}\n {note}\n if {test}: {self.control or 'pass'}\n}}"


@dataclass(frozen=True)
class Subject:
    grammar: RandomGrammar
    method: str
    bodies: tuple  # for each rule its symbols, with Actions among them and after them

    def text(self, in_c):
        rules, finals = [], []
        for rule, body in zip(self.grammar.rules, self.bodies, strict=True):
            *rhs, final = [s.code(in_c) if isinstance(s, Action) else s for s in body]
            rules.append(replace(rule, rhs=tuple(rhs)))
            finals.append(final)
        text = replace(self.grammar, rules=tuple(rules)).text(
            lambda n, _: finals[n - 1]
        )
        return f"{_PROLOGUE * in_c}%define lr.type {LR_TYPES[self.method]}\n{text}"

    def load(self):
        """None if pyacc refuses it, as a parser that could reduce for ever."""
        try:
            return pyacc.load(self.text(in_c=False), on_warning=lambda warning: None)
        except pyacc.SpecError as error:
            errors = [d.message for d in error.diagnostics if d.severity == "error"]
            assert all("forever" in message for message in errors), str(error)
            return None


def random_subject(rng, controls=True):
    grammar = random_grammar(
        rng,
        precedence=rng.random() < 0.6,
        errors=rng.random() < 0.8,
        size=rng.randint(2, 5),
    )
    bodies = [_body(rng, n, rule.rhs, controls) for n, rule in enumerate(grammar.rules)]
    return Subject(grammar, rng.choice(("lalr", "lalr", "ielr", "lr1")), tuple(bodies))


def _body(rng, number, rhs, controls):
    body = []

    def action():
        control, modulus = "", 1
        if controls and "error" in body:
            control = rng.choice(_IN_ERROR_RULES)
        if controls and rng.random() < 0.12:
            control, modulus = rng.choice(_ANYWHERE), rng.randint(1, 4)
        positions = [n for n, symbol in enumerate(body, 1) if symbol != "error"]
        return Action(10 * number + len(body), tuple(positions), control, modulus)

    for symbol in rhs:
        if rng.random() < 0.06:
            body.append(action())
        body.append(symbol)
    # In C the value of `error`, and of an empty rule without an action, is undefined.
    may_pass = body and body[0] != "error"
    passes = may_pass and rng.random() < (0.7 if len(body) == 1 else 0.2)
    return (*body, "" if passes else action())


def python_events(module, word):
    events = []

    def note(event):
        events.append(event)
        assert len(events) < 50 * MAX_EVENTS, "recovery does not end"

    def tokens():
        for position, letter in enumerate(word, 1):
            note(f"r{letter}")
            yield letter, position
        note("r$")

    try:
        module.parse(tokens(), extra=note, on_error=lambda error: note("error"))
    except module.ParseError:
        return [*events, "failed"]
    return [*events, "accepted"]


_PROLOGUE = """\
%code { int next_token(int *); void act(int, int, int); void report(void);
        static int yylex(void) { return next_token(&yylval); }
        static void yyerror(const char *message) { report(); } }
"""

_MAIN = r"""
#include <setjmp.h>
#include <stdio.h>
static char word[4096];
static int position, events;
static jmp_buf endless;
static void count(void) { if (++events > MAX_EVENTS) longjmp(endless, 1); }
void act(int n, int value, int on) { count(); printf("a%d=%d,%d ", n, value, on); }
void report(void) { count(); printf("error "); }
int next_token(int *value) {
    count();
    if (!word[position]) return 0;
    printf("r%c ", word[position]);
    *value = ++position;
    return word[position - 1] == '$' ? 0 : word[position - 1];
}
int main(void) {
    int n;
    while (scanf("%d %s", &n, word) == 2) {
        position = events = 0;
        if (setjmp(endless)) puts("endless");
        else puts(parsers[n]() ? "failed" : "accepted");
    }
}
"""


def bison_events(cases, folder):
    """For each (subject, words), each word's events. One C program holds them all."""
    names = [f"g{n}" for n in range(len(cases))]
    for name, (subject, _) in zip(names, cases, strict=True):
        text = f"%define api.prefix {{{name}}}\n{subject.text(in_c=True)}"
        (folder / f"{name}.y").write_text(text, encoding="utf-8")
        done = run_bison("-Wnone", "-o", f"{name}.c", f"{name}.y", cwd=folder)
        assert done.returncode == 0, done.stderr
    functions = [f"{name}parse" for name in names]
    head = "".join(f"int {function}(void);\n" for function in functions)
    head += f"int (*parsers[])(void) = {{{', '.join(functions)}}};\n"
    (folder / "main.c").write_text(head + _MAIN, encoding="utf-8")
    sources = [f"{name}.c" for name in (*names, "main")]
    compiler = require("cc"), "-w", f"-DMAX_EVENTS={MAX_EVENTS}", "-o", "parsers"
    subprocess.run([*compiler, *sources], cwd=folder, check=True)
    stdin = "".join(f"{n} {w}$\n" for n, (_, words) in enumerate(cases) for w in words)
    output = subprocess.check_output(
        [folder / "parsers"], input=stdin, encoding="utf-8", timeout=300
    )
    lines = iter(output.splitlines())
    return [[next(lines).split() for _ in words] for _, words in cases]
