"""What one target reads, and what it gives."""

import glob
import os

from lexyacc._module.output import refuse_to_replace
from lexyacc._text.diagnostics import Log
from lexyacc._text.files import read_source
from lexyacc._text.source import Source
from pyacc._build.config import Target
from pyacc._build.imported import add_scanner_imports, noting_imports
from pyacc._build.outputs import output_names
from pyacc._emit.module import render_tokens
from pyacc._pipeline import Options, analyse, write_module
from pyacc._spec.reader import read_grammar
from pylex._door import Settings, module_path, to_machine, to_module, to_scanner


def inputs(target: Target) -> list[str]:
    """The files that the target's modules are made from, as far as can be told."""
    paths = [target.spec]
    scanner = target.spec if target.is_scanner else target.lexer
    if not target.is_scanner:
        with noting_imports(paths):
            grammar = read_grammar(read_source(target.spec, target.encoding), Log())
            if lexer := grammar.declarations.settings.get("lexer"):
                scanner = scanner or _beside(target, lexer.value)
        paths += filter(None, [scanner])
    if scanner:
        add_scanner_imports(scanner, target.encoding, paths)
    if target.template_dir:
        folder = glob.escape(target.template_dir)
        paths += sorted(glob.glob(os.path.join(folder, "**", "*.j2"), recursive=True))
    return paths


def generate(target: Target, log: Log) -> dict[str, str]:
    """The text of each module, by its path: the same as `pylex` or `pyacc` writes."""
    source = read_source(target.spec, target.encoding)
    return (_scanner if target.is_scanner else _parser)(target, source, log)


def _beside(target: Target, name: str) -> str:
    return os.path.normpath(os.path.join(os.path.dirname(target.spec), name))


def _scanner(target: Target, source: Source, log: Log) -> dict[str, str]:
    settings = Settings(
        case_insensitive=target.case_insensitive,
        nodefault=target.nodefault,
        debug=target.debug,
        max_states=target.max_states,
    )
    machine = to_machine(source, settings, log)
    path = target.output or os.path.normpath(
        module_path(target.spec, machine.spec.options.outfile)
    )
    refuse_to_replace(path, machine.spec.sources)
    scanner = to_scanner(machine, log)
    text = to_module(scanner, format=target.format, template_dir=target.template_dir)
    return {path: text}


def _parser(target: Target, source: Source, log: Log) -> dict[str, str]:
    options = Options(
        method=target.method,
        lexer=(
            read_source(target.lexer, target.encoding, utf8_first=True)
            if target.lexer
            else None
        ),
        rewrite=target.rewrite,
        tree=target.tree,
        repair=target.repair,
        action_symbols=target.action_symbols,
        debug=target.debug,
        max_states=target.max_states,
        encoding=target.encoding,
    )
    analysis = analyse(source, log, options)
    grammar = analysis.parser.grammar
    declared = {name: s.value for name, s in grammar.declarations.settings.items()}
    path, prefix = output_names(target.spec, declared, target.output)
    text = write_module(
        analysis, log, format=target.format, template_dir=target.template_dir
    )
    files = {path: text}
    if target.defines or "defines" in declared:
        files[f"{prefix}_tokens.py"] = render_tokens(grammar)
    for name in files:
        refuse_to_replace(name, analysis.sources)
    return files
