"""The run of a typed pushdown automaton, a configuration a row."""

from collections.abc import Sequence
from itertools import islice

from lexyacc._views.model import Table, Text, View
from lexyacc._views.text import one_line
from pyacc._views.notation import EMPTY
from pyacc._views.pushdown.model import Move, Pushdown
from pyacc._views.pushdown.search import Run, TooLong
from pyacc._views.trace.recorder import MAX_STEPS
from pyacc._views.trace.trees import SHOWN_SYMBOLS

_WAYS = {
    "empty": "empty stack",
    "final": "final state",
    "both": "final state and empty stack",
}


def run_view(automaton: Pushdown, symbols: Sequence[str], run: Run) -> tuple[View, int]:
    """Also how many symbols the run has read."""
    moves = [*islice(run.moves, MAX_STEPS + 1)]
    if len(moves) > MAX_STEPS:
        raise TooLong
    numbers = {move: number for number, move in enumerate(automaton.moves, 1)}
    words = [word for move in automaton.moves for word in move.output or ()]
    read = {move.read for move in automaton.moves}
    gap = " " if any(word[1:] and word in read for word in words) else ""  # such as id
    state, position, stack = automaton.start, 0, [*automaton.stack[::-1]]
    output: list[str] = []
    steps = []
    order = -1 if automaton.is_top_last else 1
    for move in *moves, None:
        step = {
            "state": state,
            "input": _shown(symbols[position : position + SHOWN_SYMBOLS + 1]),
            "stack": _shown(stack[: -SHOWN_SYMBOLS - 2 : -1], order),
        }
        if automaton.translates:
            earlier = "…" * (len(output) > SHOWN_SYMBOLS)
            step["output"] = (
                earlier + one_line(gap.join(output[-SHOWN_SYMBOLS:])) or EMPTY
            )
        ending = "accept" if run.accepted else "reject"
        steps.append(
            step
            | {"move": f"{numbers[move]}: {_text(move, order)}" if move else ending}
        )
        if move:
            state, position = move.target, position + (move.read is not None)
            stack[len(stack) - len(move.popped) :] = move.pushed[::-1]
            output += move.output or ()
    way = _WAYS[automaton.acceptance]
    verdict = (
        f"accepted by {way}"
        if run.accepted
        else f"rejected: no run ends by {way}, and this one reads as much as any"
    )
    data: dict[str, object] = {
        "accepted": run.accepted,
        "by": automaton.acceptance,
        "rules": [numbers[move] for move in moves],
        "steps": steps,
    }
    if automaton.translates and run.accepted:
        data["translation"] = gap.join(output)
        verdict += f"\ntranslation  {one_line(gap.join(output)) or EMPTY}"
    rows = tuple((str(n), *step.values()) for n, step in enumerate(steps, 1))
    top = "last" if automaton.is_top_last else "first"
    table = Table(("step", *steps[0]), rows, f"The top of the stack comes {top}")
    return View((table, Text(verdict)), data), position


def _shown(symbols: Sequence[str], order: int = 1) -> str:
    more = ["…"] * (len(symbols) > SHOWN_SYMBOLS)
    return one_line(" ".join([*symbols[:SHOWN_SYMBOLS], *more][::order])) or EMPTY


def _text(move: Move, order: int) -> str:
    result = [move.target, _shown(move.pushed, order)]
    result += [] if move.output is None else [_shown(move.output)]
    head = f"{move.state}, {one_line(move.read or EMPTY)}, {_shown(move.popped, order)}"
    return f"δ({head}) ∋ ({', '.join(result)})"
