"""Random scanners, each written twice: with actions in Python, and in C for flex.

A scanner logs to yyout all that it does, so two of them agree if their logs do.
"""

import random
from dataclasses import dataclass

ALPHABET = "aaabbbcd  \n"
_ATOMS = ["a", "a", "b", "b", "c", "d", '" "', r"\n", ".", "[ab]", "[a-d]", "[^a]"]
_ATOMS += [r"[^b\n]", r"[ \n]", '"ab"', '"abc"', '"ba"']
_FUEL = 400  # actions, since yyless and unput can go round in circles

# Each is Python, then C.
_LOG = (
    'yyout.write(f"({n} {{yytext}}{line})")',
    'printf("({n} %s{line})", yytext{argument});',
)
_BURN = (
    f"yyextra['fuel'] += 1\nif yyextra['fuel'] > {_FUEL}: yyterminate()",
    f"if (++fuel > {_FUEL}) yyterminate();",
)
_HOOK = (
    "%{\ndef YY_USER_ACTION(): output(f'~{yyleng}')\n%}\n",
    '%{\n#define YY_USER_ACTION printf("~%d", (int) yyleng);\n%}\n',
)
_EFFECTS = {
    "echo": ("ECHO", "ECHO;"),
    "begin": ("BEGIN({condition})", "BEGIN({condition});"),
    "push": (
        "yy_push_state({condition}); yyextra['depth'] += 1",
        "yy_push_state({condition}); depth++;",
    ),
    "pop": (
        "if yyextra['depth']: yy_pop_state(); yyextra['depth'] -= 1",
        "if (depth) {{ yy_pop_state(); depth--; }}",
    ),
    "less": (
        "if yyleng > {size}: yyless({size})",
        "if (yyleng > {size}) yyless({size});",
    ),
    "more": ("yymore()", "yymore();"),
    "unput": ("unput({character})", "unput({character});"),
    "input": (
        "output(f'<{{input()}}>')",
        '{{ int c = input(); if (c > 0) printf("<%c>", c); else printf("<>"); }}',
    ),
    "reject": ("REJECT", "REJECT;"),
}
FEATURES = (*_EFFECTS, "anchors", "trailing", "end", "case", "hook")

_C_PROLOGUE = """\
%option noyywrap stack
%{
static int fuel, depth;
#define NONE 0
%}
"""
_C_EPILOGUE = r"""
int main(int count, char **texts) {
    for (int i = 1; i < count; i++) {
        int type;
        yyin = fmemopen(texts[i], strlen(texts[i]), "r");
        fuel = depth = 0;
        while ((type = yylex())) printf("[T%d %s]", type, yytext);
        yylex_destroy();
        yylineno = 1;
        putchar(0);
    }
    return 0;
}
"""


@dataclass(frozen=True)
class RandomScanner:
    python: str
    c: str
    texts: list[str]
    features: frozenset[str]


def new_extra():
    return {"fuel": 0, "depth": 0}


def random_pattern(rng, depth=3):
    choice = rng.random()
    if not depth or choice < 0.25:
        return rng.choice(_ATOMS)
    parts = [random_pattern(rng, depth - 1) for _ in range(rng.randint(2, 3))]
    if choice < 0.55:
        return "".join(parts)
    if choice < 0.7:
        return f"({'|'.join(parts)})"
    return f"({parts[0]}){rng.choice(['*', '*', '+', '+', '?', '{2}', '{1,3}'])}"


def random_text(rng, alphabet=ALPHABET):
    words = ["".join(rng.choices(alphabet, k=rng.randint(1, 4))) for _ in range(6)]
    return "".join(rng.choices(words, k=rng.choice([1, 3, 10, 40, 100])))


