"""C costs no safety. .ci/sanitize runs these under AddressSanitizer."""

import gc
import io
import random
import re
import signal
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import cache

import pytest

from tests.support.engines import on_engine, parser_text, seen
from tests.support.tools import ROOT, examples

JSON = ROOT / "examples/json/json.y"
LEXER = r"""%%
[0-9]+      { yylval = int(yytext); return N }
[a-z]+/" "*"("  return F
[a-z]+      { yylval = yyextra(yytext); return W }
\"[^"]*\"   { yylval = yytext[1:-1]; return W }
[ \n]+      ;
.           return yytext
"""
GRAMMAR = """%token N W F
%left '+'
%%
all  : { $$ = [] } | all item ';' { $1.append($2) } | all error ';' { yyerrok } ;
item : N | W | item '+' item { $$ = ($1, $3) }
     | F '(' item* ')' { $$ = {$1: $3} }
     | '[' item ']' { $$ = yyextra($2) }
     | '!' { YYERROR }
     ;
"""
TEXT = '1 + word; f (a 22 "жук" g()); 1 + + 2; [3 + [x]]; ! 4; last_;'
FORMS = ["values", "located", "tree"]


class Stop(BaseException):
    pass


@cache
def text_of(form):
    located = GRAMMAR.replace("($1, $3)", "($1, $3, @2.line, @$)")
    grammar = located if form == "located" else GRAMMAR
    return parser_text(grammar, LEXER, tree=form == "tree")


def parse(module, source=TEXT, extra=lambda value: value):
    return module.parse(source, extra=extra, on_error=lambda error: extra(None))


@contextmanager
def alarm(seconds):
    """As Ctrl-C does, but after so much processor time."""
    if not hasattr(signal, "setitimer"):
        pytest.skip("there are no timers")
    if threading.current_thread() is not threading.main_thread():
        pytest.skip("only the main thread gets signals")

    def stop(*_):
        raise Stop

    outer = signal.signal(signal.SIGVTALRM, stop)
    gc.disable()  # or the signal could get lost in a finaliser
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, outer)
        gc.enable()


def damaged(rng, table):
    numbers = [*re.finditer(r"\d+", table)]
    for found in sorted(
        rng.sample(numbers, rng.randint(1, 2)), key=lambda m: -m.start()
    ):
        number = rng.choice([0, 1, 2, 3, 5, 9, 40, 200, -1, -7, 2**31, 2**70, ""])
        table = f"{table[: found.start()]}{number}{table[found.end() :]}"
    return table


@pytest.mark.parametrize("form", FORMS)
def test_damaged_tables_give_exceptions_and_no_crash(form):
    head, marker, tail = text_of(form).partition("\n# The compiled engine")
    intact = on_engine(head + marker + tail)
    names = [
        n for n, v in vars(intact).items() if n.startswith("_YY_") and type(v) is str
    ]
    names = [n for n in names if len(re.findall(r"\d+", vars(intact)[n])) > 3]
    # The tables are damaged between the two halves of the module.
    rest = "\n".join(f"{n} = _damage({n!r}, {n})" for n in names if "RECIPES" in n)
    tail = tail.replace(
        "\nif _yy_engine:\n    _yy_", f"\n{rest}\nif _yy_engine:\n    _yy_"
    )
    presets = {n: vars(intact)[n] for n in names if "RECIPES" in n}
    first, second = (
        compile(t, "m", "exec")
        for t in (head, "from __future__ import annotations" + marker + tail)
    )
    rng, said = random.Random(form), set()
    for _ in range(examples(150)):
        name = rng.choice(names)
        module = type(sys)("m")
        space = vars(module)
        space.update(
            presets, _damage=lambda n, t, name=name: damaged(rng, t) if n == name else t
        )
        exec(first, space)
        if name not in presets:
            space[name] = damaged(rng, space[name])
        module._YY_CLASSES = module._YYClasses(module._YY_PACKED_CLASSES)
        module._YY_STATES = module._YYStates(module._YY_PACKED_STATES)
        try:
            with alarm(0.05), pytest.MonkeyPatch.context() as patch:  # some never end
                patch.setenv("PYACC_ENGINE", "compiled")
                exec(second, space)
                seen(parse(module))
        except (Exception, Stop) as error:
            said.add(str(error).partition(":")[0])
    assert "the generated module is damaged" in said


@pytest.mark.parametrize(
    "damage",
    [
        "lexer._input = None",
        "del lexer._input",
        "del lexer._is_interrupted",
        "del lexer._input.position",
        "lexer._input.position = 10**6",
        "lexer._input.position = -1",
        "lexer._input.window = type('W', (), {'text': b'x'})",
        "lexer._plan = type('P', (), {'starts': (10**6, 0)})",
    ],
)
def test_a_damaged_lexer_gives_an_exception(damage):
    lexer = on_engine(text_of("values")).Lexer("1 2 3")
    tokens = iter(lexer)
    next(tokens)
    exec(damage)
    with pytest.raises((RuntimeError, AttributeError, IndexError)):
        next(tokens)


@pytest.mark.parametrize("tree", [False, True])
def test_stacks_grow(tree):
    lexer = JSON.with_suffix(".l").read_text(encoding="utf-8")
    module = on_engine(parser_text(JSON.read_text(encoding="utf-8"), lexer, tree=tree))
    depth = 100_000
    value, found = module.parse("[" * depth + "]" * depth), 1
    while inner := value.children[1:-1] if tree else value:
        value, found = inner[0].children[0] if tree else inner[0], found + 1
    assert found == depth
    with pytest.raises(module.ParseError):
        module.parse("[" * depth)


