"""The whole parser: its rules with their actions, checked against PLY's tables."""

import ast
from collections.abc import Iterator, Mapping
from itertools import groupby

from lexyacc._text.diagnostics import Log, SpecError, fail
from pyacc._convert.ply.grammar.actions import Action, Context
from pyacc._convert.ply.grammar.flow import RESULT
from pyacc._convert.ply.grammar.handler import Handler
from pyacc._convert.ply.grammar.helpers import inline_helpers, share_code
from pyacc._convert.ply.grammar.recovery import Recovery
from pyacc._convert.ply.grammar.tables import Tables
from pyacc._convert.ply.python.bodies import Body
from pyacc._convert.ply.python.glue import Glue
from pyacc._convert.ply.python.program import PARSER_NAMES, declarations, rule_names
from pyacc._convert.ply.python.scopes import Scope, origin_of, wrappers_of
from pyacc._convert.ply.python.text import mentioned
from pyacc._tables.recovery import has_error_rules
from pyacc.ply._build import checks
from pyacc.ply._build.build import pack, settle
from pyacc.ply._build.places import Locator
from pyacc.ply._build.rules import Rules
from pyacc.ply._declared import gather
from pyacc.ply._logs import Messages
from pyacc.ply._store import as_table, stored
from pyacc.ply.yacc import LRParser, YaccError

_COPY = f"{RESULT} = yy__value_1"


