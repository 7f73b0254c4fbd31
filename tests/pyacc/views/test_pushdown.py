"""Typed pushdown automata, beside a plain search of their configurations."""

import json
import random
from itertools import product

import pytest

from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._text.source import Source
from pyacc._cli.main import main
from pyacc._views.pushdown.reader import read_pushdown
from pyacc._views.pushdown.search import find_run
from tests.support.tools import examples


def read(text, acceptance=None):
    return read_pushdown(Source.from_text(text, "m.pda"), acceptance, Log())


def after(move, state, rest, stack):
    fits = move.state == state and stack[: len(move.popped)] == move.popped
    if fits and move.read in (None, rest[:1]):
        return (
            move.target,
            rest[move.read is not None :],
            move.pushed + stack[len(move.popped) :],
        )


def is_accepting(automaton, state, rest, stack):
    final, empty = state in automaton.finals, not stack
    return (
        not rest
        and {"final": final, "empty": empty, "both": final and empty}[
            automaton.acceptance
        ]
    )


def accepts_within(automaton, word, height):
    seen = {(automaton.start, word, automaton.stack)}
    pending = list(seen)
    for now in pending:
        following = filter(None, (after(move, *now) for move in automaton.moves))
        new = {each for each in following if len(each[2]) <= height} - seen
        seen |= new
        pending += new
    return any(is_accepting(automaton, *each) for each in seen)


def test_a_run_is_found_just_where_there_is_one():
    accepted = 0
    for seed in range(examples(150)):
        pick = random.Random(seed).choice
        moves = [
            f"δ({pick('pq')}, {pick('abε')}, {pick(['Z', 'A', 'A', 'ε', 'AZ'])}) = "
            f"({pick('pq')}, {pick(['ε', 'ε', 'A', 'AZ', 'AA', 'Z'])})"
            for _ in range(5)
        ]
        text = "\n".join(
            ["δ(p, a, Z) = {(q, AZ)}; δ(q, b, A) = (p, ε)", *moves, "q final"]
        )
        automaton = read(text, pick(["empty", "final", "both"]))
        for word in ("".join(w) for n in range(4) for w in product("ab", repeat=n)):
            run, now = find_run(automaton, word), (
                automaton.start,
                word,
                automaton.stack,
            )
            for move in run.moves:
                now = after(move, *now)
            assert run.accepted == is_accepting(automaton, *now), (text, word)
            assert run.accepted or not accepts_within(automaton, word, 5), (text, word)
            accepted += run.accepted
    assert accepted > 300


@pytest.mark.parametrize(
    "text",
    [
        "δ(q0, 0, Z0) = {(q1, 0Z0), (q0, ε)}\nδ(q1, 1, 0) = {(q1, ε)}\nF = {q1}",
        "M = ({q0, q1}, {0, 1}, {Z0, 0}, δ, q0, Z0, {q1})\r\n1) d(q0,0,Z0)={(q1,0 Z0),(q0,e)},\r\n2) d(q1,1,0)={(q1,e)}.",
        "# two moves\n(q0, 0, Z0) -> (q1, 0Z0) | (q0, λ)  # one\n(q1, 1, 0) → (q1, λ)\nq1 final",
        "𝛿(𝑞₀, 0, 𝑍₀) = {(q1, 0Z0),\n  (q0, ∈)};𝛿(q1,1,0)={(q₁,∈)} (2)\nКонечные состояния: q1",
        "R({q0,q1},{0,1},{Z0,0},q0,Z0,δ,q1), где\n• δ(q0,0,Z0)={(q1,0Z0); (q0,ε)}\n• δ(q1,1,0)=q1,ε",
        "Q = {q0, q1}, F = {q1}\n((q0,0,Z0),(q1,0Z0))\n(q0,0,Z0,q0,ε)\nq1 -1,0/ε-> q1",
    ],
)
def test_the_usual_spellings(text):
    automaton = read(text)
    assert [(m.read, m.popped, m.pushed) for m in automaton.moves] == [
        ("0", ("Z0",), ("0", "Z0")),
        ("0", ("Z0",), ()),
        ("1", ("0",), ()),
    ]
    assert (automaton.stack, automaton.finals) == (("Z0",), {"q1"})


