"""PLY's checks of a grammar's functions and symbols, in its words and its order."""

from collections import Counter

from pyacc._grammar.model import Grammar
from pyacc._grammar.sets import deriving
from pyacc.ply._build.rules import Rules
from pyacc.ply._declared import Declared, is_function
from pyacc.ply._logs import Messages
from pyacc.ply._reflect import (
    Namespace,
    arity_fault,
    extra_arguments,
    redefinitions,
    written_code,
)

_DEFINITION = r"\s*def\s+(p_\w*)\("


def check_functions(declared: Declared, names: Namespace, log: Messages) -> None:
    if handler := names.get("p_error"):
        if not is_function(handler):
            log.error("'p_error' defined, but is not a function or method")
        elif extra_arguments(handler):
            log.error("%s: p_error() requires 1 argument", _place(handler))
    if "error" in declared.tokens:
        log.error("Illegal token name 'error'. Is a reserved word")
    for token, count in Counter(declared.tokens).items():
        for _ in range(count - 1):
            log.warning("Token %r multiply defined", token)
    if not declared.functions:
        log.error("no rules of the form p_rulename are defined")
    for line, _, name, rules, file in declared.functions:
        function = names[name]
        if fault := arity_fault(function):
            log.error(f"%s:%d: Rule %r {fault}", file, line, function.__name__)
        elif not rules:
            text = "%s:%d: No documentation string specified in function %r (ignored)"
            log.warning(text, file, line, function.__name__)
    _check_strays(names, log)
    for file in dict.fromkeys(function.file for function in declared.functions):
        for line, name, first in redefinitions(file, _DEFINITION):
            text = "%s:%d: Function %s redefined. Previously defined on line %d"
            log.warning(text, file, line, name, first)


def _place(function: object) -> str:
    code = written_code(function)
    return f"{code.co_filename}:{code.co_firstlineno}"


def _check_strays(names: Namespace, log: Messages) -> None:
    for name, value in names.items():
        if not is_function(value):
            if name.startswith("p_") and name != "p_error":
                log.warning("%r not defined as a function", name)
        elif (
            not name.startswith(("p_", "t_"))
            and str(value.__doc__).split(" ")[1:2] == [":"]
            and not extra_arguments(value)
        ):
            text = "%s: Possible grammar rule %r defined without p_ prefix"
            log.warning(text, _place(value), name)


def check_start(rules: Rules, log: Messages) -> None:
    defined = {rule.name for rule in rules.rules}
    if rules.start not in defined and not log.failed:
        log.error("start symbol %s undefined", rules.start)
    for name in sorted(defined & {*rules.literals, *rules.levels}):
        if name in rules.literals:
            log.error("Illegal rule name %r. Already defined as a token", name)
        else:
            _unknown_precedence(rules, name, log)


def check_symbols(rules: Rules, log: Messages) -> None:
    firsts = {rule.name: rule for rule in reversed(rules.rules)}
    for rule in rules.rules:
        for name in rule.symbols:
            if name not in firsts and name not in rules.terminals:
                text = "%s: Symbol %r used, but not defined as a token or a rule"
                log.error(text, rules.place(rule), name)
    used = {"$end", "error", rules.start}.union(*(r.symbols for r in rules.rules))
    tokens = [name for name in rules.terminals if name not in used]
    for name in tokens:
        log.warning("Token %r defined, but not used", name)
    unused = [rule for rule in rules.rules if firsts[rule.name] is rule]
    unused = [rule for rule in unused if rule.name not in used]
    for rule in unused:
        log.warning("%s: Rule %r defined, but not used", rules.place(rule), rule.name)
    for count, kind in ((len(tokens), "token"), (len(unused), "rule")):
        if count == 1:
            log.warning(f"There is 1 unused {kind}")
        elif count:
            log.warning(f"There are %d unused {kind}s", count)


def check_recursion(grammar: Grammar, log: Messages) -> None:
    reached, pending = {grammar.accept}, [grammar.accept]
    while pending:
        for number in grammar.rules_of[pending.pop()]:
            new = set(grammar.rules[number].rhs) - reached
            reached |= new
            pending += new
    for symbol in grammar.nonterminals:
        if symbol not in reached:
            log.warning("Symbol %r is unreachable", grammar.name(symbol))
    for symbol in barren_symbols(grammar):
        log.error("Infinite recursion detected for symbol %r", grammar.name(symbol))


def barren_symbols(grammar: Grammar) -> list[int]:
    given = [symbol for symbol, own in enumerate(grammar.rules_of) if not own]
    ending = deriving(grammar, given)
    return [symbol for symbol in grammar.nonterminals[1:] if symbol not in ending]


def check_precedence(rules: Rules, log: Messages) -> None:
    named = {rule.prec for rule in rules.rules}
    for name in rules.levels:
        if name not in rules.terminals and name not in named:
            _unknown_precedence(rules, name, log)


def _unknown_precedence(rules: Rules, name: str, log: Messages) -> None:
    text = "Precedence rule %r defined for unknown symbol %r"
    log.error(text, rules.levels[name][1], name)
