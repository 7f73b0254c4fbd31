"""Makes plain rules for groups and for each use of a parameterised rule.

As in Menhir (Pottier and Régis-Gianas, "Towards Efficient, Typed LR Parsers", 2006),
uses with the same arguments share one nonterminal.
"""

from collections import deque
from collections.abc import Hashable, Mapping
from dataclasses import replace

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._text.diagnostics import Log, fail
from lexyacc._text.source import Span
from pyacc._grammar.semantics import RESULT, Step, Value
from pyacc._spec.flat import Budget, FlatRule
from pyacc._spec.symbols import Entry, SymbolTable
from pyacc._spec.syntax import Alternative, Call, Group, MidRule, Name, Term
from pyacc._spec.templates import Template, standard_templates

# How many times one use of a parameterised rule may lead to a new one.
MAX_INSTANCE_DEPTH = 100
_LONGEST_NAME = 120

Argument = Entry | Template


@record(slots=True)
class _Context:
    arguments: Mapping[str, Argument]
    depth: int = 0
    # In a standard rule, where the user called for it: messages point there.
    use: Span | None = None


def expand(
    table: SymbolTable, templates: Mapping[str, Template], budget: Budget, log: Log
) -> list[FlatRule]:
    """The rules that the user wrote come first, in order, and then those made here."""
    expander = _Expander(table, templates, budget, log)
    outermost = _Context({})
    written = [
        expander.rule(table.entries[definition.name.key], alternative, outermost)
        for definition in table.file.definitions
        if not definition.parameters
        for alternative in definition.alternatives
    ]
    expander.finish()
    return written + expander.made


