"""The `t_` names of a program, sorted by state into the order in which PLY tries them."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from pyacc.ply._logs import Messages
from pyacc.ply._reflect import (
    Namespace,
    arity_fault,
    docstring,
    redefinitions,
    written_code,
)

Action = Callable[[Any], Any]

_DEFINITION = r"\s*(?:def\s+(t_\w*)\(|(t_\w*)\s*=)"


class TokenRule(NamedTuple):
    name: str  # t_comment_END
    type: str  # END
    pattern: str
    function: Action | None

    @property
    def is_dropped(self) -> bool:
        return self.function is None and "ignore_" in self.name


class LexRules:
    """Reads a namespace. Faults in its shape go to `messages` at once."""

    def __init__(self, names: Namespace, messages: Messages) -> None:
        self._messages = messages
        self.tokens = self._read_tokens(names.get("tokens"))
        self.literals: Any = names.get("literals") or ""
        self.states = {"INITIAL": "inclusive"}
        self._read_states(names.get("states"))
        self.rules: dict[str, list[TokenRule]] = {state: [] for state in self.states}
        self.ignore: dict[str, str] = {}
        self.on_error: dict[str, Action] = {}
        self.on_eof: dict[str, Action] = {}
        own = [name for name in names if name.startswith("t_")]
        if not own:
            messages.error("No rules of the form t_rulename are defined")
        for name in own:
            self._read_rule(name, names[name])
        for rules in self.rules.values():
            rules.sort(key=_priority)

    def _read_tokens(self, tokens: Any) -> list[str]:
        if not tokens:
            self._messages.error("No token list is defined")
        elif not isinstance(tokens, list | tuple):
            self._messages.error("tokens must be a list or tuple")
        else:
            return list(tokens)
        return []

    def _read_states(self, states: Any) -> None:
        error = self._messages.error
        if states and not isinstance(states, list | tuple):
            error("states must be defined as a tuple or list")
            return
        for entry in states or ():
            if not isinstance(entry, tuple) or len(entry) != 2:
                shape = "Must be a tuple (statename,'exclusive|inclusive')"
                error(f"Invalid state specifier %r. {shape}", entry)
            elif not isinstance(name := entry[0], str):
                error("State name %r must be a string", name)
            elif entry[1] not in ("inclusive", "exclusive"):
                kinds = "'inclusive' or 'exclusive'"
                error(f"State type for state %s must be {kinds}", name)
            elif name in self.states:
                error("State '%s' already defined", name)
            else:
                self.states[name] = entry[1]

    def split_name(self, name: str) -> tuple[list[str], str]:
        """t_a_b_NUM is for the states a and b, and of the type NUM."""
        words = name.split("_")[1:]
        count = 0
        while words[count + 1 :] and words[count] in (*self.states, "ANY"):
            count += 1
        states = list(self.states) if "ANY" in words[:count] else words[:count]
        return states or ["INITIAL"], "_".join(words[count:])

    def _read_rule(self, name: str, value: Any) -> None:
        states, kind = self.split_name(name)
        if callable(value) and hasattr(value, "__code__"):
            if kind in ("error", "eof"):
                hooks = self.on_error if kind == "error" else self.on_eof
                hooks.update(dict.fromkeys(states, value))
                return
            if kind == "ignore":
                self._fault(value, "Rule '%s' must be defined as a string")
                return
            pattern = value.regex if hasattr(value, "regex") else docstring(value)
            rule = TokenRule(name, kind, pattern or "", value)
        elif not isinstance(value, str):
            self._messages.error("%s not defined as a function or string", name)
            return
        elif kind == "ignore":
            self.ignore.update(dict.fromkeys(states, value))
            if "\\" in value:
                self._messages.warning("%s contains a literal backslash '\\'", name)
            return
        elif kind == "error":
            self._messages.error("Rule '%s' must be defined as a function", name)
            return
        else:
            rule = TokenRule(name, kind, value, None)
        for state in states:
            self.rules[state].append(rule)

    def _fault(self, function: Any, text: str, *more: object) -> None:
        code = written_code(function)
        place = code.co_filename, code.co_firstlineno
        self._messages.error(f"%s:%d: {text}", *place, function.__name__, *more)

    def check(self, flags: int) -> None:
        """What `optimize` leaves out."""
        self._check_tokens()
        self.check_literals()
        files: dict[str, None] = {}
        for state, rules in self.rules.items():
            for rule in rules:
                self._check_rule(rule, flags)
            if not rules:
                self._messages.error("No rules defined for state '%s'", state)
            handler = self.on_error.get(state)
            if handler and (fault := arity_fault(handler)):
                self._fault(handler, f"Rule '%s' {fault}")
            for function in filter(None, [*(r.function for r in rules), handler]):
                files[written_code(function).co_filename] = None
        for file in files:
            for line, name, first in redefinitions(file, _DEFINITION):
                text = "%s:%d: Rule %s redefined. Previously defined on line %d"
                self._messages.error(text, file, line, name, first)

    def _check_tokens(self) -> None:
        seen = set()
        for token in self.tokens:
            if not isinstance(token, str) or not re.match(r"[a-zA-Z0-9_]+$", token):
                self._messages.error("Bad token name '%s'", token)
            elif token in seen:
                self._messages.warning("Token '%s' multiply defined", token)
            else:
                seen.add(token)

    def check_literals(self) -> None:
        error = self._messages.error
        if not hasattr(self.literals, "__iter__"):
            need = "literals must be a sequence of characters"
            error(f"Invalid literals specification. {need}")
            return
        for literal in self.literals:
            if not isinstance(literal, str) or len(literal) > 1:
                error("Invalid literal %r. Must be a single character", literal)

    def _check_rule(self, rule: TokenRule, flags: int) -> None:
        if not rule.function:
            if rule.type not in self.tokens and "ignore_" not in rule.type:
                text = "Rule '%s' defined for an unspecified token %s"
                self._messages.error(text, rule.name, rule.type)
                return
        elif fault := arity_fault(rule.function):
            self._fault(rule.function, f"Rule '%s' {fault}")
            return
        elif not rule.pattern:
            self.complain(rule, "No regular expression defined for rule '%s'")
            return
        try:
            if re.compile(grouped(rule), flags).match(""):
                text = "Regular expression for rule '%s' matches empty string"
                self.complain(rule, text)
        except re.error as error:
            self.complain(rule, "Invalid regular expression for rule '%s'. %s", error)
            if "#" in rule.pattern:
                self.complain(rule, "Make sure '#' in rule '%s' is escaped with '\\#'")

    def complain(self, rule: TokenRule, text: str, *more: object) -> None:
        if rule.function:
            self._fault(rule.function, text, *more)
        else:
            self._messages.error(text, rule.name, *more)


def grouped(rule: TokenRule) -> str:
    return f"(?P<{rule.name}>{rule.pattern})"


def _priority(rule: TokenRule) -> tuple[int, int]:
    """Functions as they stand in the file; then strings, the longest pattern first."""
    if rule.function:
        return 0, rule.function.__code__.co_firstlineno
    return 1, -len(rule.pattern)
