"""The whole way from a Spec to its Machine."""

from dataclasses import replace

from lexyacc._text.diagnostics import Log, SpecError
from pylex._automata import explosion
from pylex._automata.checks import check_rules, contenders
from pylex._automata.minimise import minimise
from pylex._automata.model import Machine
from pylex._automata.splits import find_split
from pylex._automata.subsets import TooManyStates, determinise
from pylex._automata.thompson import rules_nfa
from pylex._spec.model import Spec


def compile_spec(spec: Spec, log: Log, *, max_states: int | None = None) -> Machine:
    """Logs the warnings about patterns. Raises SpecError if the DFA is too large."""
    nfa = rules_nfa(spec.rules, len(spec.conditions))
    try:
        dfa = determinise(nfa, max_states=max_states, progress=log.progress).dfa
    except TooManyStates as failure:
        explosion.blame(failure, nfa, spec.rules, log)
        raise SpecError(log.diagnostics) from None
    if spec.options.warn:
        check_rules(spec, dfa, log)
    splits = []
    for rule in spec.rules:
        try:
            splits.append(find_split(rule, dfa.classes, max_states))
        except TooManyStates as failure:
            explosion.refuse(failure, rule, log)
            raise SpecError(log.diagnostics) from None
    accepts = tuple(contenders(spec.rules, matching) for matching in dfa.accepts)
    minimal = minimise(replace(dfa, accepts=accepts))
    return Machine(spec, minimal, tuple(splits), len(nfa.moves), len(dfa.moves))
