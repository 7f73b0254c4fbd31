"""What templates/lexyacc/module.py.j2 needs to know about any generated module."""

import ast
import os
from collections.abc import Iterable, Mapping, Sequence

from lexyacc._base.record import record
from lexyacc._code.code import Code, Edit
from lexyacc._code.names import main_blocks
from lexyacc._module.origins import Origin, origin_of_function
from lexyacc._text.source import Source, Span
from lexyacc._text.streams import _yy_as_typed

_HOOKS = "yylex", "yyerror", "yywrap", "yyreport_syntax_error", "YYLLOC_DEFAULT"


@record
class Frame:
    tool: str
    sources: tuple[str, ...]
    public: tuple[str, ...]
    prologue: tuple[str, ...]
    epilogue: tuple[str, ...]
    origins: Mapping[str, Origin]  # the name of a function to the place of its code
    has_main: bool
    code: tuple[Code, ...]  # the prologue and the epilogue

    @property
    def places(self) -> dict[str, tuple[str, int]]:
        spans = ((name, each.span) for name, each in self.origins.items())
        return {name: (base_name(span.source), span.line) for name, span in spans}


def build_frame(
    tool: str,
    sources: Sequence[Source],
    *,
    public: Iterable[str],
    prologue: Sequence[Code],
    epilogue: Sequence[Code],
    origins: Mapping[str, Origin],
) -> Frame:
    before, after = ([*map(_without_futures, codes)] for codes in (prologue, epilogue))
    return Frame(
        tool,
        tuple(map(base_name, sources)),
        tuple(sorted(public)),
        tuple(code.text for code in before),
        tuple(code.text for code in after),
        {**_function_origins([*prologue, *epilogue]), **origins},
        any(map(main_blocks, [*prologue, *epilogue])),
        (*before, *after),
    )


def base_name(source: Source) -> str:
    """Without its folder, so that a module is the same wherever it is generated from."""
    return _yy_as_typed(os.path.basename(source.name))


def origin(span: Span) -> str:
    return f"{base_name(span.source)}:{span.line}"


def without_main(code: Code) -> Code:
    """For a scanner's code inside a parser, which is the program then."""
    return _without(code, main_blocks(code))


def _without_futures(code: Code) -> Code:
    """These must come first, and the module opens with the only one that matters."""
    imports = [s for s in code.tree.body if isinstance(s, ast.ImportFrom)]
    return _without(code, [s for s in imports if s.module == "__future__"])


def _without(code: Code, statements: Sequence[ast.stmt]) -> Code:
    edits = []
    for start, end in map(code.range_of, statements):
        rest = code.text[end:].partition("\n")[0]
        edits.append(Edit(start, end + len(rest) - len(rest.lstrip("; ")), ""))
    return code.edit(edits) if edits else code


def _function_origins(codes: Sequence[Code]) -> dict[str, Origin]:
    """The hooks that the run time calls are the spec's code, as actions are."""
    return {
        statement.name: origin_of_function(code, statement)
        for code in codes
        for statement in code.tree.body
        if isinstance(statement, ast.FunctionDef) and statement.name in _HOOKS
    }
