"""What `debug` asks for: PLY's counts of conflicts, our examples, and parser.out."""

from collections.abc import Iterator
from typing import Any

from pyacc._grammar.model import END
from pyacc.ply._build.resolve import Actions
from pyacc.ply._build.rules import ACCEPT, Rules
from pyacc.ply._declared import Request
from pyacc.ply._logs import Messages, PlyLogger
from pyacc.ply._tables import rule_text

EXAMPLES_IN_THE_LOG = 5


def report(rules: Rules, actions: Actions, request: Request, log: Messages) -> None:
    counts, examples = Messages(), []
    _count(rules, actions, counts)
    if actions.clashes:
        from pyacc.ply._build.examples import explain

        most = EXAMPLES_IN_THE_LOG if request.listing is None else None
        examples = explain(rules, actions, most)
    log.entries += counts.entries
    for example in examples[:EXAMPLES_IN_THE_LOG]:
        log.warning("%s", example)
    if examples[EXAMPLES_IN_THE_LOG:]:
        log.warning("with debug=True, parser.out explains the other conflicts")
    for example in examples:
        counts.warning("%s", example)
    if isinstance(request.listing, str):
        try:
            with open(request.listing, "w", encoding="utf-8") as file:
                _list(rules, actions, counts, PlyLogger(file))
        except OSError as error:
            log.warning("Couldn't open %r. %s", request.listing, error)
    elif request.listing is not None:
        _list(rules, actions, counts, request.listing)


def _count(rules: Rules, actions: Actions, log: Messages) -> None:
    pairs = [(c.state, c.winner, c.loser) for c in actions.clashes if c.winner]
    for count, kind in (
        (len(actions.clashes) - len(pairs), "shift/reduce"),
        (len(pairs), "reduce/reduce"),
    ):
        if count == 1:
            log.warning(f"1 {kind} conflict")
        elif count:
            log.warning(f"%d {kind} conflicts", count)
    for state, winner, loser in dict.fromkeys(pairs):
        text = "reduce/reduce conflict in state %d resolved using rule (%s)"
        log.warning(text, state, str(rules.rules[winner - 1]))
        log.warning("rejected rule (%s) in state %d", str(rules.rules[loser - 1]), state)
    made = set().union(*actions.moves)
    for loser in dict.fromkeys(loser for _, _, loser in pairs):
        if -loser not in made:
            log.warning("Rule (%s) is never reduced", str(rules.rules[loser - 1]))


def _list(rules: Rules, actions: Actions, conflicts: Messages, log: Any) -> None:
    names = rules.names()[0]
    bodies = [(ACCEPT, (rules.start,)), *((r.name, r.symbols) for r in rules.rules)]
    for line in _grammar_lines(rules, bodies):
        log.info("%s", line)
    items = actions.automaton.items
    for state in range(len(actions.moves)):
        lines = ["", f"state {state}", ""]
        for item in actions.automaton.items_of(state):
            (name, symbols), dot = bodies[items.rule[item]], items.dot(item)
            text = rule_text(name, (*symbols[:dot], ".", *symbols[dot:]))
            lines.append(f"    ({items.rule[item]}) {text}")
        lines.append("")
        for mark, symbol, text in _entries(actions, state, bodies):
            lines.append(f"  {mark} {names[symbol]:15} {text}")
        for line in lines:
            log.info("%s", line)
    log.info("")
    for state, terminal, winner, _ in actions.clashes:
        if winner is None:
            text = "shift/reduce conflict for %s in state %d resolved as shift"
            log.warning(text, names[terminal], state)
    conflicts.send(log)


_Bodies = list[tuple[str, tuple[str, ...]]]


def _grammar_lines(rules: Rules, bodies: _Bodies) -> Iterator[str]:
    uses: dict[str, list[str]] = {name: [] for name in rules.terminals}
    uses |= {rule.name: [] for rule in rules.rules}
    del uses["$end"]
    for number, (_, symbols) in enumerate(bodies):
        for name in symbols:
            uses[name].append(str(number))
    yield "Created by pyacc.ply, a stand-in for PLY version 3.11"
    if unused := [name for name in rules.declared.tokens if not uses[name]]:
        yield from ("", "Unused terminals:", "", *(f"    {name}" for name in unused))
    yield from ("", "Grammar", "")
    yield from (f"Rule {n:<5} {rule_text(*body)}" for n, body in enumerate(bodies))
    for kind in ("Terminals", "Nonterminals"):
        yield from ("", f"{kind}, with rules where they appear", "")
        for name in sorted(uses):
            if (name in rules.terminals) == (kind == "Terminals"):
                yield f"{name:20} : {' '.join(uses[name])}"
    yield from ("", f"Parsing method: {rules.declared.method}")


def _entries(
    actions: Actions, number: int, bodies: _Bodies
) -> list[tuple[str, int, str]]:
    """An action that lost a conflict is marked with `!`."""
    grammar, state = actions.automaton.grammar, actions.automaton.states[number]
    row = actions.moves[number]
    overridden = sum(row.values())
    offers = [
        (row.get(-rule, 0) >> t & 1, t, f"reduce using rule {rule} ({text})")
        for rule, on in zip(state.reductions, actions.lookaheads[number], strict=True)
        for text in [rule_text(*bodies[rule])]
        for t in grammar.terminals
        if on >> t & 1
    ]
    offers += [
        (not overridden >> symbol & 1, symbol, f"shift and go to state {target}")
        for symbol, target in state.transitions.items()
        if symbol != END
    ]
    offers.sort(key=lambda offer: (not grammar.is_terminal(offer[1]), not offer[0]))
    return [
        (" ", symbol, text) if wins else ("!", symbol, f"[ {text} ]")
        for wins, symbol, text in offers
    ]
