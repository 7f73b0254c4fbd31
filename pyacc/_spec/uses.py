"""Checks every use of a name, in parameterised rules that are never used too."""

from collections.abc import Iterable, Mapping

from lexyacc._text.diagnostics import Log
from pyacc._spec.literals import is_literal
from pyacc._spec.suggestions import did_you_mean
from pyacc._spec.symbols import SymbolTable
from pyacc._spec.syntax import Alternative, Call, Group, MidRule, Name, Term
from pyacc._spec.templates import Template

# Finding the nearest name takes time, and helps only with the first few mistakes.
MAX_SUGGESTIONS = 50


def check_uses(table: SymbolTable, templates: Mapping[str, Template], log: Log) -> None:
    checker = _Checker(table, templates, log)
    for definition in table.file.definitions:
        checker.parameters = {name.key for name in definition.parameters}
        checker.alternatives(definition.alternatives)
    checker.parameters = set()
    checker.declarations()
    for name in checker.undefined.values():
        checker.report_undefined(name)


class _Checker:
    def __init__(
        self, table: SymbolTable, templates: Mapping[str, Template], log: Log
    ) -> None:
        self.table = table
        self.templates = templates
        self.log = log
        self.parameters: set[str] = set()
        self.undefined: dict[str, Name] = {}
        self.at_margin: dict[str, int] = {}  # lines that begin with an undefined name
        self.suggestions = 0

    def alternatives(self, alternatives: Iterable[Alternative]) -> None:
        known = self.table.entries
        for alternative in alternatives:
            for term in alternative.terms:
                if not (isinstance(term, Name) and term.key in known):
                    self._term(term)
            if alternative.prec and alternative.prec.key not in self.parameters:
                self._prec(alternative.prec)

    def declarations(self) -> None:
        file = self.table.file
        for name in file.starts:
            self._term(name)
        for declaration in file.attributes:
            for name in declaration.symbols:
                self._term(name)
        for name in file.typed:
            if not (self._is_known(name.key) or name.key in self.undefined):
                message = f"{name.key} has a %type, but is not a token and has no rules"
                notes = self._nearest(name.key, self._plain_names())
                self.log.warning(name.span, message, *notes, category="useless")

    def _is_known(self, key: str) -> bool:
        return key in self.table.entries or key in self.table.file.skipped

    def _term(self, term: Term | MidRule) -> None:
        if isinstance(term, Group):
            self.alternatives(term.alternatives)
        elif isinstance(term, Call):
            self._call(term)
        elif isinstance(term, Name) and not (
            term.key in self.parameters or self._is_known(term.key)
        ):
            self.undefined.setdefault(term.key, term)
            if term.span.column == 1:
                self.at_margin.setdefault(term.key, term.span.line)

    def _call(self, call: Call) -> None:
        name = call.name
        if not (call.suffix or name.key in self.parameters):
            if name.key in self.templates:
                self.templates[name.key].check_arity(call, self.log)
            elif name.key not in self.table.file.skipped:
                notes = self._nearest(name.key, self.templates)
                message = f"{name.key} is not a parameterised rule"
                self.log.error(name.span, message, *notes)
        for argument in call.arguments:
            is_rule = isinstance(argument, Name) and argument.key in self.templates
            if call.suffix or not is_rule:
                self._term(argument)

    def _prec(self, name: Name) -> None:
        entry = self.table.entries.get(name.key)
        if entry and not entry.terminal:
            self.log.error(name.span, f"%prec needs a token, and {name.key} is not one")
        elif not (entry and entry.precedence or name.key in self.table.file.skipped):
            self.table.token(name)
            ranked = (key for key, e in self.table.entries.items() if e.precedence)
            self.log.warning(
                name.span,
                f"{name.span.text} has no precedence to give to this rule",
                *self._nearest(name.key, ranked)
                or ["declare it with %left, %right, %nonassoc or %precedence"],
                category="precedence",
            )

    def report_undefined(self, name: Name) -> None:
        key = name.key
        if key in self.table.entries:  # a later %prec made it a token
            return
        # NUM may be a slip for num, but TYPEDEF_NAME is none for type_name.
        alike = (
            other
            for other in self._plain_names()
            if not key.isupper() or other.isupper() or other.upper() == key
        )
        notes = self._nearest(key, alike)
        if key in self.at_margin:
            notes.append(f"if its rule begins on line {self.at_margin[key]}, add a ':'")
        elif key in self.templates:
            notes.append(f"{self.templates[key].signature} needs its arguments")
        elif key.lower() in ("ε", "λ", "eps", "epsilon", "empty"):
            notes = ["for an empty rule, write %empty"]
        elif not key.strip("."):
            notes = [f'for the token, write "{key}" in quotes']
        elif key.isupper():
            notes.append(f"if it is a token, declare it: %token {key}")
        message = f"undefined symbol {key}: it is not a token and has no rules"
        self.log.error(name.span, message, *notes)

    def _plain_names(self) -> Iterable[str]:
        return (k for k in self.table.entries if not is_literal(k) and k != "$end")

    def _nearest(self, word: str, candidates: Iterable[str]) -> list[str]:
        self.suggestions += 1
        if self.suggestions > MAX_SUGGESTIONS:
            return []
        return did_you_mean(word, candidates)
