"""Takes Python out of a spec, and reports its syntax errors where they stand."""

import ast
import re
import warnings
from collections.abc import Iterator

from lexyacc._code.code import Code, Edit
from lexyacc._code.dedent import dedent_edits
from lexyacc._code.regions import blank_out
from lexyacc._text.diagnostics import Log, fail
from lexyacc._text.source import Span
from lexyacc._text.spelling import describe_character, pasted_hint

# Python, Black and our own passes all recurse on a syntax tree.
MAX_CODE_DEPTH = 200
# A syntax tree takes some hundred times the room of its text.
MAX_CODE_LENGTH = 500_000

_NOTHING = re.compile(r"(?>[\s;]|/\*.*?\*/)*+", re.DOTALL)
_SLIPS = {
    r"/\*|^\s*//": "a comment in Python starts with #",
    r"\w\+\+|\w--\s*(?:;|$)": "Python has no ++ or --: write += 1 or -= 1",
    r"&&|\|\|": "Python writes && as `and`, and || as `or`",
    r"\$[$\d]": "$$ and $1 are for a grammar's actions; a scanner's action sets yylval",
    r"[;:]\s*(?:if|for|while|try|with)\b": "a statement with a colon needs a line of its own",
}


def lift(span: Span) -> Code:
    """The span's code, dedented; what precedes it on its line counts as blanks."""
    text = span.text.rstrip(" \t\f\n")
    if _NOTHING.fullmatch(text):
        return Code.made_up("", span)
    if len(text) > MAX_CODE_LENGTH:
        fail(
            span.source.span(span.start),
            f"this block of code has more than {MAX_CODE_LENGTH:,} characters",
            "move it to a module of its own, and import that",
        )
    code = Code(span, text, range(span.start, span.start + len(text) + 1))
    if "\n" not in text:
        return code.edit([Edit(0, len(text) - len(text.lstrip(" \t\f")), "")])
    lead = span.source.line_text(span.line)[: span.column - 1]
    code = code.edit(dedent_edits(text, lead))
    return code.edit([Edit(0, len(code.text) - len(code.text.lstrip("\n")), "")])


def check_syntax(code: Code, log: Log, *, in_function: bool) -> bool:
    """`in_function` is for actions, where `return` and `yield` have a meaning."""
    if (at := code.text.find("\0")) >= 0:  # a ValueError before Python 3.11.4
        log.error(code.span_of(at, at + 1), "Python cannot hold a NUL character")
        return False
    try:
        if _is_too_deep(code.tree):
            raise RecursionError
        _compile(code.tree, in_function)
    except SyntaxError as error:
        _report(code, error, log)
    except (RecursionError, MemoryError):
        log.error(code.span_of(0, 1), "this code is nested too deeply: split it up")
    else:
        return True
    return False


def _is_too_deep(tree: ast.AST) -> bool:
    level = [tree]
    for _ in range(MAX_CODE_DEPTH):
        level = [child for node in level for child in ast.iter_child_nodes(node)]
        if not level:
            return False
    return True


def _compile(tree: ast.Module, in_function: bool) -> None:
    """Some errors, such as `break` outside a loop, only show when compiling."""
    if in_function and tree.body:
        body = tree.body
        tree = ast.parse("def action(): pass")
        function = tree.body[0]
        assert isinstance(function, ast.FunctionDef)
        function.body = body
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        compile(tree, "<spec>", "exec", dont_inherit=True)


def _report(code: Code, error: SyntaxError, log: Log) -> None:
    line = error.lineno or 1
    start = code.offset(line, max(0, (error.offset or 1) - 1))
    end = code.offset(line, max(0, (error.end_offset or 0) - 1))
    if isinstance(error, IndentationError):
        start = end = len(code.text) - len(
            code.text[code.offset(line, 0) :].lstrip(" ")
        )
    elif error.msg.startswith("f-string") and error.text not in code.text.split("\n"):
        # Before 3.12 the column counts from the start of the field.
        quote = re.compile(r"""\b[rR]?[fF][rR]?['"]""").search(
            code.text, code.offset(line, 0)
        )
        start = end = quote.start() if quote else start

    def spec_line(found: re.Match[str]) -> str:
        offset = code.offset(int(found[1]), 0)
        return f"line {code.span_of(offset, offset).line}"

    message = re.sub(r"\bline (\d+)", spec_line, error.msg)
    character = code.text[start : start + 1]
    if character and pasted_hint(character):
        message = f"invalid character {describe_character(character)}"
    log.error(
        code.span_of(start, end),
        f"Python syntax error: {message}",
        *_hints(code, error, character),
    )


def _hints(code: Code, error: SyntaxError, character: str) -> Iterator[str]:
    if character and (hint := pasted_hint(character)):
        yield hint
    elif isinstance(error, IndentationError):
        yield "lines must line up as in Python; an action's '{' counts as a space"
    else:
        start = code.offset(error.lineno or 1, 0)
        line = blank_out(code.text)[start:].partition("\n")[0]
        yield from (hint for slip, hint in _SLIPS.items() if re.search(slip, line))