class _Expander:
    def __init__(
        self,
        table: SymbolTable,
        templates: Mapping[str, Template],
        budget: Budget,
        log: Log,
    ) -> None:
        self.table = table
        self.templates = templates
        self.budget = budget
        self.log = log
        self.made: list[FlatRule] = []
        self.instances: dict[Hashable, Entry] = {}
        self.name_counts: dict[str, int] = {}
        self.pending: deque[tuple[Entry, Template, tuple[Argument, ...], _Context]]
        self.pending = deque()
        self.used: set[Template] = set()

    def rule(self, lhs: Entry, written: Alternative, context: _Context) -> FlatRule:
        rhs = tuple(
            [
                term if isinstance(term, MidRule) else self._symbol(term, context)
                for term in written.terms
            ]
        )
        prec = self._symbol(written.prec, context) if written.prec else None
        if written.prec and prec and not prec.terminal:
            fail(written.prec.span, f"%prec needs a token, and {prec.name} is not one")
        step = written.step
        if step and context.use:
            step = None if self.table.ignore_actions else _moved(step, context.use)
        steps = (step,) if step else ()
        span = context.use or written.span
        marks = written.expect, written.expect_rr, written.dprec, written.merge
        return FlatRule(lhs, rhs, steps, span, prec, *marks)

    def finish(self) -> None:
        while self.pending:
            entry, template, arguments, context = self.pending.popleft()
            for definition in template.definitions:
                names = (parameter.key for parameter in definition.parameters)
                bound = dict(zip(names, arguments, strict=True))
                inner = replace(context, arguments=bound)
                for alternative in definition.alternatives:
                    rule = self.rule(entry, alternative, inner)
                    self.budget.spend(rule, template.signature, rule.span)
                    self.made.append(rule)
        for template in self.templates.values():
            if not template.standard and template not in self.used:
                span = template.definitions[0].name.span
                if span.source not in self.table.file.imported.sources:
                    message = f"{template.signature} is never used"
                    self.log.warning(span, message, category="useless")

    def _symbol(self, term: Term, context: _Context) -> Entry:
        found = self._argument(term, context)
        if isinstance(found, Template):
            fail(context.use or term.span, f"{found.signature} needs its arguments")
        return found

    def _argument(self, term: Term, context: _Context) -> Argument:
        if isinstance(term, Name):
            key = term.key
            found = context.arguments.get(key) or self.table.entries.get(key)
            return found or self.templates[key]
        if isinstance(term, Group):
            return self._group(term, context)
        return self._instance(term, context)

    def _template(self, call: Call, context: _Context) -> Template:
        key = call.name.key
        if call.suffix or context.use:
            return standard_templates()[key]
        found = context.arguments.get(key) or self.templates[key]
        if isinstance(found, Entry):
            fail(
                call.name.span,
                f"{key} is {found.name} here, which takes no arguments",
                f"if a group follows {key}, put a blank before its '('",
            )
        if not found.check_arity(call, self.log):
            self.log.stop_on_errors()
        return found

    def _instance(self, call: Call, context: _Context) -> Entry:
        template = self._template(call, context)
        arguments = tuple([self._argument(each, context) for each in call.arguments])
        key = template, arguments
        if key not in self.instances:
            span = context.use or call.span
            if context.depth == MAX_INSTANCE_DEPTH:
                fail(
                    span,
                    f"{template.signature} never stops expanding",
                    f"after {MAX_INSTANCE_DEPTH} rounds it still has new arguments",
                )
            names = ", ".join(argument.name for argument in arguments)
            name = names + call.suffix if call.suffix else f"{template.name}({names})"
            entry = self.instances[key] = self._new(name, span, template.standard)
            entry.inline = template.inline
            self.used.add(template)
            inner = _Context({}, context.depth + 1, span if template.standard else None)
            self.pending.append((entry, template, arguments, inner))
        return self.instances[key]

    def _group(self, group: Group, context: _Context) -> Entry:
        unnamed = Entry("", None)
        rules = [self.rule(unnamed, each, context) for each in group.alternatives]
        key = tuple(map(_identity, rules))
        if key not in self.instances:
            name = f"({' | '.join(map(_spelling, rules))})"
            entry = self.instances[key] = self._new(name, group.span, helper=True)
            for rule, written in zip(rules, group.alternatives, strict=True):
                rule.lhs = entry
                if len(rule.rhs) > 1 and not (
                    written.action or self.table.ignore_actions
                ):
                    rule.steps = (_list_of_values(rule),)
                if context.depth:
                    self.budget.spend(rule, "this group", group.span)
                self.made.append(rule)
        return self.instances[key]

    def _new(self, name: str, span: Span, helper: bool) -> Entry:
        if len(name) > _LONGEST_NAME:
            name = f"{name[: _LONGEST_NAME - 25]} ... {name[-20:]}"
        # Groups that differ only in their actions would read alike.
        count = self.name_counts[name] = self.name_counts.get(name, 0) + 1
        if count > 1:
            name += f"#{count}"
        return Entry(name, span, helper="ebnf" if helper else None)


def _moved(step: Step, use: Span) -> Step:
    """A step of a standard rule, with its code placed where the user called for it."""
    text = step.code.text.strip() if step.code else ""
    for name, operand in step.bindings:
        if text == f"{RESULT} = {name}":
            return Step(None, ((RESULT, operand),))
    return Step(Code.made_up(text, use), step.bindings)


def _list_of_values(rule: FlatRule) -> Step:
    values = {
        f"yy{position}": Value(position)
        for position, symbol in enumerate(rule.rhs, 1)
        if isinstance(symbol, Entry)
    }
    text = ", ".join(values)
    text = f"{RESULT} = {text}" if len(values) == 1 else f"{RESULT} = [{text}]"
    return Step(Code.made_up(text, rule.span), ((RESULT, None), *values.items()))


def _identity(rule: FlatRule) -> Hashable:
    def actions(steps: tuple[Step, ...]) -> Hashable:
        return tuple((s.code and s.code.text.strip(), s.bindings) for s in steps)

    rhs = (s if isinstance(s, Entry) else actions(s.steps) for s in rule.rhs)
    marks = rule.prec, rule.expect, rule.expect_rr, rule.dprec, rule.merge
    return tuple(rhs), actions(rule.steps), marks


def _spelling(rule: FlatRule) -> str:
    words = [s.name if isinstance(s, Entry) else "{...}" for s in rule.rhs]
    return " ".join(words) or "%empty"
