"""Explanations put into words."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from lexyacc._diagnostics import Diagnostic, Note
from lexyacc._spelling import counted, join_words
from lexyacc._views.text import width
from pyacc._explain.drawing import draw, focus, spelled
from pyacc._explain.model import (
    DOT,
    AddPrecedence,
    Explanation,
    Inline,
    PrecedenceLine,
    Reading,
    UseMethod,
)
from pyacc._grammar.model import END, Grammar
from pyacc._tables.lr_model import LRTable

MAX_LISTED = 8  # terminals in a heading, and rules that shift


def words(grammar: Grammar, symbols: Iterable[int]) -> str:
    return " ".join(filter(None, (spelled(grammar, symbol) for symbol in symbols)))


def rule_words(grammar: Grammar, number: int, dot: int | None = None) -> str:
    rule = grammar.rules[number]
    symbols = list(rule.rhs)
    if dot is not None:
        symbols.insert(dot, DOT)
    body = words(grammar, symbols) or "%empty"
    return body if rule.lhs == grammar.accept else f"{grammar.name(rule.lhs)}: {body}"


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
    count = len(explanation.disputes)
    heading = counted(count, f"{kind} conflict").removeprefix("1 ")
    terminals = list(dict.fromkeys(d.terminal for d in explanation.disputes))
    names = [grammar.name(terminal) for terminal in terminals]
    if len(names) > MAX_LISTED + 1:
        names[MAX_LISTED:] = [f"{len(names) - MAX_LISTED} more tokens"]
    notes = [
        _choice(table, explanation),
        *_examples(table, explanation),
        _advice(table, explanation),
    ]
    return Diagnostic(
        f"{heading} on {join_words(names)}",
        grammar.rules[dispute.loser].span,
        "warning",
        "conflicts-sr" if dispute.winner is None else "conflicts-rr",
        tuple(map(Note, notes)),
    )


def _choice(table: LRTable, explanation: Explanation) -> str:
    grammar, dispute = table.grammar, explanation.disputes[0]
    readings = explanation.readings or (None, None)
    rows = []
    if dispute.winner is not None:
        rows.append(_reduce_row(grammar, dispute.winner, readings[0]))
    for item in explanation.shift_items[:MAX_LISTED]:
        rows.append(_shift_row(table, item))
    if len(explanation.shift_items) > MAX_LISTED:
        more = len(explanation.shift_items) - MAX_LISTED
        rows.append(("shift", f"in {counted(more, 'more rule')}", ""))
    rows.append(_reduce_row(grammar, dispute.loser, readings[1]))
    longest = max(width(text) for _, text, _ in rows)
    lines = [
        f"{a:6}  {text}{' ' * (longest - width(text))}  {at}" for a, text, at in rows
    ]
    if explanation.reached_by is None:
        where = f"with {grammar.name(dispute.terminal)} next"
    else:
        where = f"at {words(grammar, (*explanation.reached_by, DOT, dispute.terminal))}"
    return "\n".join([f"{where} the parser {_taken(table, explanation)}", *lines])


def _taken(table: LRTable, explanation: Explanation) -> str:
    state, terminal, winner, _ = explanation.disputes[0]
    if table.rows[state].errors >> terminal & 1:
        return "could do either, but reports an error because of %nonassoc:"
    if table.rows[state].shifts >> terminal & 1:
        return (
            "could do either, and shifts:"
            if winner is None
            else "shifts, but could also do either of:"
        )
    return "could do either, and takes the earlier rule:"


def _shift_row(table: LRTable, item: int) -> tuple[str, str, str]:
    grammar, number, dot = table.grammar, table.items.rule[item], table.items.dot(item)
    rule = grammar.rules[number]
    text = rule_words(grammar, number, dot)
    if grammar.symbols[rule.lhs].helper:
        text = f"{grammar.name(rule.rhs[dot])} as part of {grammar.name(rule.lhs)}"
    return "shift", text, "" if rule.lhs == grammar.accept else f"line {rule.span.line}"


def _reduce_row(
    grammar: Grammar, number: int, reading: Reading | None
) -> tuple[str, str, str]:
    rule = grammar.rules[number]
    if not grammar.symbols[rule.lhs].helper:
        text = rule_words(grammar, number, len(rule.rhs))
        return "reduce", text, f"line {rule.span.line}"
    text, line = reduction_words(grammar, number), rule.span.line
    for node in reading.derivation.spine() if reading else ():
        if node.rule and not grammar.symbols[node.symbol].helper:
            host = rule_words(grammar, node.rule)
            text = f"{reduction_words(grammar, number)} in {host}"
            line = grammar.rules[node.rule].span.line
    return "reduce", text, f"line {line}"


def _sentence(grammar: Grammar, reading: Reading) -> str:
    """$end is shown only where it is the token in dispute."""
    symbols = reading.sentence
    return words(grammar, symbols if symbols[-2:] == (DOT, END) else symbols[:-1])


def _examples(table: LRTable, explanation: Explanation) -> list[str]:
    if explanation.readings is None:
        return ["no input reaches it, as precedence has removed every way there"]
    grammar, readings = table.grammar, explanation.readings
    pictures = [draw(grammar, tree) for tree in focus(explanation)]
    if explanation.ambiguous:
        lines = [
            f"the grammar is ambiguous: {_sentence(grammar, readings[0])} has two trees"
        ]
        for reading, picture in zip(readings, pictures, strict=True):
            lines += _labelled(reading.action, picture)
        return ["\n".join(lines)]
    terminal = grammar.name(explanation.disputes[0].terminal)
    notes = []
    for reading, picture, nth in zip(
        readings, pictures, ("first", "second"), strict=True
    ):
        action = "shifting" if reading.action == "shift" else "reducing"
        if readings[0].action == "reduce":
            action = f"the {nth} rule"
        heading = f"{action} is right for {_sentence(grammar, reading)}"
        if not reading.has_terminal:
            heading += f", but never before {terminal}"
        notes.append("\n".join([heading, *picture]))
    return notes


def _labelled(label: str, lines: Sequence[str]) -> list[str]:
    return [f"{'' if n else label:6}  {line}" for n, line in enumerate(lines)]


def _advice(table: LRTable, explanation: Explanation) -> str:
    grammar, fix = table.grammar, explanation.fix
    if isinstance(fix, UseMethod):
        cause = "merges states" if table.method == "lalr" else "guesses at lookaheads"
        return (
            f"--method {fix.method} has no such conflict: "
            f"it is there only because {table.method} {cause}"
        )
    if isinstance(fix, Inline):
        edits = join_words(_inlining(grammar, symbol) for symbol in fix.symbols)
        return f"one token is too few to decide by; to put the choice off, {edits}"
    if isinstance(fix, AddPrecedence):
        return _precedence_advice(grammar, explanation, fix)
    if explanation.ambiguous:
        return (
            "no precedence can settle this: change the rules so that only one tree fits"
        )
    return (
        "no sentence with two trees was found, so the parser may need to see further: "
        "let the rules share what they begin with, and part only where the input does"
    )


def _inlining(grammar: Grammar, symbol: int) -> str:
    helper, name = grammar.symbols[symbol].helper, grammar.name(symbol)
    if helper == "midrule":
        line = grammar.rules[grammar.rules_of[symbol][0]].span.line
        return f"move the mid-rule action on line {line} to the end of its rule"
    if helper:
        return f"write a separate alternative for each form of {name}"
    return f"write %inline before the rules of {name}"


def _precedence_advice(
    grammar: Grammar, explanation: Explanation, fix: AddPrecedence
) -> str:
    edits = [
        "\n  ".join([place, *(_declaration(line) for line in lines if line.names)])
        for place, lines in groupby(fix.lines, _placement)
    ]
    if fix.prec:
        line = grammar.rules[explanation.disputes[0].loser].span.line
        edits.append(f"add to the rule on line {line}\n  %prec {fix.prec}")
    text = "\nand ".join(edits)
    if explanation.ambiguous:
        return f"to settle it, {text}"
    return (
        "no sentence with two trees was found, so the parser may need to see further; "
        f"if one action is always the right one, {text}"
    )


def _placement(line: PrecedenceLine) -> str:
    if line.anchor is None:
        return "add before the rules"
    at = f"line {line.anchor.span.line}"
    if line.place == "replace":
        return f"change %precedence on {at} to %left or %right"
    return f"extend {at} with" if line.place == "join" else f"add {line.place} {at}"


def _declaration(line: PrecedenceLine) -> str:
    names = " ".join(line.names)
    return names if line.place == "join" else f"%{line.associativity} {names}"
