"""Finds an accepting run of a nondeterministic pushdown automaton, or that there is none.

Trying the runs in turn need not end, as ε-moves can grow the stack for ever. So, as in
Lang (1974), each question "with this symbol on top here, where can it be gone?" is asked
once, and its answers are shared. That takes cubic time at worst.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from lexyacc._base.record import record
from pyacc._views.pushdown.model import Move, Pushdown

MAX_ITEMS = 2_000_000

_BOTTOM = None  # below the stack's own symbols; no move pops it
# A state; or a move that pops several symbols, and how many of them it has popped.
_State = str | tuple[Move, int]
_Place = tuple[_State, int]  # with the position in the input


class TooLong(Exception):
    """The search has reached MAX_ITEMS."""


@record
class Run:
    moves: Iterator[Move]  # if it is rejected, of a run that reads as much as any
    accepted: bool


@dataclass(eq=False, slots=True)
class _Question:
    asker: "_Item | None"  # the first
    waiting: list["_Item"] = field(default_factory=list)
    answers: dict[_Place, "_Item"] = field(default_factory=dict)


@dataclass(eq=False, slots=True)
class _Item:
    """A move has replaced the question's symbol, and `left` of its own are still there."""

    question: _Question
    move: Move | None
    left: tuple[str | None, ...]
    place: _Place
    before: "_Item | None" = None  # with one symbol more
    answer: "_Item | None" = None  # how that symbol went


def find_run(automaton: Pushdown, symbols: Sequence[str]) -> Run:
    moves = defaultdict(list)
    for move in automaton.moves:
        moves[move.state].append(move)
    first = _Item(
        _Question(None), None, (*automaton.stack, _BOTTOM), (automaton.start, 0)
    )
    questions: dict[tuple[_Place, str | None], _Question] = {}
    pending, seen, furthest = deque([first]), set(), first
    while pending:
        item = pending.popleft()
        key = item.question, item.left, item.place
        if key in seen:
            continue
        seen.add(key)
        if len(seen) > MAX_ITEMS:
            raise TooLong
        if not item.left:
            item.question.answers[item.place] = item
            pending += (_after(each, item) for each in item.question.waiting)
            continue
        (state, position), top = item.place, item.left[0]
        if isinstance(state, str):
            if position == len(symbols) and _accepts(automaton, state, top):
                return Run(_moves_to(item), True)
            furthest = item if position >= furthest.place[1] else furthest
        if (question := questions.get((item.place, top))) is None:
            question = questions[item.place, top] = _Question(item)
            ahead = symbols[position] if position < len(symbols) else None
            begun = (
                [(move, 0) for move in moves[state]]
                if isinstance(state, str)
                else [state]
            )
            for move, done in begun:
                if done or move.read in (None, ahead):
                    pending += _tried(question, move, done, top, position)
        question.waiting.append(item)
        pending += (_after(item, answer) for answer in question.answers.values())
    return Run(_moves_to(furthest), False)


def _accepts(automaton: Pushdown, state: str, top: str | None) -> bool:
    is_final = state in automaton.finals or automaton.acceptance == "empty"
    return is_final and (top is _BOTTOM or automaton.acceptance == "final")


def _tried(
    question: _Question, move: Move, done: int, top: str | None, position: int
) -> Iterator[_Item]:
    position += move.read is not None and not done
    if not move.popped:
        yield _Item(question, move, (*move.pushed, top), (move.target, position))
    elif move.popped[done] == top and done + 1 == len(move.popped):
        yield _Item(question, move, move.pushed, (move.target, position))
    elif move.popped[done] == top:
        yield _Item(question, None, (), ((move, done + 1), position))


def _after(item: _Item, answer: _Item) -> _Item:
    return _Item(item.question, None, item.left[1:], answer.place, item, answer)


def _moves_to(last: _Item) -> Iterator[Move]:
    pending: list[_Item | None] = [last]
    while asker := last.question.asker:
        pending.append(last := asker)
    while pending:
        if (item := pending.pop()) is None:
            continue
        if item.move:
            yield item.move
        pending += item.answer, item.before