def test_a_rule_may_be_long():
    grammar = "%%\ns:" + " 'a'" * 200 + " { $$ = $200 } ;"
    pairs = [("a", n) for n in range(200)]
    assert on_engine(parser_text(grammar)).parse(pairs) == 199
    assert len(on_engine(parser_text(grammar, tree=True)).parse(pairs).children) == 200


@pytest.mark.parametrize("rule", ["a ;", "a return 'a'"])
def test_a_signal_stops_a_run_that_calls_no_python(rule):
    module = on_engine(parser_text("%%\ns: | s 'a' ;", f"%%\n{rule}"))
    module.parse("aaa")
    lexer = module.Lexer("a" * 30_000_000)
    with pytest.raises(Stop), alarm(0.01):
        module.parse(lexer)
    assert 0 < lexer._input.position < 30_000_000


@pytest.mark.parametrize("form", FORMS)
def test_threads_share_cold_tables(form):
    wanted = seen(parse(on_engine(text_of(form), "python"), TEXT * 3))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        for _ in range(examples(3)):
            module = on_engine(text_of(form))
            with ThreadPoolExecutor(6) as pool:
                jobs = [pool.submit(parse, module, TEXT * 3) for _ in range(6)]
            assert all(seen(job.result()) == wanted for job in jobs)
    finally:
        sys.setswitchinterval(interval)


def test_an_action_may_parse():
    module = on_engine(text_of("values"))

    def inner(value):
        return parse(module, f"[{value - 1}]; 0;", inner)[0] + 1 if value else 0

    assert parse(module, "[50]; 7;", inner) == [50, 7]


def test_a_scan_cannot_be_entered_from_its_own_action():
    lexer = on_engine(text_of("values")).Lexer("a b", extra=lambda _: next(tokens))
    tokens = iter(lexer)
    with pytest.raises(ValueError, match="already executing"):
        next(tokens)


class Value:
    alive = weakref.WeakSet()

    def __init__(self):
        self.alive.add(self)


def failing_at_each_step(module, make_source):
    """The steps are the actions, the reports and the reads."""
    for last in range(1000):
        steps = iter(range(last))

        def step(_, steps=steps):
            if next(steps, None) is None:
                raise Stop
            return Value()

        with suppress(Stop):
            parse(module, make_source(step), step)
            return last


class Stepping(io.StringIO):
    def read(self, size):
        self.step(None)
        return super().read(7)


def stream(step):
    file = Stepping(TEXT)
    file.step = step
    return file


def pairs(step):
    return ((kind, step(None)) for kind in "N+[W];N++N;F(NN);")


def counts(module):
    sys._clear_type_cache()  # it holds on to names
    while gc.collect():  # a module goes one collection later than its hidden tokens
        pass
    watched = module.Token, module.Lexer, module._YYJump, module._yy_parser, TEXT, "N"
    references = [*map(sys.getrefcount, (*watched, *module._yy_rows.values()))]
    return references, len(gc.get_objects()), sys.getallocatedblocks()


def assert_leaks_nothing(module, work, rounds=8):
    for _ in range(3):
        work()
    references, objects, blocks = counts(module)
    for _ in range(rounds):
        work()
    after = counts(module)
    assert not Value.alive
    assert after[0] == references
    assert after[1] - objects < rounds and after[2] - blocks < 10 * rounds


@pytest.mark.parametrize("form", FORMS)
def test_an_exception_at_any_step_leaks_nothing(form):
    module = on_engine(text_of(form))

    def work():
        for make_source in lambda step: TEXT, stream, pairs:
            assert failing_at_each_step(module, make_source) > 4
        seen(parse(module, TEXT * 5))
        next(module.Lexer("1 2 3"))

    assert_leaks_nothing(module, work)


def test_a_cycle_through_a_value_of_a_folded_tree_is_collected():
    value = Value()
    value.tree = parse(on_engine(text_of("tree")), "1 + [word];", lambda _, v=value: v)
    del value
    gc.collect()
    assert not Value.alive


@pytest.mark.parametrize("field", ["type", "value", "text"])
@pytest.mark.parametrize("form", ["values", "tree"])
def test_a_cycle_through_a_changed_token_is_collected(form, field):
    module, value = on_engine(text_of(form)), Value()
    found = parse(module, "1 + 2; 3;").walk() if form == "tree" else module.Lexer("1 2")
    value.tokens = [each for each in found if type(each) is module.Token]
    assert not gc.is_tracked(value.tokens[0])
    setattr(value.tokens[0], field, value)
    del value, found
    gc.collect()
    assert not Value.alive


def test_a_cycle_through_a_token_that_is_used_again_is_collected():
    value = Value()
    lexer = on_engine(text_of("values")).Lexer("1 2 3 4 word ")
    lexer.extra = lambda _, values=[value]: values.pop()
    for token in lexer:
        value.token = token
    assert token.value is value
    del value, token, lexer
    gc.collect()
    assert not Value.alive


def test_the_collector_is_left_as_it_was():
    module = on_engine(text_of("values"))
    try:
        for switch, state in (gc.disable, False), (gc.enable, True):
            switch()
            assert parse(module, "[1 + 2];", lambda _: gc.isenabled()) == [state]
            assert gc.isenabled() == state
    finally:
        gc.enable()
