"""The whole lexer: its rules by state, checked against PLY's."""

import re
from typing import Any

from lexyacc._text.diagnostics import Log, SpecError
from pyacc._convert.ply.patterns import sets
from pyacc._convert.ply.python.glue import Glue, has_owner
from pyacc._convert.ply.python.program import LEXER_NAMES, declarations, rule_names
from pyacc._convert.ply.python.scopes import Origin, Scope, origin_of
from pyacc._convert.ply.scanner.actions import (
    ILLEGAL,
    KEEPING_THE_TEXT,
    Action,
    StaysError,
    lexer_attribute,
    returned,
)
from pyacc._convert.ply.scanner.carrying import warn_of_lines, warn_of_restarts
from pyacc._convert.ply.scanner.rules import Rule, State
from pyacc._convert.ply.scanner.uses import check_rules, first_values, mentions
from pyacc.ply._lex_rules import LexRules, TokenRule
from pyacc.ply._logs import Messages


class ConvertedLexer:
    """Raises StaysError if the lexer does something that a .l file cannot."""

    def __init__(self, scope: Scope, glue: Glue) -> None:
        self.scope, self._glue = scope, glue
        self._whole = self._origin(rule_names(scope, "t_")[0]).span
        check_rules(glue, scope)
        self.declared = self._read()
        self.attributes: set[str] = set()
        self._rules: dict[object, Rule] = {}
        self._owner = "yyextra" if scope is glue.program.parser else "self"
        states = self.declared.states
        self.ignored = {state: self._ignore_rule(state) for state in states}
        self.own = {
            s: [self._rule(r, s) for r in self.declared.rules[s]] for s in states
        }
        self.literals = self._literals_rule()
        self.errors = {state: self._error_rule(state) for state in states}
        self.ends = {s: self._hook(f, "eof") for s, f in self.declared.on_eof.items()}
        self.states = [self._state(state) for state in states]
        for state in self.states:
            state.settle()
        first = dict.fromkeys(sorted(self.attributes), "None") | first_values(glue)
        self.attributes.update(first)
        self.setup = [f"yylexer.{lexer_attribute(n)} = {v}" for n, v in first.items()]
        self.setup += self._owner_setup()
        self.setup += KEEPING_THE_TEXT * mentions(glue, "lexdata")

    def _read(self) -> LexRules:
        messages, program = Messages(), self._glue.program
        try:
            names = declarations(self.scope, "t_", LEXER_NAMES[1:])
            flags = program.argument("lex", "reflags", self.scope)
        except SpecError as error:
            fault = error.diagnostics[0]
            raise StaysError(fault._place or self._whole, fault.message) from None
        self.flags = int(re.VERBOSE if flags is None else flags)
        rules = LexRules({**names, "tokens": ["unchecked"]}, messages)
        rules.check_literals()
        for level, text, arguments in messages.entries:
            if level == "error":
                raise StaysError(self._whole, f"PLY refuses it: {text % arguments}")
        return rules

    def _origin(self, name: str) -> Origin:
        return self.scope.origins_of(name)[-1]

    def _inherited(self, state: str, table: dict[str, Any]) -> str:
        """The state whose entry applies."""
        inherits = self.declared.states[state] == "inclusive" and state not in table
        return "INITIAL" if inherits else state

    def _ignore_rule(self, state: str) -> Rule | None:
        state = self._inherited(state, self.declared.ignore)
        if not (characters := self.declared.ignore.get(state)):
            return None
        name = next(
            name
            for name in reversed(self.scope.origins)
            for states, kind in [self.declared.split_name(name)]
            if name.startswith("t_") and kind == "ignore" and state in states
        )
        origin, pattern = self._origin(name), f"{_class_of(characters)}+"
        return Rule(name, origin.span, pattern, 0, "", origin.comments())

    def _literals_rule(self) -> Rule | None:
        if not (characters := "".join(self.declared.literals)):
            return None
        origin, pattern = self._origin("literals"), _class_of(characters)
        return Rule(
            "literals", origin.span, pattern, 0, "return yytext", origin.comments()
        )

    def _rule(self, rule: TokenRule, state: str) -> Rule:
        origin = self._origin(rule.name)
        if not isinstance(rule.pattern, str) or _matches_nothing(
            rule.pattern, self.flags
        ):
            raise StaysError(origin.span, "PLY refuses a rule that can match no text")
        made = Rule(
            rule.name, origin.span, rule.pattern, self.flags, "", origin.comments()
        )
        if rule.function:
            self._give_action(made, rule.function, rule.type)
        elif not rule.is_dropped:
            made.code = f"return {returned(rule.type, self._glue)}"
        heirs = [s for s, kind in self.declared.states.items() if kind == "inclusive"]
        ignored = [self.ignored[s] for s in (heirs if state == "INITIAL" else [state])]
        if ignored[0] and all(
            each and each.name == ignored[0].name for each in ignored
        ):
            owner = self._inherited(state, self.declared.ignore)
            made.start_without(self.declared.ignore[owner])
        return made

    def _give_action(self, rule: Rule, function: Any, kind: str) -> None:
        action = Action(function, kind, self._glue, self._owner)
        self.attributes |= action.attributes
        rule.function, rule.code = function, action.code
        rule.line_steps = action.line_steps

    def _hook(self, function: Any, kind: str) -> Rule:
        if (function, kind) not in self._rules:
            origin = origin_of(function)
            rule = Rule(f"t_{kind}", origin.span, ".|\n", 0, "", origin.comments())
            self._give_action(rule, function, kind)
            self._rules[function, kind] = rule
        return self._rules[function, kind]

    def _error_rule(self, state: str) -> Rule:
        handlers = self.declared.on_error
        if function := handlers.get(self._inherited(state, handlers)):
            return self._hook(function, "error")
        parser = self._glue.program.parser
        # With a p_error, yyerror would make a syntax error of it.
        is_caught = parser and "p_error" in parser.origins
        code = f"raise ValueError({ILLEGAL})" if is_caught else f"yyerror({_STRAY})"
        return self._rules.setdefault(
            None, Rule("t_error", self._whole, ".|\n", 0, code)
        )

    def _state(self, name: str) -> State:
        inherits = name != "INITIAL" and self.declared.states[name] == "inclusive"
        rules = [
            self.ignored[name],
            *self.own[name],
            *self.own["INITIAL"] * inherits,
            self.literals,
            self.errors[name],
        ]
        return State(name, [rule for rule in rules if rule])

    def _owner_setup(self) -> list[str]:
        if not has_owner(self.scope):
            return []
        name = self.scope.node.name
        made = self.scope.values.get("__init__")
        arguments = origin_of(made).node.args if hasattr(made, "_origin") else None
        needs = arguments and len(arguments.args) - len(arguments.defaults) > 1
        uses = any(re.search(r"\bself\b", r.code) for s in self.states for r in s.rules)
        if self._owner == "yyextra":
            return [] if needs else [f"yyextra = yyextra or {name}()"]
        if uses and needs:
            raise StaysError(self._whole, f"its rules need a {name}, made from outside")
        return [f"self = {name}()"] * uses

    def warn(self, log: Log) -> None:
        shown: set[tuple[object, ...]] = set()
        for state in self.states:
            state.warn(log, shown)
        if any(line.startswith("self = ") for line in self.setup):
            log.warning(
                self.scope.module.span(self.scope.node),
                f"each scanner now makes its own {self.scope.node.name}() for `self`",
                "the rules no longer see an instance that the program has made",
                category="meaning",
            )
        warn_of_lines(self.states, self._glue, log)
        warn_of_restarts(self.states, self.attributes, self._glue, log)


_STRAY = 'f"illegal character {yytext!r}"'


def _class_of(characters: str) -> str:
    listed = (sets.escaped(each, "\\[]^-") for each in dict.fromkeys(characters))
    return f"[{''.join(listed)}]"


def _matches_nothing(pattern: str, flags: int) -> bool:
    try:
        return bool(re.match(pattern, "", flags))
    except re.error:
        return False
