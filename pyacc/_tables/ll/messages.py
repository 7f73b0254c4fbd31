"""Say why a grammar is not LL(1), in terms of the rules that the user wrote."""

from dataclasses import replace

from lexyacc._base.bitset import members
from lexyacc._text.diagnostics import Log, Note
from lexyacc._text.source import Span
from lexyacc._text.spelling import join_words
from pyacc._tables.ll.model import Conflict, Cycle, LLTable
from pyacc._tables.reasons import Reason, as_written, log_reasons, rule_note, token_list

_USE_LR = "--method lalr needs no change to the grammar's shape"


def ll_reasons(table: LLTable) -> list[Reason]:
    """Empty if the grammar is LL(1). Conflicts that left recursion causes are left out."""
    recursive = {
        table.productions[number].lhs for c in table.cycles for number in c.productions
    }
    reasons = [_cycle(table, cycle) for cycle in table.cycles]
    reasons += [
        _conflict(table, conflict)
        for conflict in table.conflicts
        if table.productions[conflict.productions[0]].lhs not in recursive
    ]
    # The copies of an operator's rule all have the same faults.
    return list({(r.span, r.message): r for r in reasons}.values())


def report_ll(table: LLTable, rewritten: LLTable, log: Log) -> None:
    """`rewritten` is what --rewrite gives, so that it is advised only where it helps."""
    reasons = ll_reasons(table)
    if rewritten is not table:
        left = {r.subject for r in ll_reasons(rewritten) if not r.tolerated}
        cure = Note(
            "--rewrite mends this inside the generator; the actions stay as they are"
        )
        reasons = [
            r if r.tolerated or r.subject in left else replace(r, fix=cure)
            for r in reasons
        ]
    expected = table.grammar.declarations.settings.get("expect")
    if expected and expected.value == str(sum(r.tolerated for r in reasons)):
        reasons = [r for r in reasons if not r.tolerated]
    log_reasons(reasons, log)


def _owner(table: LLTable, production: int) -> int:
    return table.owners[table.productions[production].lhs]


def _span(table: LLTable, production: int) -> Span:
    return table.rewritten.rules[production].span


def _note(table: LLTable, production: int, remark: str) -> Note:
    sources = table.productions[production].sources
    if sources:
        return rule_note(table.grammar, sources[0], remark)
    return Note(f"{table.grammar.name(_owner(table, production))} can also end there")


def _cycle(table: LLTable, cycle: Cycle) -> Reason:
    grammar, first = table.grammar, cycle.productions[0]
    subject = _owner(table, first)
    name = grammar.name(subject)
    if table.productions[first].lhs != subject and len(cycle.productions) == 1:
        return Reason(
            _span(table, first),
            f"not LL(1): {name} repeats something that can be empty",
            subject,
            fix=Note("make each repetition read at least one token"),
        )
    names = [grammar.name(_owner(table, number)) for number in cycle.productions]
    onward = [*names[1:], name]
    notes = tuple(
        _note(table, number, f"can begin with {following}")
        for number, following in zip(cycle.productions, onward, strict=True)
    )
    cycle_text = " -> ".join([*names, name])
    if len(names) == 1:  # E -> E would read as a rule
        cycle_text = f"in {as_written(grammar, table.productions[first].sources[0])}"
    return Reason(
        _span(table, first),
        f"not LL(1): left recursion {cycle_text}",
        subject,
        notes if len(notes) > 1 else (),
        Note(
            "write the repetition with * or +, or see `pyacc transform` with the step"
            f" left-recursion; {_USE_LR}"
        ),
    )


def _conflict(table: LLTable, conflict: Conflict) -> Reason:
    first, second = conflict.productions
    subject = _owner(table, first)
    name = table.grammar.name(subject)
    tokens = token_list(table.grammar, conflict.terminals)
    span = _span(table, first)
    reads = f"can {_verb(table, first)} {tokens}"
    notes = [_note(table, first, reads)]
    if conflict.kind == "first":
        notes.append(_note(table, second, reads))
        message = (
            f"not LL(1): two alternatives of {name} {reads} (a FIRST/FIRST conflict)"
        )
        fix = f"merge them into one alternative up to where they differ; {_USE_LR}"
        return Reason(_span(table, second), message, subject, tuple(notes), Note(fix))
    if conflict.kind == "empty":
        notes = [
            _note(table, number, _emptiness(table, number))
            for number in (first, second)
        ]
        message = f"not LL(1): two alternatives of {name} can end before {tokens}"
        fix = (
            "they match the same text, so the grammar is ambiguous: change one of them"
        )
        return Reason(_span(table, second), message, subject, tuple(notes), Note(fix))
    notes.append(_note(table, second, _emptiness(table, second)))
    if conflict.witness is not None:
        notes.append(_note(table, conflict.witness, f"lets {tokens} come next"))
        message = f"not LL(1): {name} {reads}, which can also follow it (a FIRST/FOLLOW conflict)"
        fix = f"one token of lookahead cannot tell the two apart; {_USE_LR}"
        return Reason(span, message, subject, tuple(notes), Note(fix))
    message = f"{tokens} can belong to an inner or an outer {name}"
    if conflict.kind == "overruled":
        message += ", and a top-down parser cannot give it to the outer one"
        fix = f"give {tokens} a higher precedence than the rule, or use --method lalr"
        return Reason(span, message, subject, tuple(notes), Note(fix))
    message += "; it goes to the nearest"
    fix = _settling(table, conflict)
    return Reason(span, message, subject, tuple(notes), Note(fix), tolerated=True)


def _is_part(table: LLTable, production: int) -> bool:
    return table.productions[production].lhs != _owner(table, production)


def _verb(table: LLTable, production: int) -> str:
    return "go on with" if _is_part(table, production) else "begin with"


def _emptiness(table: LLTable, production: int) -> str:
    return "can end there" if _is_part(table, production) else "can be empty"


def _settling(table: LLTable, conflict: Conflict) -> str:
    first, second = (table.productions[number] for number in conflict.productions)
    written = table.grammar.rules[first.sources[0]]
    if not second.sources and written.rhs[-1] == written.lhs:
        names = [table.grammar.name(t) for t in members(conflict.terminals)]
        choices = [f"%{side} {' '.join(names)}" for side in ("left", "right")]
        return f"say how it groups with {join_words(choices, 'or')}"
    return "this is a dangling else, settled as yacc settles it; %expect accepts it"
