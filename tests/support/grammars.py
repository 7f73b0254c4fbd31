"""Seeded random grammars, and inputs for them.

Terminals are the lower-case letters and `error`; nonterminals are S, A, B and so on.
"""

from dataclasses import dataclass

from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Source

ASSOCIATIVITIES = ("left", "right", "nonassoc", "precedence")


@dataclass(frozen=True)
class RandomRule:
    lhs: str
    rhs: tuple
    prec: str | None = None


def quoted(symbol):
    return f"'{symbol}'" if len(symbol) == 1 and symbol.islower() else symbol


@dataclass(frozen=True)
class RandomGrammar:
    terminals: tuple
    rules: tuple
    precedence: tuple = ()  # of (associativity, terminals), the weakest first

    def declarations(self):
        lines = [("token", self.terminals), *self.precedence]
        return "".join(f"%{k} {' '.join(map(quoted, v))}\n" for k, v in lines)

    def text(self, action=lambda number, rule: ""):
        """As a .y file; `action` gives the text after each rule, numbered from 1."""
        lines = []
        for number, rule in enumerate(self.rules, 1):
            body = " ".join(map(quoted, rule.rhs)) or "%empty"
            prec = f" %prec {quoted(rule.prec)}" if rule.prec else ""
            lines.append(f"{rule.lhs} : {body}{prec} {action(number, rule)};\n")
        return f"{self.declarations()}%%\n{''.join(lines)}"

    def heights(self):
        """For each symbol that derives a sentence, the height of its lowest tree."""
        heights = dict.fromkeys((*self.terminals, "error"), 0)
        for height in range(1, len(self.rules) + 1):
            ready = [r.lhs for r in self.rules if all(s in heights for s in r.rhs)]
            heights = dict.fromkeys(ready, height) | heights
        return heights

    def is_reduced(self):
        """Does every nonterminal take part in some sentence?"""
        reached = {"S"}
        for _ in self.rules:
            reached |= {s for r in self.rules if r.lhs in reached for s in r.rhs}
        return {rule.lhs for rule in self.rules} <= reached & set(self.heights())

    def sentence(self, rng, depth=5):
        """A random derivation's terminals, with noise where it has `error`."""
        heights = self.heights()
        words, pending = [], [("S", depth)]
        while pending:
            symbol, room = pending.pop()
            if symbol == "error":
                words += rng.choices(self.terminals, k=rng.randint(0, 2))
            elif symbol in self.terminals:
                words.append(symbol)
            else:
                bound = max(room if len(words) < 20 else 0, heights[symbol])
                bodies = [
                    rule.rhs
                    for rule in self.rules
                    if rule.lhs == symbol
                    and all(heights.get(s, bound) < bound for s in rule.rhs)
                ]
                pending += [(s, room - 1) for s in reversed(rng.choice(bodies))]
        return words

    def inputs(self, rng, count):
        """Strings of letters: about half are sentences, and the rest are damaged."""
        found = []
        for _ in range(count):
            words = self.sentence(rng, rng.randint(2, 6))
            for _ in range(rng.choice((0, 0, 0, 1, 1, 3))):
                at = rng.randint(0, len(words))
                noise = rng.choices(self.terminals, k=rng.randint(0, 1))
                words[at : at + rng.randint(0, 1)] = noise
            found.append("".join(words))
        return list(dict.fromkeys(found))


def random_grammar(
    rng, *, precedence=False, errors=False, empty=True, useless=False, size=4
):
    """Up to `size` nonterminals. It has no useless symbol unless `useless` is set."""
    while True:
        terminals = tuple("abcdefghijklmnop"[: rng.randint(2, size + 1)])
        names = "SABCDEFGHIJKLMN"[: rng.randint(1, size)]
        levels = _levels(rng, terminals) if precedence else ()
        rules = []
        for lhs in names:
            for _ in range(rng.choice((1, 2, 2, 3, 3, 4))):
                rhs = _body(rng, lhs, names, terminals, errors, empty)
                prec = rng.choice(terminals) if levels and rng.random() < 0.2 else None
                rules.append(RandomRule(lhs, rhs, prec))
        grammar = RandomGrammar(terminals, tuple(rules), levels)
        if "S" in grammar.heights() and (useless or grammar.is_reduced()):
            return grammar


def _body(rng, lhs, names, terminals, errors, empty):
    if rng.random() < 0.1:
        return (lhs, rng.choice(terminals), rng.choice((lhs, *names)))
    length = rng.choice((0, 1, 1, 2, 2, 3, 3, 4)[0 if empty else 1 :])
    body = [
        rng.choice(rng.choice((names, terminals, terminals))) for _ in range(length)
    ]
    if errors and rng.random() < 0.2:
        at = rng.randint(0, length)
        body[at : at + 1] = ["error"]
    return tuple(body)


def _levels(rng, terminals):
    levels = []
    for terminal in rng.sample(terminals, rng.randint(1, len(terminals))):
        if levels and rng.random() < 0.3:
            levels[-1] = (levels[-1][0], (*levels[-1][1], terminal))
        else:
            levels.append((rng.choice(ASSOCIATIVITIES), (terminal,)))
    return tuple(levels)


def read(text, name="test.y"):
    """The Grammar of a spec's text, without its useless symbols."""
    from pyacc._grammar.useless import drop_useless
    from pyacc._spec.reader import read_grammar

    log = Log()
    grammar = read_grammar(Source.from_text(text, name), log)
    log.stop_on_errors()
    return drop_useless(grammar, log)
