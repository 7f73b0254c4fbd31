"""All that goes into a generated parser, whatever its method."""

from typing import TYPE_CHECKING

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._module.frame import Frame, origin
from lexyacc._text.source import Span
from pyacc._emit.hooks import Hooks
from pyacc._emit.reducers import Reducers
from pyacc._emit.terminals import terminal_table
from pyacc._grammar.model import ERROR, Grammar
from pylex._door import Scanner

if TYPE_CHECKING:
    from pyacc._nodes.module import TypedNodes


@record
class Parser:
    """The `parser` of the templates."""

    grammar: Grammar
    frame: Frame
    code: tuple[Code, ...]  # all the module-level code of both specs
    scanner: Scanner | None
    reducers: Reducers
    hooks: Hooks
    constants: tuple[str, ...]  # token names that the spec's code reads
    has_location: bool  # the class
    tree: bool
    debug: bool  # it can trace
    debug_at_first: bool
    needs_of_lr: dict[str, Span]  # features that need Bison's very stack
    nodes: "TypedNodes | None"

    @property
    def rereads(self) -> bool:
        """The spec's code may give the parser a lookahead of its own."""
        return "yychar" in self.hooks.live or self.reducers.sets_lookahead

    @property
    def lac(self) -> bool:
        setting = self.grammar.declarations.settings.get("parse.lac")
        return setting is not None and setting.value == "full"

    @property
    def has_error_rules(self) -> bool:
        return any(ERROR in rule.rhs for rule in self.grammar.rules)

    @property
    def mends(self) -> bool:
        repair = self.grammar.declarations.repair
        return repair is not None and repair.is_on

    @property
    def fallbacks(self) -> dict[int, int]:
        return self.grammar.declarations.fallbacks

    @property
    def needs_plain_lr(self) -> str | None:
        """Why only the LR driver in Python can run it, if that is so."""
        boxed = ["an assignment to a value below a rule"] * self.reducers.boxed
        return next(iter([*self.needs_of_lr, *boxed]), None)

    @property
    def parameters(self) -> str:
        return ", ".join(code.text for code in self.grammar.declarations.parameters)

    @property
    def is_terse(self) -> bool:
        setting = self.grammar.declarations.settings.get("parse.error")
        return setting is not None and setting.value == "simple"

    @property
    def terminals(self) -> tuple[tuple[str, ...], ...]:
        return terminal_table(self.grammar)

    @property
    def rules(self) -> str:
        return ";".join(f"{rule.lhs} {len(rule.rhs)}" for rule in self.grammar.rules)

    @property
    def starts(self) -> dict[str, int]:
        return {
            self.grammar.name(s.symbol): n for n, s in enumerate(self.grammar.starts)
        }

    @property
    def selectors(self) -> tuple[int | None, ...]:
        return tuple(start.selector for start in self.grammar.starts)

    @property
    def node_names(self) -> tuple[str | None, ...]:
        """By nonterminal; None where the children join those of the parent."""
        nonterminals = self.grammar.symbols[self.grammar.terminal_count :]
        return tuple(None if symbol.helper else symbol.name for symbol in nonterminals)

    @property
    def flattened(self) -> set[int]:
        """The nonterminals that are helpers, or that have one among their children."""
        symbols = self.grammar.symbols
        return {
            rule.lhs
            for rule in self.grammar.rules
            if any(symbols[symbol].helper for symbol in (rule.lhs, *rule.rhs))
        }

    @property
    def rule_texts(self) -> tuple[str, ...]:
        return tuple(
            f"{self.grammar.rule_text(number)}  ({origin(rule.span)})"
            for number, rule in enumerate(self.grammar.rules)
        )

    @property
    def has_attributes(self) -> bool:
        return self.grammar.declarations.attributes is not None and not self.tree
