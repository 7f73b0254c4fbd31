"""Gathers all that goes into a generated parser, and renders it."""

import builtins
from dataclasses import replace
from functools import cache, partial
from keyword import iskeyword
from os import PathLike
from typing import TYPE_CHECKING

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._code.names import (
    bound_names,
    declared_global,
    free_names,
)
from lexyacc._module.frame import Frame, base_name, build_frame, origin, without_main
from lexyacc._module.hygiene import warn_of_hidden_names
from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Span
from pyacc._emit.actions import in_functions, on_parse_state
from pyacc._emit.checks import check_code
from pyacc._emit.classic import check_classic, needs_of_lr, turns_tracing_on
from pyacc._emit.driver import Driver
from pyacc._emit.engine import plan_engine
from pyacc._emit.hooks import Hooks, find_hooks
from pyacc._emit.reducers import (
    Reducers,
    declared_steps,
    steps_of,
    tree_reducers,
    write_reducers,
)
from pyacc._emit.terminals import (
    BISON_TOKENS,
    comes_only_before_newline,
    cross_check,
    terminal_table,
)
from pyacc._grammar.model import ERROR, Grammar
from pylex._door import Machine, Scanner, build_scanner

if TYPE_CHECKING:
    from pyacc._nodes.module import TypedNodes

_PUBLIC = ("ParseError", "PushParser", "parse", "yyparse")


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


def build_parser(
    grammar: Grammar,
    machine: Machine | None,
    log: Log,
    *,
    tree: bool = False,
    debug: bool = False,
) -> Parser:
    """Checks the code of both specs as a whole; nothing is rendered yet."""
    declarations = grammar.declarations
    prologue = list(declarations.prologue)
    epilogue = [
        *declarations.imported.epilogues,
        *filter(None, [declarations.epilogue]),
    ]
    own_code = (*prologue, *epilogue)
    nodes = None
    if declarations.nodes:
        from pyacc._nodes.module import typed_nodes

        nodes = typed_nodes(grammar, machine, own_code, log, tree=tree)
        own_code = (nodes.names, *own_code)
    sources = [grammar.source, *declarations.imported.sources]
    public = [*_PUBLIC, *["Node"] * tree, *(nodes.public if nodes else ())]
    steps = [] if tree else [*steps_of(grammar), *declared_steps(grammar)]
    actions = list(dict.fromkeys(step.code for step in steps if step.code))
    debug_at_first, debug = debug, debug or turns_tracing_on([*own_code, *actions])
    scanner, code, adapted, origins = None, own_code, own_code, {}
    if machine:
        scanner = build_scanner(
            machine,
            log,
            host_code=own_code,
            host_actions=actions,
            host_tokens=[*_named_tokens(grammar), *BISON_TOKENS],
            ends_lines=partial(comes_only_before_newline, grammar),
        )
        cross_check(grammar, scanner, log)
        prologue = [*map(scanner.adapt, prologue)]
        epilogue = [*map(scanner.adapt, epilogue)]
        adapted = (*prologue, *epilogue)
        prologue = [*scanner.prologue, *prologue]
        epilogue = [*map(without_main, scanner.epilogue), *epilogue]
        sources += machine.spec.sources
        public += scanner.public
        code, origins = (*scanner.code, *own_code), dict(scanner.origins)
    warn_of_hidden_names(
        code, {"ParseError", "parse", "yyparse", *["Node"] * tree}, log
    )
    hooks = find_hooks(code, declarations, log)
    check_classic(own_code, hooks, declarations, log)
    prologue = [in_functions(each, hooks, log) for each in prologue]
    epilogue = [in_functions(each, hooks, log) for each in epilogue]

    @cache
    def rewrite(action: Code) -> Code:
        action = on_parse_state(action, hooks, log)
        return scanner.adapt(action) if scanner else action

    reducers = (
        tree_reducers(grammar)
        if tree
        else write_reducers(grammar, rewrite, code, hooks, debug)
    )
    origins |= {function.name: function.origin for function in reducers.functions}
    taken = bound_names(code) | (set(scanner.constants) if scanner else set())
    read = frozenset().union(*map(free_names, [*own_code, *actions])) - taken
    constants = _constants(grammar, read)
    if "yychar" in hooks.published:
        # As for yyclearin, the driver must then keep its lookahead in sight.
        reducers = replace(reducers, clears=True)
    has_location = (
        reducers.located or hooks.places_errors or "Location" in read - {*constants}
    )
    if tree or nodes:
        has_location = True
        public += {"Transformer", "Visitor"}.difference(taken, constants)
    public += {"yyengine"}.difference(public, taken)
    public += ["Location"] * has_location + ["yydebug"] * debug
    defined = taken.union(
        public, constants, _named_tokens(grammar), hooks.names, ["sys"]
    )
    defined = defined.union(*map(declared_global, actions))
    if scanner:
        defined |= {"re", "yyin", "yyout", *(n for n in read if not scanner.lacks(n))}
    check_code(
        {rewrite(s.code): dict(s.bindings) for s in steps if s.code},
        adapted,
        defined,
        defined.union(hooks.published, ["yylval"] if scanner else []),
        log,
    )
    frame = build_frame(
        "pyacc",
        sources,
        public=public,
        prologue=prologue,
        epilogue=epilogue,
        origins=origins,
    )
    return Parser(
        grammar,
        frame,
        code,
        scanner,
        reducers,
        hooks,
        constants,
        has_location,
        tree,
        debug,
        debug_at_first,
        {} if tree else needs_of_lr(declarations, actions),
        nodes,
    )


def _named_tokens(grammar: Grammar) -> list[str]:
    return [
        symbol.name
        for symbol in grammar.symbols[: grammar.terminal_count]
        if symbol.name in symbol.types
        and symbol.name.isidentifier()
        and not iskeyword(symbol.name)
    ]


def _constants(grammar: Grammar, read: frozenset[str]) -> tuple[str, ...]:
    """`return NUM` in a hand-written yylex needs NUM; a token `print` must not hide print."""
    read = read.difference(vars(builtins))
    return tuple(sorted(read.intersection([*_named_tokens(grammar), *BISON_TOKENS])))


def render_parser(
    parser: Parser,
    driver: Driver,
    *,
    format: bool = True,
    template_dir: str | PathLike[str] | None = None,
) -> str:
    from lexyacc._module.render import render_module

    context = {
        "parser": parser,
        "frame": parser.frame,
        "scanner": parser.scanner,
        "driver": driver,
        "engine": plan_engine(parser, "shapes" in driver.options),
    }
    return render_module(
        "pyacc/module.py.j2",
        context,
        spec_code=parser.code,
        format=format,
        template_dir=template_dir,
    )


def render_tokens(grammar: Grammar) -> str:
    """What -d writes: a constant for each named token."""
    from lexyacc._module.render import render_module

    context = {"names": _named_tokens(grammar), "source": base_name(grammar.source)}
    return render_module("pyacc/tokens.py.j2", context)
