"""What a grammar asks of Bison's parser that no module can do, or only an LR one."""

import ast
import re
from collections.abc import Sequence

from lexyacc._code.code import Code
from lexyacc._code.names import bound_names
from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Span
from pyacc._emit.hooks import Hooks
from pyacc._grammar.model import Declarations

_STACK = "the stack grows as it must"
_MEMORY = "Python manages the memory"
_TRACE = "traces go to stderr, and show values by repr()"
# Macros that a grammar in C may define, and why defining them here does nothing.
_IDLE_MACROS = {
    **dict.fromkeys(("YYMAXDEPTH", "YYINITDEPTH", "YYSTACKEXPANDABLE"), _STACK),
    **dict.fromkeys(
        ("YYMALLOC", "YYFREE", "YYSTACK_USE_ALLOCA", "yyoverflow"), _MEMORY
    ),
    **dict.fromkeys(
        ("YYPRINT", "YYFPRINTF", "YYLOCATION_PRINT", "YY_LOCATION_PRINT"), _TRACE
    ),
    **dict.fromkeys(("YYPARSE_PARAM", "YYLEX_PARAM"), "write %parse-param"),
    "YYDEBUG": "write %define parse.trace, or set yydebug",
    "YYENABLE_NLS": "word the messages in yyreport_syntax_error",
    "YYLTYPE": "a location is a Location, which takes any attribute",
}


def place_of(name: str, codes: Sequence[Code]) -> Span | None:
    word = re.compile(rf"(?<![\w.]){name}\b")
    spans = (code.span_of(*found.span()) for code in codes for found in code.find(word))
    return next(spans, None)


def check_classic(
    code: Sequence[Code], hooks: Hooks, declarations: Declarations, log: Log
) -> None:
    for name in sorted(bound_names(code) & _IDLE_MACROS.keys()):
        if place := place_of(name, code):
            message = f"defining {name} has no effect"
            log.warning(place, message, _IDLE_MACROS[name], category="no-effect")
    settings = declarations.settings
    style = settings.get("parse.error")
    if style and (style.value == "custom") != bool(hooks.reports):
        message = (
            "parse.error custom goes with a function yyreport_syntax_error(context)"
        )
        advice = "write custom here" if hooks.reports else "define that function"
        log.warning(style.span, message, advice, category="no-effect")
    if "lex-param" in settings and not hooks.yylex:
        log.error(
            settings["lex-param"].span,
            "only a yylex that the grammar defines can take parameters",
            "write %parse-param; a .l file has yyextra, from parse(..., extra=x)",
        )


def turns_tracing_on(codes: Sequence[Code]) -> bool:
    """Whether the code may set yydebug, which is then worth a parser that can trace."""
    for code in codes:
        for node in ast.walk(code.tree) if "yydebug" in code.text else ():
            match node:
                case ast.Assign(value=ast.Constant(value=value)) if not value:
                    pass
                case ast.Assign(targets) if any(map(_is_yydebug, targets)):
                    return True
                case ast.AnnAssign(target) | ast.AugAssign(target) if _is_yydebug(
                    target
                ):
                    return True
    return False


def _is_yydebug(node: ast.expr) -> bool:
    return isinstance(node, ast.Name) and node.id == "yydebug"


def needs_of_lr(declarations: Declarations, actions: Sequence[Code]) -> dict[str, Span]:
    """The features that work on the very stack that Bison would have."""
    needs = {}
    if declarations.destructors:
        needs["%destructor"] = declarations.settings["destructor"].span
    if place := place_of("YYBACKUP", [a for a in actions if "YYBACKUP" in a.text]):
        needs["YYBACKUP"] = place
    return needs


def refuse_needs_of_lr(
    needs: dict[str, Span], declarations: Declarations, method: str, log: Log
) -> None:
    for feature, span in needs.items():
        log.error(span, f"{feature} needs an LR parser, and the method is {method}")
    if (lac := declarations.settings.get("parse.lac")) and lac.value == "full":
        log.warning(lac.span, "parse.lac is only for LR parsers", category="no-effect")
