"""Reads `-> Name`, and lowers it to the action `$$ = Name($a, $b, location=@$)`."""

from collections.abc import Iterable, Mapping
from keyword import iskeyword
from unicodedata import normalize

from lexyacc._code.code import Code
from lexyacc._text.diagnostics import Log, Note
from lexyacc._text.source import Span
from pyacc._grammar.nodes import Arrow, Nodes
from pyacc._grammar.semantics import RESULT, RESULT_LOCATION, Extent, Step, Value
from pyacc._spec.syntax import Definition, File

MAX_CLASSES = 2_000

_OF_EVERY_NODE = ("location", "unparse", "walk")
_OF_THE_RUN_TIME = ("__", "_yy", "_YY")


def read_arrow(
    name: Span, labels: Mapping[int, Span], lhs: Span | None, log: Log
) -> Arrow | None:
    """`labels` has the text between each pair of brackets, by position from 0."""
    sound = _is_fit(name, "a class", (*_OF_THE_RUN_TIME, "yy", "YY"), log)
    fields: dict[str, Span] = {}
    for label in labels.values():
        field = _as_python_reads(label)
        if field in _OF_EVERY_NODE:
            log.error(label, f"every node has a {field}, so a field needs another name")
        elif field in fields:
            earlier = Note("the first is here", fields[field])
            log.error(label, f"two fields of {name.text} are named {field}", earlier)
        elif _is_fit(label, "a field", _OF_THE_RUN_TIME, log):
            fields[field] = label
    if not sound or len(fields) < len(labels):
        return None
    return Arrow(_as_python_reads(name), tuple(fields), lhs, name)


def _as_python_reads(name: Span) -> str:
    return normalize("NFKC", name.text)


def _is_fit(name: Span, what: str, prefixes: tuple[str, ...], log: Log) -> bool:
    word = _as_python_reads(name)
    if iskeyword(word):
        message = f"{word} is a Python keyword, so it cannot name {what}"
        log.error(name, message, f"call it {word}_")
    elif not word.isidentifier():
        log.error(name, f"{word} is no Python name, so it cannot name {what}")
    elif word.startswith(prefixes):
        log.error(name, f"{word} cannot name {what}: such names are the parser's own")
    else:
        return True
    return False


def step_of(arrow: Arrow, positions: Iterable[int], length: int) -> Step:
    """`positions` are those of the fields, from 0."""
    values = {f"yy{position + 1}": Value(position + 1) for position in positions}
    arguments = *values, f"location={RESULT_LOCATION}"
    text = f"{RESULT} = {arrow.name}({', '.join(arguments)})"
    return Step(
        Code.made_up(text, arrow.span),
        ((RESULT, None), *values.items(), (RESULT_LOCATION, Extent(1, length))),
    )


def nodes_of(file: File, log: Log) -> Nodes:
    """A class outlives the rule that %override replaced, as code may still name it."""
    arrows = _arrows(file.definitions)
    first: dict[str, Arrow] = {}
    for arrow in arrows:
        if len(first) == MAX_CLASSES and arrow.name not in first:
            log.error(arrow.span, f"a grammar can have {MAX_CLASSES:,} classes at most")
            break
        _check_fields(arrow, first.setdefault(arrow.name, arrow), log)
    replaced = {a.name: a for a in _arrows(file.replaced) if a.name not in first}
    return Nodes((*arrows, *replaced.values()), file.tags)


def _arrows(definitions: Iterable[Definition]) -> list[Arrow]:
    return [arrow for definition in definitions for arrow in definition.arrows]


def _check_fields(arrow: Arrow, first: Arrow, log: Log) -> None:
    if arrow.fields != first.fields:
        log.error(
            arrow.span,
            f"{arrow.name} has other fields here: ({', '.join(arrow.fields)})",
            Note(f"here it has ({', '.join(first.fields)})", first.span),
            "use two classes, or one alternative with an optional part, as in x?[name]",
        )
