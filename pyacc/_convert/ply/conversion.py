"""The whole way from PLY's modules to the two specs."""

import ast
import os
import re
from collections.abc import Sequence

from lexyacc._text.diagnostics import Log, Note, SpecError
from lexyacc._text.source import Source
from pyacc._convert.ply.grammar import writer as grammar_writer
from pyacc._convert.ply.grammar.parser import ConvertedParser
from pyacc._convert.ply.patterns.tree import fixed_text
from pyacc._convert.ply.python import placing, supports
from pyacc._convert.ply.python.glue import Glue
from pyacc._convert.ply.python.leftovers import Leftovers
from pyacc._convert.ply.python.program import Program
from pyacc._convert.ply.python.scopes import Scope
from pyacc._convert.ply.python.text import Text, bound
from pyacc._convert.ply.scanner import writer as scanner_writer
from pyacc._convert.ply.scanner.actions import StaysError
from pyacc._convert.ply.scanner.lexer import ConvertedLexer
from pyacc._pipeline import Options, analyse
from pylex._door import build_scanner, compile_scanner


def convert(
    paths: Sequence[str], log: Log, *, name: str | None, encoding: str | None
) -> dict[str, str]:
    """The text of each file, by its name. What is left to do by hand is an error."""
    program = Program(paths, encoding, log)
    main = program.parser or program.lexer
    assert main
    name = name or os.path.splitext(os.path.basename(main.module.source.name))[0]
    glue, lexer = _convert_lexer(program, log)
    scanner = scanner_writer.Writer(lexer) if lexer else None
    parser = None
    if program.parser:
        parser = ConvertedParser(program.parser, glue, _fixed_values(lexer), log)
    scanning = scanner.codes if scanner else []
    parsing = [action.code for action in parser.actions] if parser else []
    parsing += parser.definitions if parser else []
    spare = parser.inlined if parser else set()
    pieces = Leftovers(glue, scanning + parsing, spare, log).pieces
    places = placing.Placing(pieces, glue, *map(placing.names_in, (scanning, parsing)))
    for piece in places.left_out[:1]:
        log.warning(
            piece.module.source.name,
            "the code that this module runs as a program is left out",
            f"`pylex run {name}.l` prints the tokens of an input",
            category="left-out",
        )
    codes = [*scanning, *parsing, *(piece.text for piece in places.kept)]
    used = placing.names_in(codes)
    # The scanner's code comes first in the module, so what both use goes there.
    token = [supports.token_class(glue)] * (glue.token_class in used)
    files = {}
    if scanner and lexer:
        shares_header = parser and parser.scope.module is lexer.scope.module
        header = "" if shares_header else placing.header(lexer.scope.module)
        text = scanner.text(header, placing.text_of(places.scanner), *token)
        epilogue = "" if parser else places.epilogue()
        files[f"{name}.l"] = text + f"\n%%\n\n{epilogue}\n" * bool(epilogue)
    if parser:
        lexer_file = next(iter(files), None)
        files[f"{name}.y"] = _grammar_text(
            parser, glue, places, codes, used, lexer_file
        )
        if not parser.handler and used & {glue.entry, glue.parser_class}:
            log.warning(
                parser.scope.module.source.name,
                "with no p_error, a syntax error now raises ParseError",
                "PLY printed a line, and gave None or went on",
                category="meaning",
            )
        _warn_of_renaming(glue, parser.scope, log)
    if not log.has_errors:
        _check_names(glue, codes, used, log)
    if not log.has_errors:
        _check(files, log)
    return files


def _convert_lexer(program: Program, log: Log) -> tuple[Glue, ConvertedLexer | None]:
    if not program.lexer:
        return Glue(program, lexer_stays=True), None
    try:
        glue = Glue(program, lexer_stays=False)
        lexer = ConvertedLexer(program.lexer, glue)
    except StaysError as error:
        if not program.parser:
            log.error(error.place, f"the lexer cannot be converted: {error.reason}")
            log.stop_on_errors()
        glue = Glue(program, lexer_stays=True)
        log.warning(
            error.place,
            f"the lexer stays as it is, as {error.reason}",
            f"it feeds the new grammar: call {glue.entry}(text), or parse(iter(lexer.token, None))",
            category="lexer-stays",
        )
        return glue, None
    lexer.warn(log)
    return glue, lexer


def _fixed_values(lexer: ConvertedLexer | None) -> dict[str, str]:
    """The tokens whose value is always one text, so that a test of it can be decided."""
    if not lexer:
        return {}
    texts: dict[str, set[str | None]] = {c: {c} for c in lexer.declared.literals}
    for state, rules in lexer.declared.rules.items():
        for declared, rule in zip(rules, lexer.own[state], strict=True):
            is_plain = len(rule.branches) == 1 and not declared.function
            text = fixed_text(rule.branches[0].head) if is_plain else None
            texts.setdefault(declared.type, set()).add(text)
    # A function may give a token any type that the program names.
    sources = "".join(r.code for s in lexer.states for r in s.rules if r.function)
    named = (
        v
        for n, v in lexer.scope.visible().items()
        if n not in ("tokens", "literals", "precedence")
    )
    sources += "".join(
        repr(v).upper() + repr(v)
        for v in named
        if isinstance(v, dict | list | tuple | set)
    )
    return {
        kind: text
        for kind, (text, *others) in texts.items()
        if text and not others and not _is_named(kind, sources)
    }