def random_scanner(seed, texts=8, without=()):
    rng = random.Random(seed)
    share = rng.choice([0, 0.15, 0.3, 0.6])
    features = {f for f in FEATURES if rng.random() < share} - {*without}
    writer = _Writer(rng, frozenset(features))
    rules = [writer.rule(number) for number in range(1, rng.randint(2, 8))]
    rules += writer.closing_rules()
    python, c = ("".join(column) for column in zip(*rules, strict=True))
    head = writer.declarations()
    python_hook, c_hook = _HOOK if "hook" in features else ("", "")
    alphabet = ALPHABET + "AB" * ("case" in features)
    return RandomScanner(
        f"{python_hook}{head}%%\n{python}",
        f"{_C_PROLOGUE}{c_hook}{head}%%\n{c}%%\n{_C_EPILOGUE}",
        [random_text(rng, alphabet) for _ in range(texts)],
        writer.features,
    )


class _Writer:
    def __init__(self, rng, features):
        self.rng = rng
        self.features = features
        switches = features & {"begin", "push"}
        self.conditions = ["INITIAL", *(["ONE", "TWO"] if switches else [])]
        # flex miscounts lines under these, and in its default rule.
        self.counts_lines = not features & {"reject", "trailing"} and rng.random() < 0.4

    def declarations(self):
        lines = ["%s ONE", "%x TWO"] if len(self.conditions) > 1 else []
        lines += ["%option yylineno"] * self.counts_lines
        lines += ["%option case-insensitive"] * ("case" in self.features)
        return "".join(line + "\n" for line in lines)

    def rule(self, number):
        rng = self.rng
        pattern = random_pattern(rng, rng.randint(1, 4))
        is_plain = True
        if "trailing" in self.features and rng.random() < 0.4:
            tail = rng.choice(["$", "/" + random_pattern(rng, 2)])
            pattern, is_plain = rng.choice(_ATOMS) + pattern + tail, False
        if "anchors" in self.features and rng.random() < 0.4:
            pattern = "^" + pattern
        if len(self.conditions) > 1 and rng.random() < 0.6:
            pattern = f"<{rng.choice(['*', 'ONE', 'TWO', 'INITIAL,TWO'])}>{pattern}"
        choice = rng.random()
        if choice < 0.15 and is_plain:
            return _lines(pattern, [])
        if choice < 0.4:
            return _lines(pattern, [_result(number)])
        return _lines(pattern, self.action(number))

    def action(self, number):
        rng = self.rng
        lines = self.counts_lines
        python = _LOG[0].format(n=number, line=" {yylineno}" * lines)
        c = _LOG[1].format(n=number, line=" %d" * lines, argument=", yylineno" * lines)
        steps = [_BURN, (python, c)]
        effects = [name for name in _EFFECTS if name in self.features]
        effect = rng.choice(effects) if effects and rng.random() < 0.7 else None
        if effect:
            fields = {
                "condition": rng.choice(self.conditions),
                "size": rng.randint(0, 2),
                "character": repr(rng.choice(ALPHABET)),
            }
            steps.append(tuple(text.format(**fields) for text in _EFFECTS[effect]))
        # In C, unput() and input() spoil yytext.
        if effect not in ("reject", "unput", "input") and rng.random() < 0.5:
            steps.append(_result(number))
        return steps

    def closing_rules(self):
        rules = []
        if self.counts_lines or self.rng.random() < 0.3:
            rules.append(_lines(r"<*>.|\n", self.rng.choice([[], [_result(99)]])))
        if "end" in self.features:
            for name in self.conditions:
                say = f'output("(end {name})")', f'printf("(end {name})");'
                stop = "yyterminate()", "yyterminate();"
                rules.append(_lines(f"<{name}><<EOF>>", [say, stop]))
        return rules


def _result(number):
    return f"return T{number}", f"return {number};"


def _lines(pattern, steps):
    if not steps:
        return (f"{pattern}  ;\n",) * 2
    python = "\n".join(step[0] for step in steps).replace("\n", "\n    ")
    c = " ".join(step[1] for step in steps)
    return f"{pattern}  {{\n    {python}\n}}\n", f"{pattern}  {{ {c} }}\n"
