"""A random ambiguous grammar as a GLR parser by Bison and as one of ours.

Each notes every token read, every action with its value and place, every
error, and how the parse ends. The C program is that of bison_parsers.py.
"""

from dataclasses import dataclass
from functools import cache
from types import SimpleNamespace

from pyacc._tables.glr.forks import cyclic_symbols
from tests.support.brute_force import Trees
from tests.support.glr import load, table_of
from tests.support.grammars import RandomGrammar, random_grammar

_PROLOGUE = """\
%glr-parser
%initial-action { struct itimerval limit = {{0, 0}, {0, 20000}};
        sysv_signal(SIGVTALRM, stop); setitimer(ITIMER_VIRTUAL, &limit, 0); }
%code top { #define _GNU_SOURCE }
%code { #include <signal.h>
        #include <stdio.h>
        #include <sys/time.h>
        int next_token(int *); void act(int, int, int); void report(void);
        static int yylex(void) {
            int token = next_token(&yylval);
            yylloc.last_column = (yylloc.first_column = token ? yylval : 0) + 1;
            return token; }
        static void yyerror(const char *message) {
            if (message[7] == 'i') printf("ambiguous ");
            else if (message[0] == 'm') printf("exhausted ");
            else report(); }
        static void stop(int signal) { for (;;) report(); } /* till it is "endless" */
        static int both(int one, int other) { return (one + other) % 997; } }
"""
_IN_PYTHON = "%{\ndef both(one, other): return (one + other) % 997\n%}\n"


@dataclass(frozen=True)
class Subject:
    grammar: RandomGrammar
    marks: tuple  # for each rule, its %dprec and %merge
    located: bool
    has_all_trees: bool  # precedence has removed none

    def text(self, in_c):
        def action(number, rule):
            used = [n for n, symbol in enumerate(rule.rhs, 1) if symbol != "error"]
            total = " + ".join([str(number), *(f"{n + 1} * ${n}" for n in used)])
            place = "100 * @$.first_column + @$.last_column" if self.located else "0"
            note = f"act({number}, $$, {place});"
            if not in_c:
                note = f'yyextra(f"a{number}={{$$}},{{{place}}}")'
            return f"{self.marks[number - 1]} {{ $$ = ({total}) % 997; {note} }}"

        head = f"%locations\n{_PROLOGUE}" if in_c else _IN_PYTHON
        return head + self.grammar.text(action)

    def load(self):
        return load(self.text(in_c=False))

    def value(self, word):
        """By brute force and the manual's words; None if an ambiguity is left."""
        trees = Trees(self.grammar, word)

        @cache
        def of(symbol, start, end):
            if symbol in self.grammar.terminals:
                return end
            ways = [
                (self.marks[n - 1], n, p) for n, p in trees.ways(symbol, start, end)
            ]
            ranks = [
                int(mark.split()[1]) if "dprec" in mark else 0 for mark, *_ in ways
            ]
            ways = [way for way, r in zip(ways, ranks, strict=True) if r == max(ranks)]
            if min(ranks) == 0 < max(ranks):
                raise LookupError
            if ways[1:] and not all("merge" in mark for mark, *_ in ways):
                raise LookupError
            return sum(
                number + sum(n * of(*part) for n, part in enumerate(parts, 2))
                for _, number, parts in ways
            )

        try:
            return of(*trees.root) % 997
        except LookupError:
            return None


def random_subject(rng, errors):
    """One with conflicts, and no symbol that derives itself."""
    while True:
        precedence = rng.random() < 0.3
        grammar = random_grammar(rng, precedence=precedence, errors=errors, size=3)
        table = table_of(grammar.text())
        if table.conflicts and not cyclic_symbols(table.grammar):
            break
    ranks = rng.sample(range(1, 30), len(grammar.rules))
    marks = rng.choice(
        (
            ["" for _ in ranks],
            [f"%dprec {rank}" for rank in ranks],
            ["%merge <both>" for _ in ranks],
            [f"%dprec {rank % 3 + 1} %merge <both>" for rank in ranks],
            [rng.choice(("", "%dprec 1", "%dprec 2", "%merge <both>")) for _ in ranks],
        )
    )
    return Subject(grammar, tuple(marks), not errors, not table.resolutions)


def python_events(module, word):
    events = []

    def tokens():
        for position, letter in enumerate(word, 1):
            events.append(f"r{letter}")
            yield SimpleNamespace(
                type=letter, value=position, text=letter, line=1, column=position
            )
        events.append("r$")

    def note(error):
        is_ambiguous = isinstance(error, module.AmbiguityError)
        events.append("ambiguous" if is_ambiguous else "error")

    try:
        value = module.parse(tokens(), extra=events.append, on_error=note)
    except module.ParseError:
        return [*events, "failed"], None
    return [*events, "accepted"], value
