"""Explanations put into words."""

from collections.abc import Sequence

from lexyacc._text.diagnostics import Diagnostic, Note
from lexyacc._text.source import Span
from lexyacc._text.spelling import counted, join_words
from lexyacc._views.text import width
from pyacc._explain.advice import advice
from pyacc._explain.drawing import draw, focus, words
from pyacc._explain.model import (
    DOT,
    Dispute,
    Explanation,
    Reading,
)
from pyacc._grammar.glr import is_glr
from pyacc._grammar.model import END, Grammar
from pyacc._grammar.places import line_words
from pyacc._tables.lr.model import LRTable

MAX_LISTED = 8  # terminals in a heading, and rules that shift


def rule_words(grammar: Grammar, number: int, dot: int | None = None) -> str:
    rule = grammar.rules[number]
    symbols = list(rule.rhs)
    if dot is not None:
        symbols.insert(dot, DOT)
    body = words(grammar, symbols)
    if rule.lhs == grammar.accept:
        return body
    return grammar.rule_with_body(rule.lhs, body)


def reduction_words(grammar: Grammar, number: int) -> str:
    """What reducing by a rule means to the user, who never wrote a helper rule."""
    rule = grammar.rules[number]
    helper, name = grammar.symbols[rule.lhs].helper, grammar.name(rule.lhs)
    if helper == "midrule":
        return "the mid-rule action"
    if helper is None:
        return rule_words(grammar, number)
    if not rule.rhs:
        return f"an empty {name}"
    own = [symbol for symbol in rule.rhs if symbol != rule.lhs]
    return f"{words(grammar, own)} as part of {name}" if own else name


def describe(table: LRTable, explanation: Explanation) -> Diagnostic:
    grammar, dispute = table.grammar, explanation.disputes[0]
    kind = "shift/reduce" if dispute.winner is None else "reduce/reduce"
    heading = counted(len(explanation.disputes), f"{kind} conflict").removeprefix("1 ")
    names = list(dict.fromkeys(grammar.name(d.terminal) for d in explanation.disputes))
    if len(names) > MAX_LISTED + 1:
        names[MAX_LISTED:] = [f"{len(names) - MAX_LISTED} more tokens"]
    notes = [_choice(table, explanation)]
    if explanation.readings:
        notes.append(_input(grammar, explanation))
        notes += _examples(grammar, explanation, explanation.readings)
        notes += advice(table, explanation)
    else:
        notes.append("no input reaches it, as precedence has removed every way there")
    loser = explanation.readings and explanation.readings[1]
    return Diagnostic(
        f"{heading} on {join_words(names)}",
        _place(grammar, dispute.loser, loser),
        "warning",
        "conflicts-sr" if dispute.winner is None else "conflicts-rr",
        tuple(map(Note, notes)),
    )


def _host(grammar: Grammar, number: int, reading: Reading | None) -> int | None:
    """The rule of the user's in which an example has the helper rule `number`."""
    spine = reading.derivation.spine() if reading else []
    if not spine or spine[-1].rule != number:
        return None
    rules = [node.rule for node in spine if not grammar.symbols[node.symbol].helper]
    return rules[-1] if rules[-1] != number else None


def _place(grammar: Grammar, number: int, reading: Reading | None) -> Span:
    """A helper rule's own place is its first use, which may not be the one at fault."""
    own = grammar.rules[number].span
    host = grammar.rules[_host(grammar, number, reading) or number].span
    return own if host.start <= own.start < host.end else host


def _choice(table: LRTable, explanation: Explanation) -> str:
    grammar, dispute = table.grammar, explanation.disputes[0]
    winner, loser = explanation.readings or (None, None)
    rows = [
        _row(grammar, table.items.rule[item], table.items.dot(item), winner)
        for item in explanation.shift_items[:MAX_LISTED]
    ]
    if (more := len(explanation.shift_items) - MAX_LISTED) > 0:
        rows.append(("shift", f"in {counted(more, 'more rule')}", ""))
    for rule, reading in ((dispute.winner, winner), (dispute.loser, loser)):
        if rule is not None:
            rows.append(_row(grammar, rule, len(grammar.rules[rule].rhs), reading))
    longest = max(width(text) for _, text, _ in rows)
    lines = [
        f"{a:6}  {text}{' ' * (longest - width(text))}  {at}" for a, text, at in rows
    ]
    return "\n".join(
        [f"these compete, and the parser {_taken(table, dispute)}:", *lines]
    )


def _taken(table: LRTable, dispute: Dispute) -> str:
    row = table.rows[dispute.state]
    if row.errors >> dispute.terminal & 1:
        return "reports an error instead, because of %nonassoc"
    if is_glr(table.grammar):
        return "follows each"
    if row.shifts >> dispute.terminal & 1:
        return "shifts" if dispute.winner is None else "shifts instead"
    return "takes the first"


def _row(
    grammar: Grammar, number: int, dot: int, reading: Reading | None
) -> tuple[str, str, str]:
    rule = grammar.rules[number]
    action = "shift" if rule.rhs[dot:] else "reduce"
    if not grammar.symbols[rule.lhs].helper:
        text = rule_words(grammar, number, dot)
    elif action == "shift":
        text = f"{grammar.name(rule.rhs[dot])} as part of {grammar.name(rule.lhs)}"
    else:
        text = reduction_words(grammar, number)
    if host := _host(grammar, number, reading):
        text += f" in {rule_words(grammar, host)}"
    line = line_words(grammar, _place(grammar, number, reading))
    return action, text, "" if rule.lhs == grammar.accept else line


def _input(grammar: Grammar, explanation: Explanation) -> str:
    symbols = (*explanation.reached_by, DOT, explanation.disputes[0].terminal)
    proviso = (
        "" if explanation.is_reached else ", if other conflicts went the other way"
    )
    return f"shortest input{proviso}: {words(grammar, symbols)}"


def _sentence(grammar: Grammar, reading: Reading) -> str:
    """$end is shown only where it is the token in dispute."""
    symbols = reading.sentence
    return words(grammar, symbols if symbols[-2:] == (DOT, END) else symbols[:-1])


def _examples(
    grammar: Grammar, explanation: Explanation, readings: Sequence[Reading]
) -> list[str]:
    pictures = [draw(grammar, tree) for tree in focus(explanation)]
    shifts = readings[0].action == "shift"
    if explanation.ambiguous:
        sentence = _sentence(grammar, readings[0])
        lines = [f"the grammar is ambiguous: {sentence} has two trees"]
        labels = ("shift", "reduce") if shifts else ("first", "second")
        for label, picture in zip(labels, pictures, strict=True):
            lines += [
                f"{'' if n else label:6}  {line}" for n, line in enumerate(picture)
            ]
        return ["\n".join(lines)]
    terminal = grammar.name(explanation.disputes[0].terminal)
    labels = ("shifting", "reducing") if shifts else ("the first", "the second")
    notes = []
    for label, reading, picture in zip(labels, readings, pictures, strict=True):
        never = "" if reading.has_terminal else f", but never before {terminal}"
        heading = f"{label} is right for {_sentence(grammar, reading)}{never}"
        notes.append("\n".join([heading, *picture]))
    return notes
