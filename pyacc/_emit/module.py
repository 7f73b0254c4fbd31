"""Gathers all that goes into a generated parser, and renders it."""

import builtins
from dataclasses import replace
from functools import cache, partial
from keyword import iskeyword
from os import PathLike

from lexyacc._code.code import Code
from lexyacc._code.names import (
    bound_names,
    declared_global,
    free_names,
)
from lexyacc._module.frame import base_name, build_frame, without_main
from lexyacc._module.hygiene import warn_of_hidden_names
from lexyacc._text.diagnostics import Log
from pyacc._emit.actions import in_functions, on_parse_state
from pyacc._emit.checks import check_code
from pyacc._emit.classic import check_classic, needs_of_lr, turns_tracing_on
from pyacc._emit.driver import Driver
from pyacc._emit.engine import plan_engine
from pyacc._emit.hooks import find_hooks
from pyacc._emit.parser import Parser
from pyacc._emit.reducers import (
    declared_steps,
    steps_of,
    tree_reducers,
    write_reducers,
)
from pyacc._emit.terminals import (
    BISON_TOKENS,
    comes_only_before_newline,
    cross_check,
)
from pyacc._grammar import glr
from pyacc._grammar.model import Grammar
from pylex._door import Machine, build_scanner

_PUBLIC = ("ParseError", "PushParser", "parse", "yyparse")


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
        if "Location" in (*constants, *(scanner.constants if scanner else ())):
            # As the spec's own name, the token's makes the class give way.
            token = Code.made_up('Location = "Location"', grammar.source.span(0))
            prologue, code = [token, *prologue], (token, *code)
    public += {"yyengine"}.difference(public, taken)
    public += ["Location"] * has_location + ["yydebug"] * debug
    defined = taken.union(
        public, constants, _named_tokens(grammar), hooks.names, ["sys"]
    )
    defined = defined.union(*map(declared_global, actions))
    defined = defined.union(glr.PUBLIC_NAMES if glr.is_glr(grammar) else ())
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
