"""Mistakes in embedded Python that would otherwise show only when it runs, or never."""

import ast
import builtins
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from unicodedata import normalize

from lexyacc._code.code import Code
from lexyacc._code.mentions import Mention, mentions, places
from lexyacc._code.names import declared_global, free_names
from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Span
from lexyacc._text.spelling import nearest

# Every generated module has these, the last for annotations.
_ALWAYS = frozenset({*vars(builtins), "__file__", "sys", "TYPE_CHECKING", "Any"})
# Finding the nearest name takes time, and helps only with the first few mistakes.
_MAX_SUGGESTIONS = 20
_OFTEN_MEANT = ("print", "int", "float", "len")


@dataclass
class UndefinedNames:
    """Warns of each name that a spec's author wrote, and that nothing binds."""

    log: Log
    # The note for a mention, given the nearest known name; None if it is no mistake.
    advise: Callable[[Mention, str | None], Iterable[str] | None]
    _count: int = 0

    def check_action(self, code: Code, known: Collection[str]) -> None:
        self._check(code, known, free_names(code) | _only_counted(code))

    def check_module_code(self, code: Code, known: Collection[str]) -> None:
        """Only for the names of lex and yacc: the rest is a matter for a linter."""
        names = {name for name in free_names(code) if name.startswith(("yy", "YY"))}
        self._check(code, known, names)

    def _check(self, code: Code, known: Collection[str], names: Iterable[str]) -> None:
        unknown = {name for name in names if name not in known} - _ALWAYS
        for mention in mentions(code) if unknown and "*" not in known else ():
            name = mention.name
            if name not in unknown or not (span := _as_written(code, mention)):
                continue
            if self.advise(mention, None) is None:
                continue
            unknown.remove(name)
            self._count += 1
            near = [*known, *_OFTEN_MEANT] if self._count <= _MAX_SUGGESTIONS else []
            notes = self.advise(mention, nearest(name, near)) or ()
            message = f"nothing defines the name {name}"
            self.log.warning(span, message, *notes, category="undefined-name")


def _only_counted(code: Code) -> set[str]:
    """`n += 1` makes n local, and gives it no first value."""
    changes = (node for node in ast.walk(code.tree) if isinstance(node, ast.AugAssign))
    targets = {node.target for node in changes if isinstance(node.target, ast.Name)}
    if not targets:
        return set()
    return set(free_names(code, not_binding=targets) - declared_global(code))


def _as_written(code: Code, mention: Mention) -> Span | None:
    """None for a name that the generator put there, as for `$1`."""
    spans = (code.span_of(*place) for place in places(code, mention))
    return next((s for s in spans if normalize("NFKC", s.text) == mention.name), None)


def increments(code: Code) -> Iterator[tuple[Span, str, str]]:
    """C's `++n` and `--n`, each with a message and a note."""
    if "++" not in code.text and "--" not in code.text:
        return
    for node in ast.walk(code.tree):
        match node:
            case ast.UnaryOp(
                _, ast.UnaryOp(_, ast.Name() | ast.Attribute() | ast.Subscript())
            ):
                start, end = code.range_of(node)
                if (signs := code.text[start : start + 2]) in ("++", "--"):
                    span = code.span_of(start, end)
                    variable = span.text[2:].strip()
                    yield (
                        span,
                        f"{signs} changes nothing in Python: it is two signs",
                        f"write {variable} {signs[0]}= 1, as a statement of its own",
                    )
