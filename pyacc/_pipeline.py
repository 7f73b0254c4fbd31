"""The whole way from a grammar to a module, for the command and the API alike."""

import os
from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeAlias

from lexyacc._base.record import record
from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._text.files import read_source
from lexyacc._text.source import Source
from pyacc._emit.classic import refuse_needs_of_lr
from pyacc._emit.driver import Driver
from pyacc._emit.module import build_parser, render_parser
from pyacc._emit.parser import Parser
from pyacc._explain.conflicts import report_conflicts
from pyacc._grammar.glr import as_glr, is_glr, warn_of_idle_marks
from pyacc._grammar.model import Grammar
from pyacc._grammar.useless import drop_useless
from pyacc._spec.reader import read_grammar
from pyacc._tables.lr.build import LR_METHODS, build_lr
from pyacc._tables.lr.model import LRTable
from pylex._door import Machine, compile_scanner

if TYPE_CHECKING:
    from pyacc._tables.ll.model import LLTable
    from pyacc._tables.precedence.model import PrecedenceTable

Table: TypeAlias = "LRTable | LLTable | PrecedenceTable"

# Each method, and its module in pyacc._emit, which is imported only when it is used.
METHODS = {
    **dict.fromkeys(LR_METHODS, "lr"),
    "glr": "glr.driver",
    "ll1": "ll",
    "descent": "descent",
    **dict.fromkeys(
        ("simple-precedence", "weak-precedence", "operator-precedence"), "precedence"
    ),
}


@record
class Options:
    method: str | None = None  # by default, the grammar's own choice, or lalr
    lexer: Source | None = None  # instead of the one that %lexer names
    rewrite: bool = False
    tree: bool = False
    debug: bool = False
    ignore_actions: bool = False
    max_states: int | None = None
    encoding: str | None = None  # of the file that %lexer names
    repair: bool = False
    action_symbols: bool = False


@record
class Analysis:
    table: Table
    parser: Parser
    sources: tuple[Source, ...]

    @property
    def method(self) -> str:
        splits = isinstance(self.table, LRTable) and is_glr(self.table.grammar)
        return "glr" if splits else self.table.method

    @property
    def figures(self) -> dict[str, Any]:
        """Counted as Bison counts them."""
        table = self.table
        figures: dict[str, Any] = {
            "method": self.method,
            "rules": len(self.parser.grammar.rules),
            "states": (
                len(table.states) if isinstance(table, LRTable) else table.state_count
            ),
            "shift_reduce": table.shift_reduce if isinstance(table, LRTable) else 0,
            "reduce_reduce": table.reduce_reduce if isinstance(table, LRTable) else 0,
        }
        if attributes := self.parser.grammar.declarations.attributes:
            figures["attributes"] = attributes.kind
        return figures


def analyse(
    source: Source,
    log: Log,
    options: Options,
    report: Callable[[LRTable, Log], None] = report_conflicts,
) -> Analysis:
    """Errors that leave a table to look at, such as conflicts, are only logged."""
    grammar = _read(source, log, options)
    lexer = options.lexer or named_lexer(grammar, options.encoding)
    machine = _compile_scanner(lexer, log, options) if lexer else None
    method = method_of(grammar, options.method)
    grammar = _plan_repair(grammar, machine, method, log, options)
    table = build_table(grammar, method, log, options)
    _check_table(table, log, report)
    debug = options.debug or "debug" in grammar.declarations.settings
    parser = build_parser(grammar, machine, log, tree=options.tree, debug=debug)
    parser = _fit_to_method(parser, table, log, options)
    sources = [source, *grammar.declarations.imported.sources]
    sources += machine.spec.sources if machine else filter(None, [lexer])
    return Analysis(table, parser, tuple(sources))


def read_written(source: Source, log: Log, options: Options) -> Grammar:
    """The grammar with its useless rules, as the views show it."""
    return read_grammar(
        source,
        log,
        ignore_actions=options.ignore_actions,
        action_symbols=options.action_symbols,
    )


def _read(source: Source, log: Log, options: Options) -> Grammar:
    try:
        grammar = drop_useless(read_written(source, log, options), log)
    except SpecError as error:
        log.absorb(error)
        if options.lexer:  # so that the errors of both come at once
            _compile_scanner(options.lexer, log, options)
        raise SpecError(log.diagnostics) from None
    return as_glr(grammar) if options.method == "glr" else grammar


def _plan_repair(
    grammar: Grammar, machine: Machine | None, method: str, log: Log, options: Options
) -> Grammar:
    declared = grammar.declarations
    if not (options.repair or declared.repair or "parse.repair" in declared.settings):
        return grammar
    from pyacc._repair.plan import plan_repair

    return plan_repair(grammar, machine, method, options.repair, options.tree, log)


def _check_table(
    table: Table, log: Log, report: Callable[[LRTable, Log], None]
) -> None:
    """The other methods say what is wrong as they build their tables."""
    if isinstance(table, LRTable):
        report(table, log)
        if table.grammar.declarations.repair and not log.has_errors:
            from pyacc._repair.examples import message_states

            message_states(table, log)


def _fit_to_method(parser: Parser, table: Table, log: Log, options: Options) -> Parser:
    if not isinstance(table, LRTable):
        refuse_needs_of_lr(
            parser.needs_of_lr, parser.grammar.declarations, table.method, log
        )
    elif is_glr(parser.grammar):
        from pyacc._emit.glr.adapt import adapt

        return adapt(parser, log, options.ignore_actions)
    if not options.ignore_actions:
        warn_of_idle_marks(parser.grammar, log)
    return parser


def method_of(grammar: Grammar, asked: str | None) -> str:
    """That of the table: a GLR parser runs on any LR one."""
    setting = grammar.declarations.settings.get("lr.type")
    method = setting.value if setting else "lalr"
    method = method if asked in (None, "glr") else str(asked)
    return "lr1" if method == "canonical-lr" else method


def build_table(grammar: Grammar, method: str, log: Log, options: Options) -> Table:
    if method in LR_METHODS:
        return build_lr(grammar, method, log, max_states=options.max_states)
    if METHODS[method] == "precedence":
        from pyacc._tables.precedence.build import build_precedence

        return build_precedence(grammar, method, log, max_states=options.max_states)
    from pyacc._tables.ll.build import build_ll

    return build_ll(grammar, log, rewrite=options.rewrite, method=method)


def named_lexer(grammar: Grammar, encoding: str | None) -> Source | None:
    """The file that %lexer names, which is looked for beside the grammar."""
    setting = grammar.declarations.settings.get("lexer")
    if setting is None:
        return None
    path = os.path.join(os.path.dirname(grammar.source.name), setting.value)
    return read_source(path, encoding, utf8_first=True, wanted_at=setting.span)


def _compile_scanner(source: Source, log: Log, options: Options) -> Machine | None:
    return compile_scanner(
        source,
        log,
        ignore_actions=options.ignore_actions,
        max_states=options.max_states,
    )


def write_module(
    analysis: Analysis,
    log: Log,
    *,
    format: bool = True,
    template_dir: str | os.PathLike[str] | None = None,
) -> str:
    log.stop_on_errors()
    parser = analysis.parser
    emitter = import_module(f"pyacc._emit.{METHODS[analysis.method]}")
    given = parser if analysis.method == "glr" else parser.reducers
    driver: Driver = emitter.driver(analysis.table, given)
    if parser.grammar.declarations.repair and isinstance(analysis.table, LRTable):
        from pyacc._repair.emit import with_repair

        parser, driver = with_repair(parser, driver, analysis.table)
    return render_parser(parser, driver, format=format, template_dir=template_dir)
