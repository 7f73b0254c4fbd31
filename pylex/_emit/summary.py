"""What `pylex -v` prints: the scanner's size, and which path its tokens take."""

from collections.abc import Iterator

from lexyacc._module.frame import origin
from pylex._automata.model import Machine
from pylex._emit.scanner import Scanner

_ENDS_A_BATCH = {
    "begin": "BEGIN",
    "stack": "the stack of conditions",
    "less": "yyless",
    "more": "yymore",
    "input": "input",
    "unput": "unput",
    "yield": "yield",
    "inputs": "a change of input",
}


def summarise(machine: Machine, scanner: Scanner) -> str:
    spec, dfa = machine.spec, machine.dfa
    lines = [
        f"rules: {spec.rule_count}",
        f"start conditions: {len(spec.conditions)}",
        f"character classes: {len(dfa.classes)}",
        f"NFA states: {machine.nfa_states}",
        f"DFA states: {len(dfa.moves)} ({machine.unminimised_states} before minimising)",
        *_paths(scanner),
        *scanner.engine.describe(spec, scanner.origins),
    ]
    return "\n".join(lines)


def _paths(scanner: Scanner) -> Iterator[str]:
    spec = scanner.spec
    if spec.options.debug:
        yield "path: table walk, since -d reports every match"
        return
    if spec.options.indent:
        yield "path: fast, a token at a time, since %option indent sees every match"
    else:
        yield "path: fast, in batches (a pattern derived from the DFA)"
        if causes := [
            text for name, text in _ENDS_A_BATCH.items() if name in scanner.features
        ]:
            yield f"  a token at a time for a while after: {', '.join(causes)}"
    for number, rule in enumerate(spec.rules):
        reason = scanner.walked.get(number) or (rule.at_line_start and "the anchor ^")
        if reason:
            yield f"  table walk for {origin(rule.span)} {rule.span.text}: {reason}"
    for plan in scanner.plans:
        if plan.is_partial:
            where = ", ".join(plan.conditions)
            yield f"  table walk for some tokens in {where}: too tangled for a pattern"
