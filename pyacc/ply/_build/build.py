"""The whole way from a program's declarations to packed tables."""

from lexyacc._text.diagnostics import Log, SpecError
from pyacc._grammar.model import END, Grammar
from pyacc._tables.lr.limit import MAX_STATES, SizeLimit
from pyacc.ply._build import checks
from pyacc.ply._build.automaton import Automaton
from pyacc.ply._build.resolve import Actions
from pyacc.ply._build.rules import ACCEPT, Rules
from pyacc.ply._declared import Declared, Request
from pyacc.ply._logs import Messages
from pyacc.ply._tables import LALRError, Packed, YaccError


def build(declared: Declared, request: Request, messages: Messages) -> Packed:
    checks.check_functions(declared, request.names, messages)
    _stop_on_errors(messages)
    if not request.names.get("p_error"):
        messages.warning("no p_error() function is defined")
    rules, grammar = read_rules(declared, messages, request.check_recursion)
    if request.verbose:
        messages.debug("Generating %s tables", declared.method)
    actions = settle(rules, grammar)
    if request.listing is not None or (request.verbose and actions.clashes):
        from pyacc.ply._build.report import report

        report(rules, actions, request, messages)
    return pack(rules, actions)


def read_rules(
    declared: Declared, messages: Messages, check_recursion: bool = True
) -> tuple[Rules, Grammar]:
    rules = Rules(declared, messages)
    checks.check_start(rules, messages)
    _stop_on_errors(messages)
    grammar = rules.grammar()
    checks.check_symbols(rules, messages)
    if check_recursion:
        checks.check_recursion(grammar, messages)
    checks.check_precedence(rules, messages)
    _stop_on_errors(messages)
    return rules, grammar


def settle(rules: Rules, grammar: Grammar) -> Actions:
    method = rules.declared.method
    if method not in ("LALR", "SLR"):
        raise LALRError(f"Unsupported method {method}")
    try:
        automaton = Automaton(grammar, SizeLimit("", method, Log(), MAX_STATES))
    except SpecError as error:
        raise LALRError(error.diagnostics[0].message) from None
    return Actions(automaton, method, [0, *map(rules.line, rules.rules)])


def _stop_on_errors(messages: Messages) -> None:
    if messages.failed:
        raise YaccError("Unable to build parser")


def pack(rules: Rules, actions: Actions) -> Packed:
    names, terminal_count = rules.names()
    automaton = actions.automaton
    rows = [state.transitions for state in automaton.states[:-1]]
    rows[automaton.accepting] = {
        symbol: to for symbol, to in rows[automaton.accepting].items() if symbol != END
    }
    # Equal tuples become one, in memory and on disk.
    known: dict[tuple[int, ...], tuple[int, ...]] = {}
    defaults = [
        (state, move)
        for state, row in enumerate(actions.moves)
        if len(row) == 1
        for move, terminals in row.items()
        if move and (terminals | actions.shifts[state]).bit_count() == 1
    ]
    return Packed(
        tuple(names),
        terminal_count,
        (
            (ACCEPT, (rules.start,), 0, 0),
            *((r.name, r.symbols, r.function, r.offset) for r in rules.rules),
        ),
        tuple(known.setdefault(key := tuple(row), key) for row in rows),
        tuple(known.setdefault(key := tuple(row.values()), key) for row in rows),
        tuple(tuple(row.items()) for row in actions.moves),
        tuple(defaults),
    )