class ConvertedParser:
    def __init__(
        self, scope: Scope, glue: Glue, texts: Mapping[str, str], log: Log
    ) -> None:
        """`texts` has the tokens whose value the lexer never varies."""
        self.scope, self._glue, self._log = scope, glue, log
        self.names = declarations(scope, "p_", ())
        self.rules = rules = self._read()
        self._locate = Locator(rules, {m.source.name: m.source for m in glue.modules})
        is_tracking = any(
            isinstance(node, ast.keyword) and node.arg == "tracking"
            for module in glue.program.modules
            for node in ast.walk(module.text.tree)
        )
        self.context = Context(glue, log, rules.terminals, texts, is_tracking)
        self.inlined: set[str] = set()
        bodies = [self._body(function.name) for function in rules.declared.functions]
        self.actions = [
            Action(bodies[r.function], r, self.context) for r in rules.rules
        ]
        function = self.names.get("p_error")
        if function and not callable(function):
            fail(scope.origins_of("p_error")[-1].span, "p_error must be a function")
        for origin in glue.program.made_at_run_time("p_"):
            message = "a rule that the program makes as it runs has to be written out"
            self.context.leave(origin.span, message)
        self.handler = Handler(origin_of(function), self.context) if function else None
        self._give_values()
        self.definitions = self._share_code()
        self.definitions += [self.handler.code] if self.handler else []
        self._drop_defaults()
        self.tables: Tables | None = None
        self.default_reductions = "accepting"
        if self._is_whole():
            self._compare()

    def _read(self) -> Rules:
        names = self.names | declarations(self.scope, "p_", PARSER_NAMES[1:])
        try:
            names |= declarations(self.scope, "p_", ["tokens"])
        except SpecError:
            names["tokens"] = None
        names["tokens"] = names.get("tokens") or self._tokens_elsewhere()
        names["start"] = self._argument("start") or names.get("start")
        method = self._argument("method") or "LALR"
        messages = Messages()
        rules = Rules(gather(names, str(method), messages), messages)
        checks.check_start(rules, messages)
        errors = [
            text % more for kind, text, more in messages.entries if kind == "error"
        ]
        if errors or not rules.rules:
            first = self.scope.origins[rule_names(self.scope, "p_")[0]][-1]
            fail(first.span, "PLY refuses this grammar", *errors or ["it has no rules"])
        self.tokens = list(dict.fromkeys(names["tokens"]))
        return rules

    def _argument(self, name: str) -> object:
        try:
            return self._glue.program.argument("yacc", name, self.scope)
        except SpecError as error:
            fault = error.diagnostics[0]
            advice = 'list each under %start, and choose by parse(..., start="name")'
            place = fault._place or self.scope.module.source.name
            self._log.error(place, fault.message, *[advice] * (name == "start"))
            return None

    def _tokens_elsewhere(self) -> list[str]:
        """The lexer's; or, without one, each name that has no rule."""
        lexer = self._glue.program.lexer
        if lexer and (tokens := lexer.visible().get("tokens")):
            return list(tokens)
        lines = [
            line.partition("%prec")[0].split()
            for name, function in self.names.items()
            if name != "p_error" and callable(function)
            for line in (function.__doc__ or "").splitlines()
        ]
        defined = {"error", ":", "::=", "|"}.union(*(words[:1] for words in lines))
        used = dict.fromkeys(word for words in lines for word in words)
        return [w for w in used if w not in defined and w[0] not in "'\""] or [
            "NO_TOKEN"
        ]

    def _body(self, name: str) -> Body:
        origin = origin_of(self.names[name])
        for decorator in wrappers_of(self.names[name]):
            place = origin.module.span(decorator)
            self.context.leave(place, "what this decorator does is not converted")
        body = Body(origin, self._glue.names)
        self.inlined |= inline_helpers(body, self.scope, self._glue)
        return body

    def _give_values(self) -> None:
        """`$$ = None` is written only where something can see the value."""
        seen = {self.rules.start}
        for action in self.actions:
            symbols = action.rule.symbols
            seen.update(symbols[n - 1] for n in action.reads if 0 < n <= len(symbols))
        sees_all = any(action.reads_below for action in self.actions)
        for action in self.actions:
            is_seen = sees_all or action.rule.name in seen or 0 in action.reads
            if action.may_skip_result and action.rule.symbols and is_seen:
                action.code = f"{RESULT} = None\n{action.code}".strip()

    def _share_code(self) -> list[str]:
        taken = self._glue.names.union(
            *(mentioned(m.text.tree) for m in self._glue.modules)
        )
        taken |= {"parse", *self.tokens}
        functions = self.rules.declared.functions
        return [
            definition
            for number, own in groupby(
                self.actions, lambda action: action.rule.function
            )
            for definition in share_code(functions[number].name, list(own), taken)
        ]

    def _drop_defaults(self) -> None:
        for action in self.actions:
            first, _, rest = action.code.partition("\n")
            if first == (_COPY if action.rule.symbols else f"{RESULT} = None"):
                action.code = rest.lstrip("\n")

    def _is_whole(self) -> bool:
        known = {*self.rules.terminals, *(rule.name for rule in self.rules.rules)}
        missing = {
            name: rule
            for rule in reversed(self.rules.rules)
            for name in rule.symbols
            if name not in known
        }
        for name, rule in reversed(missing.items()):
            self._log.error(
                self._locate(rule),
                f"{name} is no token, and has no rule",
                "a rule that the program makes as it runs has to be written out",
            )
        return not missing and not checks.barren_symbols(self.rules.grammar())

    def _compare(self) -> None:
        grammar, declared = self.rules.grammar(self._locate), self.rules.declared
        try:
            theirs = settle(self.rules, grammar)
        except YaccError as error:
            fail(grammar.rules[1].span, "PLY refuses this grammar", str(error))
        self.tables = Tables(theirs, grammar)
        self.tables.warn(self._log)
        modes = tuple(self._modes(has_error_rules(grammar)))
        self.default_reductions = modes[0]
        if self._glue.forgives or not self.handler:
            table = as_table(stored(pack(self.rules, theirs), Messages()), declared)
            recovery = Recovery(self.tables, LRParser(table, None), modes)
            recovery.warn(self._log, self.handler.place if self.handler else None)
            self.default_reductions = recovery.mode

    def _modes(self, recovers: bool) -> Iterator[str]:
        """PLY reads the next token before most reductions, but not before all."""
        if place := self.context.steers_lexer:
            self._log.warning(
                place,
                "the lexer may not have come as far here as PLY's had",
                "PLY mostly reads a token ahead; this parser only where it needs one",
                category="meaning",
            )
        else:
            yield "accepting"
        yield from ("consistent", "most")[: 2 if recovers else bool(place)]
