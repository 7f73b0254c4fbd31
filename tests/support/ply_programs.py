"""Random programs for PLY, which run on it and on the stand-in alike."""

import importlib
import types

from pyacc.ply import lex, yacc
from tests.support.tools import missing

OURS = types.SimpleNamespace(lex=lex, yacc=yacc)
TOKENS = ["A", "B", "C", "D"]


def real_ply():
    try:
        found = {n: importlib.import_module(f"ply.{n}") for n in ("lex", "yacc")}
    except ImportError:
        missing("PLY")
    assert found["yacc"] is not yacc
    return types.SimpleNamespace(**found)


class Recorder:
    """A logger that keeps its lines."""

    def __init__(self):
        self.lines = []

    def __getattr__(self, level):
        return lambda text, *args: self.lines.append((level, text % args))


def at_line(function, line):
    function.__code__ = function.__code__.replace(co_firstlineno=line)
    return function


def holder(**names):
    return types.SimpleNamespace(__file__="program.py", **names)


def random_grammar(random, *, errors=True):
    """The docstrings, and a table of precedence."""
    names = ["s", "x", "y", "z"][: random.randint(1, 4)]
    terminals = [*TOKENS[: random.randint(2, 4)], "'+'"]
    ranked = [t.strip("'") for t in terminals if random.random() < 0.5]
    symbols = names * 2 + terminals * 2 + ["error"] * (errors and random.random() < 0.6)
    docstrings = [f"s : {' '.join(terminals)}"]
    for name in names:
        bodies = {(random.choice(terminals),)[: random.randint(0, 4)]: None}
        for _ in range(random.randint(1, 4)):
            bodies[tuple(random.choices(symbols, k=random.randint(1, 4)))] = None
        lines = [
            " ".join(body)
            + (
                f" %prec {random.choice(ranked)}".replace("+", "'+'")
                if ranked and random.random() < 0.15
                else ""
            )
            for body in bodies
            if (name, *body) != ("s", *terminals)
        ]
        random.shuffle(lines)
        cut = random.randint(1, len(lines))
        for part in filter(None, (lines[:cut], lines[cut:])):
            docstrings.append(f"{name} : " + "\n | ".join(part))
    random.shuffle(docstrings)
    random.shuffle(ranked)
    precedence = []
    for token in ranked:
        if precedence and random.random() < 0.3:
            precedence[-1].append(token)
        else:
            precedence.append([random.choice(["left", "right", "nonassoc"]), token])
    return docstrings, precedence


def grammar_module(docstrings, precedence, action, on_error=None, spacing=10):
    names = {"tokens": TOKENS, "precedence": precedence, "start": "s"}
    for number, docstring in enumerate(docstrings):

        def rule(p):
            action(p)

        rule.__doc__ = docstring
        names[f"p_{number}"] = at_line(rule, 1 + spacing * number)
    return holder(**names, **{"p_error": on_error} if on_error else {})


def build(ply, module, **options):
    """PLY is kept from reading or writing any table."""
    quiet = {"debug": False, "errorlog": ply.yacc.NullLogger()}
    files = {"write_tables": False, "tabmodule": "no_such_table"}
    return ply.yacc.yacc(module=module, **quiet | files | options)