def test_brackets_and_the_hash_are_symbols_too():
    moves = read(
        "δ(q, (, #) = {(q, (#)}\nδ(q, ), () = {(q, ε)}\nδ(q, ε, #) = {(q, ε)}"
    ).moves
    assert [(m.read, m.popped, m.pushed) for m in moves] == [
        ("(", ("#",), ("(", "#")),
        (")", ("(",), ()),
        (None, ("#",), ()),
    ]


@pytest.mark.parametrize(
    "text, message",
    [
        ("", "no moves"),
        ("δ(q, a) = p", "1:1: error: this is neither a move"),
        ("δ(q, a, Z) = {(p, A)", "1:14: error: the results are not closed"),
        (
            "δ(q, x, x) = {(q, ε)} for all x in Σ",
            "1:23: error: a move cannot have a var",
        ),
        ("δ(q, a, Z) = δ(q, b, Z) = {(q, ε)}", "several moves share"),
        ("δ(q, a, Z) = {(p)}", "a result is"),
        ("δ(q, a, Z) = {(p, A)}\nF = {r}", "2:1: error: no move has the state r"),
    ],
)
def test_a_slip_is_located(text, message):
    with pytest.raises(SpecError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text, warning",
    [
        ("δ(q, a, Z0) = (q, aZ)\nδ(q, b, a) = (q, ε)", "no move pops Z"),
        ("δ(q, a, a) = (q, ε)\nδ(q, ε, S) = (q, aS)", "S is never on the stack"),
        ("δ(q, a, Z) = (q, Z, Z)\nδ(q, b, Z) = (q, ε)", "this move has no output"),
    ],
)
def test_a_likely_slip_gets_a_warning(text, warning):
    log = Log()
    read_pushdown(Source.from_text(text, "m.pda"), None, log)
    (found,) = log.diagnostics
    assert found.message.startswith(warning)


@pytest.mark.parametrize(
    "text",
    [
        "δ(q,a,ε)=(q,a); δ(q,b,ε)=(q,b)\nδ(q,ε,aSb)=(q,S); δ(q,ε,ab)=(q,S)\n"
        "δ(q,ε,#S)=(r,ε)\nF={r}",
        "δ(q,a,Z)=(q,ZA); δ(q,a,A)=(q,AA); δ(q,b,A)=(p,ε); δ(p,b,A)=(p,ε); δ(p,ε,Z)=(p,ε)",
        "top: last\nδ(q,ε,S)={(q,bSa),(q,ba)}; δ(q,a,a)=(q,ε); δ(q,b,b)=(q,ε)",
    ],
)
def test_the_top_of_the_stack_may_be_written_last(text):
    automaton = read(text)
    words = ("".join(w) for n in range(7) for w in product("ab", repeat=n))
    accepted = [word for word in words if find_run(automaton, word).accepted]
    assert accepted == ["ab", "aabb", "aaabbb"]


def test_a_finite_transducer(tmp_path, capsys):
    path = tmp_path / "t.pda"
    path.write_text("d(p, a) = (q, x)\nd(q, a) = {(p, yz)}", encoding="utf-8")
    assert main(["trace", str(path), "-e", "aaa", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["translation"] == "xyzx"


def test_a_left_recursive_transducer(tmp_path, capsys):
    path = tmp_path / "t.pda"
    path.write_text(
        "δ(q, ε, E) = {(q, E+T@, ε), (q, T, ε)}\nδ(q, ε, T) = {(q, a, ε)}\n"
        "δ(q, a, a) = {(q, ε, a)}\nδ(q, +, +) = {(q, ε, ε)}\nδ(q, ε, @) = {(q, ε, +)}",
        encoding="utf-8",
    )
    assert main(["trace", str(path), "-e", "a+a+a", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["translation"] == "aa+a+"
    with pytest.raises(SystemExit, match="1"):
        main(["trace", str(path), "-e", "a++"])
    assert "<text>:1:3: error: no run reads this +" in capsys.readouterr().err
