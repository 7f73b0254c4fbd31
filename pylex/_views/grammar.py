"""The right-linear grammar of an automaton, in the notation that both tools read."""

import re

from lexyacc._views.model import Text, View
from lexyacc._views.text import one_line
from pylex._spec import charsets
from pylex._spec.model import CharSet
from pylex._views.automata import automaton_data, automaton_graph, has_conditions
from pylex._views.shown import Shown, check_size, letters, shown_minimal, shown_nfa
from pylex._views.subject import Subject

_MOST_EXPANDED = 10  # a larger class of characters is written as a class
_BARE_TERMINAL = re.compile(r"[a-z0-9_+*/()-]")


def grammar_view(subject: Subject, steps: bool = False) -> View:
    """A typed automaton keeps its states; anything else is read off the minimal DFA."""
    nfa = subject.nfa
    as_typed = subject.kind == "automaton" and not any(nfa.empty_moves)
    as_typed = as_typed and len(nfa.starts[0]) == 1
    shown = shown_nfa(subject) if as_typed else shown_minimal(subject)
    order = sorted(range(len(shown.states)), key=lambda s: not shown.states[s].starts)
    names = _names(shown, order, as_typed)
    check_size(subject, sum(len(state.moves) for state in shown.states) * 4)
    rules = {
        names[state]: _alternatives(shown, state, names)
        for state in order
        if shown.states[state].moves or shown.states[state].starts
    }
    lines = [
        f"{name} -> {' | '.join(' '.join(rhs) or 'ε' for rhs in alternatives)}"
        for name, alternatives in rules.items()
    ]
    if steps or has_conditions(subject):
        lines[:0] = _origins(shown, names, rules, steps)
    data = automaton_data(shown) | {
        "start": names[order[0]],
        "rules": [{"lhs": n, "rhs": rhs} for n, all in rules.items() for rhs in all],
    }
    return View((Text("\n".join(lines)),), data, automaton_graph(shown))


def _names(shown: Shown, order: list[int], as_typed: bool) -> dict[int, str]:
    if not as_typed:
        others = (name for name in map(letters, range(len(order))) if name != "S")
        return dict(zip(order, ["S", *others], strict=False))
    names = {state: shown.states[state].name for state in order}
    return {s: name if name[0].isupper() else f"<{name}>" for s, name in names.items()}


def _alternatives(shown: Shown, number: int, names: dict[int, str]) -> list[list[str]]:
    state = shown.states[number]
    found: list[list[str]] = []
    for target, classes in state.moves.items():
        after = shown.states[target]
        chars = charsets.union(shown.classes[each] for each in classes)
        for terminal in _terminals(shown.subject, chars):
            found += [[terminal, names[target]]] if after.moves or after.starts else []
            found += [[terminal]] if after.rules else []
    found += [[]] if state.starts and state.rules else []
    return found or [[names[number]]]  # which derives nothing


def _terminals(subject: Subject, chars: CharSet) -> list[str]:
    words = [w for point, w in subject.words.items() if charsets.contains(chars, point)]
    if words:
        chars = charsets.difference(
            chars, charsets.from_ranges((p, p) for p in subject.words)
        )
    if sum(high - low + 1 for low, high in chars) > _MOST_EXPANDED:
        return [charsets.spell(chars).replace(" ", r"\x20"), *map(_terminal, words)]
    characters = [chr(p) for low, high in chars for p in range(low, high + 1)]
    return list(map(_terminal, characters + words))


def _terminal(text: str) -> str:
    if _BARE_TERMINAL.fullmatch(text):
        return text
    escaped = one_line(text.replace("\\", r"\\"))
    return '"' + escaped.replace('"', r"\"") + '"'


def _origins(
    shown: Shown, names: dict[int, str], rules: dict[str, list[list[str]]], every: bool
) -> list[str]:
    lines = []
    for number, name in names.items():
        state = shown.states[number]
        if name in rules and (every or state.starts):
            line = f"# {name} is state {state.name}"
            if state.starts and has_conditions(shown.subject):
                line += f", the start of {' '.join(state.starts)}"
            lines.append(line + (", which is final" if state.rules else ""))
    return lines
