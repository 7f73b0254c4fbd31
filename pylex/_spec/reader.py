"""Reads a .l file."""

import keyword
import re
from dataclasses import replace

from lexyacc._code.code import Code
from lexyacc._code.foreign import refuse_foreign
from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._text.source import Source, Span
from pylex._spec import layout
from pylex._spec.atoms import Cursor
from pylex._spec.blocks import Blocks
from pylex._spec.declarations import read_declarations
from pylex._spec.model import Options, Spec
from pylex._spec.pattern import Context, check_definition
from pylex._spec.rules import read_rules
from pylex._spec.usage import IN_PYTHON, call_to_c, check_conditions

_DEFAULTS = Options()


def read_spec(
    source: Source,
    log: Log,
    *,
    options: Options = _DEFAULTS,
    ignore_actions: bool = False,
    may_be_part: bool = False,
) -> Spec:
    """If the spec has errors, all are logged and then raised as SpecError.

    `may_be_part` lets a file of definitions, which is for `%import`, do without `%%`.
    """
    own = Log()
    is_part = may_be_part and layout.is_only_declarations(source)
    try:
        spec = _read(source, Context(own, options, for_flex=ignore_actions), is_part)
    except SpecError as error:  # a message that makes the others pointless
        log.absorb(error)
        raise SpecError(log.diagnostics) from None
    told = own.diagnostics
    if own.has_errors and not ignore_actions:
        from pylex._spec.lark import explained

        sources = {each.name: each for each in spec.sources}
        told = [explained(d, sources.get(d.filename or "", source)) for d in told]
    # A faulty definition is met again in every rule that uses it.
    distinct = {(d.filename, d.line, d.column, d.message): d for d in told}
    ranks = {each.name: rank for rank, each in enumerate(reversed(spec.sources))}
    for diagnostic in sorted(
        distinct.values(),
        key=lambda d: (ranks.get(d.filename or "", 0), d.line or 0, d.column or 0),
    ):
        if spec.options.warn or diagnostic.severity == "error":
            log.diagnostics.append(diagnostic)
    if own.has_errors:
        raise SpecError(log.diagnostics)
    return spec


def _read(source: Source, context: Context, is_part: bool) -> Spec:
    log = context.log
    if not is_part:
        layout.require_sections(source)
    cursor = Cursor(source, 0, len(source.text))
    declared = read_declarations(cursor, context, is_part)
    blocks = Blocks(log, context.for_flex, declared.conditions)

    def python(spans: list[Span], in_function: bool = False) -> tuple[Code, ...]:
        codes = (blocks.python(span, in_function=in_function) for span in spans)
        return tuple(filter(None, codes))

    prologue = python(declared.top_code + declared.code)
    found = read_rules(cursor, context, declared, blocks)
    setup = python(list(found.setup), in_function=True)
    epilogue = python([source.span(cursor.position, cursor.end)])
    imported_code: tuple[Code, ...] = ()
    if declared.cursors:
        from pylex._spec.imports import as_parts_of, by_priority

        files = by_priority(source, declared.edges)[:0:-1]
        rests = (declared.cursors[each] for each in files)
        sections = python([rest.source.span(rest.position, rest.end) for rest in rests])
        prologue = as_parts_of(source, prologue)
        imported_code = as_parts_of(source, sections)
    if blocks.foreign:
        refuse_foreign(blocks.foreign, *(note.message for note in blocks.advice))
    rules = found.rules
    if blocks.ignored and any(re.search(r"\bREJECT\b", s.text) for s in declared.code):
        rules = tuple(replace(rule, rejects=True) for rule in rules)  # via a macro
    spec = Spec(
        source,
        context.options,
        tuple(declared.conditions.values()),
        rules,
        found.end_rules,
        prologue,
        setup,
        epilogue[0] if epilogue else None,
        tuple(declared.cursors),
        imported_code,
    )
    if not log.has_errors and (call := call_to_c(spec)):
        refuse_foreign(call, f"in Python, write {IN_PYTHON[call.text]}")
    _check_unused_definitions(source, context, is_part)
    if not is_part:
        check_conditions(spec, log)
    return spec


def _check_unused_definitions(source: Source, context: Context, is_part: bool) -> None:
    definitions, log = context.definitions, context.log
    unused = [d for n, d in definitions.by_name.items() if n not in definitions.used]
    unused = [d for d in unused if d.name.source is source]
    # A rule that failed half-way may have meant to use them.
    are_rules_whole = not (log.has_errors or is_part)
    for definition in unused:
        name = definition.name
        try:
            check_definition(definition, replace(context, log=Log()))
        except SpecError as error:
            if not context.for_flex:  # flex never looks inside
                log.absorb(error)
                continue
        if are_rules_whole:
            advice = "Python code must be indented, or stand between %{ and %}"
            log.warning(
                name,
                f"the definition {name.text} is never used",
                (
                    advice
                    if keyword.iskeyword(name.text)
                    else f"use it as {{{name.text}}}"
                ),
                category="unused-definition",
            )
