"""The whole way from a grammar to a module, for the command and the API alike."""

import os
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeAlias

from lexyacc._base.record import record
from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._text.files import read_source
from lexyacc._text.source import Source
from pyacc._emit.driver import Driver
from pyacc._emit.module import Parser, build_parser, render_parser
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


def analyse(source: Source, log: Log, options: Options) -> Analysis:
    """Errors that leave a table to look at, such as conflicts, are only logged."""
    try:
        grammar = read_grammar(source, log, ignore_actions=options.ignore_actions)
        grammar = drop_useless(grammar, log)
    except SpecError as error:
        log.absorb(error)
        if options.lexer:
            _compile_scanner(options.lexer, log, options)
        raise SpecError(log.diagnostics) from None
    grammar = as_glr(grammar) if options.method == "glr" else grammar
    lexer = options.lexer or named_lexer(grammar, options.encoding)
    machine = _compile_scanner(lexer, log, options) if lexer else None
    method, declared = method_of(grammar, options.method), grammar.declarations
    if options.repair or declared.repair or "parse.repair" in declared.settings:
        from pyacc._repair.plan import plan_repair

        grammar = plan_repair(
            grammar, machine, method, options.repair, options.tree, log
        )
    table = build_table(grammar, method, log, options)
    if isinstance(table, LRTable):
        report_conflicts(table, log)
        if grammar.declarations.repair and not log.has_errors:
            from pyacc._repair.examples import message_states

            message_states(table, log)
    debug = options.debug or "debug" in grammar.declarations.settings
    parser = build_parser(grammar, machine, log, tree=options.tree, debug=debug)
    if is_glr(grammar) and isinstance(table, LRTable):
        from pyacc._emit.glr.adapt import adapt

        parser = adapt(parser, log, options.ignore_actions)
    elif not options.ignore_actions:
        warn_of_idle_marks(grammar, log)
    for feature, span in (
        () if isinstance(table, LRTable) else parser.needs_of_lr.items()
    ):
        log.error(
            span, f"{feature} needs an LR parser, and the method is {table.method}"
        )
    if parser.lac and not isinstance(table, LRTable):
        span = grammar.declarations.settings["parse.lac"].span
        log.warning(span, "parse.lac is only for LR parsers", category="no-effect")
    sources = source, *grammar.declarations.imported.sources
    sources += (lexer, *(machine.spec.imported if machine else ())) if lexer else ()
    return Analysis(table, parser, sources)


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