def _is_named(kind: str, code: str) -> bool:
    word = re.escape(kind)
    return bool(re.search(rf"""return {word}\b|["']{word}["']""", code))


def _grammar_text(
    parser: ConvertedParser,
    glue: Glue,
    places: placing.Placing,
    codes: list[str],
    used: set[str],
    lexer_file: str | None,
) -> str:
    prologue = placing.text_of(places.parser)
    code = "\n".join(codes)
    added = []
    if glue.state in used and not (glue.keeps_object and glue.state in glue.names):
        added += ["from types import SimpleNamespace", _parser_state(glue)]
    definitions = list(parser.definitions)
    definitions += [supports.symbols_class(glue)] * (glue.symbols_class in used)
    if glue.token_class in used and not lexer_file:
        definitions.append(supports.token_class(glue))
    on_error = parser.handler.on_error if parser.handler else None
    if used & {glue.entry, glue.parser_class} or glue.lexer_stays or on_error:
        handling = parser.handler.code if parser.handler else ""
        wants_start = glue.symbols_class in used or re.search(r"_\d+\.start", code)
        definitions.append(
            supports.entry_point(
                glue,
                forgives=glue.forgives,
                dresses=bool(wants_start or re.search(r"\blexer\b", handling)),
                lends=f"yyextra.{glue.lent_lexer}" in code,
                on_error=on_error,
            )
        )
    if glue.parser_class in used:
        is_asked_for = glue.running in used
        added[:0] = ["from contextvars import ContextVar"] * is_asked_for
        definitions.append(supports.parser_class(glue, is_asked_for=is_asked_for))
    if glue.lexer_stays and not re.search(r"^(from|import) .*\blex$", prologue, re.M):
        added.insert(0, f"from {_ply_package(glue)} import lex")
    return grammar_writer.Writer(parser).text(
        placing.header(parser.scope.module),
        lexer_file,
        placing.with_additions(places.parser, *added),
        places.epilogue(*definitions),
    )


def _parser_state(glue: Glue) -> str:
    return f"# What the program kept on PLY's parser.\n{glue.state} = SimpleNamespace()"


def _ply_package(glue: Glue) -> str:
    """As the program spells it: `ply`, `pyacc.ply`, or a copy of its own."""
    for module in glue.program.modules:
        for node, alias in glue.ply_imports(module):
            base = "." * getattr(node, "level", 0) + (getattr(node, "module", "") or "")
            if found := re.match(r".*\bply\b", base or alias.name):
                return found[0]
    return "ply"


def _warn_of_renaming(glue: Glue, scope: Scope, log: Log) -> None:
    for old, new in glue.renamed.items():
        for origin in scope.origins_of(old)[-1:]:
            message = f"this is now {new}, as the generated module has its own {old}"
            log.warning(origin.span, message, category="renamed")


def _check_names(glue: Glue, codes: list[str], used: set[str], log: Log) -> None:
    """Code that is kept may not lean on a name that has gone with PLY."""
    left = {"parse", "Lexer", glue.state, *["lex"] * glue.lexer_stays}
    for node in (n for code in codes for n in ast.walk(Text(code).tree)):
        if isinstance(node, ast.stmt | ast.comprehension):
            left |= bound(getattr(node, "target", node))
        left.add(node.arg if isinstance(node, ast.arg) else "")
    for name in sorted(used & glue.names - left):
        places = [
            module.span(node)
            for module in glue.modules
            for node in ast.walk(module.text.tree)
            if isinstance(node, ast.Name) and node.id == name
        ]
        message = f"`{name}` has gone with PLY, but other code still uses it"
        log.error(places[-1], message)


def _check(files: dict[str, str], log: Log) -> None:
    """Specs that pylex or pyacc would refuse are not finished."""
    own = Log()
    sources = {name[-1]: Source.from_text(text, name) for name, text in files.items()}
    try:
        if "y" in sources:
            analyse(sources["y"], own, Options(lexer=sources.get("l")))
        elif machine := compile_scanner(
            sources["l"], own, ignore_actions=False, max_states=None
        ):
            build_scanner(machine, own)
    except SpecError as error:
        own.absorb(error)
    for each in own.diagnostics:
        if each.severity == "error" or each.category == "undefined-name":
            left = Note("this is left to do by hand")
            log.error(each._place or next(iter(files)), each.message, *each.notes, left)
