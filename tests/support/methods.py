"""Random grammars that fit a parsing method, and what a parser makes of an input."""

import re
from dataclasses import dataclass, field, replace

import pyacc
from lexyacc._text.diagnostics import Log, SpecError
from pyacc._tables.ll.build import build_ll
from pyacc._tables.lr.build import build_lr
from pyacc._tables.precedence.build import build_precedence
from pyacc._views.trace.ll import trace_ll
from pyacc._views.trace.precedence import trace_precedence
from pyacc._views.trace.tokens import split_input
from tests.support.grammars import (
    ASSOCIATIVITIES,
    RandomGrammar,
    RandomRule,
    quoted,
    read,
)

TOP_DOWN = ("ll1", "descent")
PRECEDENCE = ("simple-precedence", "weak-precedence", "operator-precedence")
METHODS = TOP_DOWN + PRECEDENCE


def load(text, method, **options):
    options = {"rewrite": method in TOP_DOWN, **options}
    return pyacc.load(text, method=method, on_warning=lambda warning: None, **options)


def table_of(grammar, method, log=None, rewrite=True):
    if method in TOP_DOWN:
        return build_ll(grammar, log or Log(), rewrite=rewrite, method=method)
    return build_precedence(grammar, method, log or Log())


def messages(text, method, rewrite=False):
    """Each diagnostic as `severity line: message | note`."""
    log = Log()
    table_of(read(text), method, log, rewrite)
    return [
        " | ".join(
            [f"{d.severity} {d.line}: {d.message}", *(n.message for n in d.notes)]
        )
        for d in log.diagnostics
    ]


def trace(table, text):
    tracer = trace_ll if table.method in TOP_DOWN else trace_precedence
    return tracer(table, split_input(table.grammar, text).tokens)


def fits(text, methods):
    log = Log()
    try:
        grammar = read(text)
    except SpecError:
        return False
    for method in methods:
        if method == "lr1":
            table = build_lr(grammar, method, log)
            # A top-down parser settles a dangling else as an LR parser does.
            if table.reduce_reduce or (table.shift_reduce and methods[0] in PRECEDENCE):
                return False
        elif table_of(grammar, method, log) and log.has_errors:
            return False
    return True


def grown(rng, methods, *, errors=False, precedence=False, terminals="abcdef"):
    """A grammar that `methods` accept. Few random ones are, so it grows rule by rule."""
    levels = _levels(rng, terminals) if precedence else ()
    grammar = RandomGrammar(tuple(terminals), (RandomRule("S", ("a",)),), levels)
    for _ in range(rng.randint(15, 30)):
        names = list(dict.fromkeys(rule.lhs for rule in grammar.rules))
        rules = list(grammar.rules)
        lhs = rng.choice(names)
        if len(names) < 5 and rng.random() < 0.4:
            names.append("SABCD"[len(names)])
            rules.append(RandomRule(names[-1], _body(rng, (), terminals)))
            body = list(_body(rng, names, terminals)[:2])
            body.insert(rng.randint(0, len(body)), names[-1])
        else:
            body = list(_body(rng, names, terminals))
        if rng.random() < 0.25:
            body[:0] = rng.choice([(lhs,), rng.choice(rules).rhs[:2]])
        if errors and rng.random() < 0.3:
            body.insert(rng.randint(0, len(body)), "error")
        prec = rng.choice(terminals) if precedence and rng.random() < 0.2 else None
        larger = replace(grammar, rules=(*rules, RandomRule(lhs, tuple(body), prec)))
        if fits(larger.text(), methods):
            grammar = larger
    return grammar


def _body(rng, names, terminals):
    pools = (names or terminals, terminals)
    length = rng.choice((0, 1, 1, 2, 2, 3, 3))
    return tuple(rng.choice(rng.choice(pools)) for _ in range(length))


def _levels(rng, terminals):
    levels = []
    for terminal in rng.sample(terminals, len(terminals) - rng.randint(0, 1)):
        if levels and rng.random() < 0.3:
            levels[-1] = (levels[-1][0], (*levels[-1][1], terminal))
        else:
            levels.append((rng.choice(ASSOCIATIVITIES[:3]), (terminal,)))
    return tuple(levels)


def grown_operators(rng, methods):
    """Ambiguous infix, prefix, postfix and mixfix operators, with their precedences."""
    shapes = ["S?S"] * 5 + ["?S", "?S", "S?", "S?Sr", "S?SmS", "?SmS", "?SmSnS", "lSr"]
    rules = (RandomRule("S", ("x",)),)
    grammar = RandomGrammar(tuple("abcdlmnrx"), rules, _levels(rng, "abcdmn"))
    for _ in range(10):
        body = rng.choice(shapes).replace("?", rng.choice("abcd"))
        rule = RandomRule("S", tuple(body), rng.choice([None] * 9 + [*"abcd"]))
        larger = replace(grammar, rules=(*grammar.rules, rule))
        if fits(larger.text(), methods):
            grammar = larger
    return grammar


def with_actions(grammar, rng, methods, *, fancy=True, jumps=()):
    """Most rules log their number, and give a digest of all that they can see.

    Some get EBNF, a mid-rule action or $0 as well, where `methods` still accept that.
    """
    located = fancy and rng.random() < 0.4

    def line(number, rule, trick=None):
        words = [quoted(symbol) for symbol in rule.rhs]
        at = rng.randrange(len(words) or 1)
        if trick == "ebnf" and words and words[at] != "error":
            words[at] += rng.choice("?*+")
        elif trick == "midrule":
            words.insert(at, f"{{ yyextra.append(-{number}); $$ = repr(${at}) }}")
        seen = [f"${position + 1}" for position in range(len(words))]
        seen += ["$0", "$-1"] * (trick == "below") + ["@$.start", "@$.end"] * located
        jump = rng.choice(("", *jumps)) if "error" in rule.rhs else ""
        value = f"hash(repr([{number}, {', '.join(seen)}]))"
        action = f"{{ yyextra.append({number}); $$ = {value}; {jump} }}"
        prec = f"%prec {quoted(rule.prec)}" if rule.prec else ""
        body = " ".join(words) or "%empty"
        return f"{rule.lhs}: {body} {prec} {action * (rng.random() < 0.8)};\n"

    head = f"{grammar.declarations()}%%\n"
    lines = [line(*pair) for pair in enumerate(grammar.rules, 1)]
    for trick in rng.choices(["ebnf", "midrule", "below"], k=4 * fancy):
        index = rng.randrange(len(lines))
        changed = lines.copy()
        changed[index] = line(index + 1, grammar.rules[index], trick)
        if fits(head + "".join(changed), methods):
            lines = changed
    return head + "".join(lines)


@dataclass(frozen=True)
class Outcome:
    value: object
    failed: bool
    errors: list  # of (offset, expected)
    actions: list
    messages: list = field(compare=False, repr=False)

    def up_to_first_error(self):
        if not self.errors:
            return self
        return replace(
            self, value=None, failed=True, errors=self.errors[:1], actions=[]
        )


def outcome(parser, text):
    errors, actions, value, failed = [], [], None, False
    try:
        value = parser.parse(text, extra=actions, on_error=errors.append)
    except parser.ParseError:
        failed = True
    places = [(error.token.start or 0, error.expected) for error in errors]
    return Outcome(value, failed, places, actions, [error.message for error in errors])


def kind_of(message):
    """A message without its quotes, which differ between a trace and a parser."""
    return re.sub(r"'|,.*", "", message)
