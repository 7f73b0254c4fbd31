"""A stand-in for `ply.lex` 3.11. See docs/from-ply.md."""

import re
import sys
from collections.abc import Callable
from typing import Any, TypeVar

from pyacc.ply._lex_rules import LexRules, TokenRule, grouped
from pyacc.ply._lexer import Lexer, LexError, LexToken, Master, Outcomes
from pyacc.ply._logs import Messages, NullLogger, PlyLogger
from pyacc.ply._reflect import docstring, get_caller_module_dict, namespace_of

__all__ = [
    "TOKEN",
    "LexError",
    "LexToken",
    "Lexer",
    "NullLogger",
    "PlyLogger",
    "Token",
    "lex",
    "runmain",
]
__version__ = "3.11"
__tabversion__ = "3.10"

_Function = TypeVar("_Function", bound=Callable[..., Any])

StringTypes = str, bytes

# Of the lexer that was built last.
lexer: Lexer
token: Callable[[], Any]
input: Callable[[str], None]


def lex(
    module: object = None,
    object: object = None,
    debug: object = False,
    optimize: object = False,
    lextab: object = "lextab",
    reflags: int = re.VERBOSE.value,
    nowarn: object = False,
    outputdir: str | None = None,
    debuglog: Any = None,
    errorlog: Any = None,
) -> Lexer:
    """Build a lexer from the `t_` names of `module`, `object` or the caller.

    No table file is read or written, so `lextab` and `outputdir` have no effect.
    """
    global lexer, token, input
    holder = object or module
    names = namespace_of(holder) if holder else get_caller_module_dict(2)
    messages = Messages()
    built = Lexer()
    try:
        rules = LexRules(names, messages)
        if not optimize:
            rules.check(reflags)
            _stop_on_errors(messages)
        _add_patterns(built, rules, reflags, messages)
        _add_hooks(built, rules, messages)
    finally:
        messages.send(PlyLogger(sys.stderr) if errorlog is None else errorlog)
    built.lexoptimize = optimize
    built.begin("INITIAL")
    if debug:
        _describe(built, rules, PlyLogger(sys.stderr) if debuglog is None else debuglog)
    lexer, token, input = built, built.token, built.input
    return built


def _stop_on_errors(messages: Messages) -> None:
    if messages.failed:
        raise SyntaxError("Can't build lexer")


def _add_patterns(built: Lexer, rules: LexRules, flags: int, log: Messages) -> None:
    try:
        own = {state: _masters(each, flags) for state, each in rules.rules.items()}
    except re.error:
        rules.check(flags)
        _stop_on_errors(log)
        raise
    for state, kind in rules.states.items():
        inherits = kind == "inclusive" and state != "INITIAL"
        masters = own[state] + own["INITIAL"] * inherits
        built.lexstatere[state] = masters
        built.lexstateretext[state] = [regex.pattern for regex, _ in masters]
        built.lexstaterenames[state] = [_rule_names(*master) for master in masters]
    built.lexstateinfo = rules.states
    built.lexreflags = flags
    literals = rules.literals
    is_list = isinstance(literals, list | tuple)
    built.lexliterals = "".join(literals) if is_list else literals
    built.lextokens = set(rules.tokens)
    built.lextokens_all = {*rules.tokens, *literals}


def _masters(rules: list[TokenRule], flags: int) -> list[Master]:
    """One pattern for all the rules, or several if their groups' names clash."""
    if not rules:
        return []
    try:
        regex = re.compile("|".join(map(grouped, rules)), flags)
    except re.error:
        if not (half := len(rules) // 2):
            raise
        return _masters(rules[:half], flags) + _masters(rules[half:], flags)
    numbers = regex.groupindex
    outcomes: Outcomes = [None] * (max(numbers.values()) + 1)
    for rule in rules:
        kind = None if rule.is_dropped else sys.intern(rule.type)
        outcomes[numbers[rule.name]] = rule.function, kind
    return [(regex, outcomes)]


def _rule_names(regex: re.Pattern[str], outcomes: Outcomes) -> list[str | None]:
    names = {number: name for name, number in regex.groupindex.items()}
    return [each and names[number] for number, each in enumerate(outcomes)]


def _add_hooks(built: Lexer, rules: LexRules, log: Messages) -> None:
    built.lexstateignore = ignore = rules.ignore
    built.lexstateerrorf = on_error = dict[str, Any](rules.on_error)
    built.lexstateeoff = rules.on_eof
    if "INITIAL" not in on_error:
        log.warning("No t_error rule is defined")
    ignored = ignore.get("INITIAL", "")
    for state, kind in rules.states.items():
        if kind == "inclusive":
            on_error.setdefault(state, on_error.get("INITIAL"))
            ignore.setdefault(state, ignored)
            continue
        if state not in on_error:
            log.warning("No error rule is defined for exclusive state '%s'", state)
        if state not in ignore and ignored:
            log.warning("No ignore rule is defined for exclusive state '%s'", state)


def _describe(built: Lexer, rules: LexRules, log: Any) -> None:
    log.info("lex: tokens   = %r", rules.tokens)
    log.info("lex: literals = %r", rules.literals)
    log.info("lex: states   = %r", rules.states)
    for state, own in rules.rules.items():
        for rule in own:
            text = "lex: Adding rule %s -> '%s' (state '%s')"
            log.info(text, rule.name, rule.pattern, state)
    log.info("lex: ==== MASTER REGEXS FOLLOW ====")
    for state, patterns in built.lexstateretext.items():
        for number, pattern in enumerate(patterns):
            log.info("lex: state '%s' : regex[%d] = '%s'", state, number, pattern)


def runmain(lexer: Any = None, data: str | None = None) -> None:
    """Print the tokens of `data`, of the file that the command line names, or of stdin."""
    if not data and sys.argv[1:]:
        with open(sys.argv[1]) as file:
            data = file.read()
    elif not data:
        print("Reading from standard input (type EOF to end):")
        data = sys.stdin.read()
    (lexer.input if lexer else input)(data)
    read = lexer.token if lexer else token
    while each := read():
        print(f"({each.type},{each.value!r},{each.lineno:d},{each.lexpos:d})")


def TOKEN(r: Any) -> Callable[[_Function], _Function]:
    """Give a rule the pattern `r`, or that of the rule `r`."""

    def decorate(function: Any) -> Any:
        function.regex = r
        if callable(r):
            function.regex = r.regex if hasattr(r, "regex") else docstring(r)
        return function

    return decorate


Token = TOKEN
