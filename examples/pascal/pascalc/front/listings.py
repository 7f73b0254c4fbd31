"""The results of the front end as text: tokens, the syntax tree and symbols."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from pascalc.front import syntax
from pascalc.front.operators import describe
from pascalc.model.datatypes import Record
from pascalc.model.source import Source, printable
from pascalc.model.symbols import Constant, Routine, Symbol, TypeName, Variable

_TABLES = ("keywords", "delimiters", "numbers", "names", "strings")
_TABLE_OF = {"NUMBER": 3, "NAME": 4, "STRING": 5}
MAX_INDENT = 40  # levels; below them the tree shows the depth as a number


def token_tables(tokens: list[Any]) -> Iterator[str]:
    """The tables, then each line of the program as (table, index) pairs."""
    tables: list[dict[str, tuple[int, str]]] = [{} for _ in _TABLES]
    lines = []
    for line, row in groupby(tokens, key=lambda token: token.line):
        pairs = []
        for token in row:
            number = _TABLE_OF.get(token.type, 1 if token.type.isalpha() else 2)
            table, text = tables[number - 1], token.text.strip()
            key = text if token.type == "STRING" else text.lower()
            index, _ = table.setdefault(key, (len(table) + 1, text))
            pairs.append(f"({number}, {index})")
        lines.append(f"  line {line}: {' '.join(pairs)}")
    for number, (title, table) in enumerate(zip(_TABLES, tables, strict=True), 1):
        if table or title != "strings":
            yield f"table {number}: {title}"
            yield from (
                f"  {index:2} {printable(text)}" for index, text in table.values()
            )
    yield "program"
    yield from lines


def tree(root: syntax.Program, source: Source) -> Iterator[str]:
    for depth, role, node in syntax.walk(root):
        words = [f"{role}:" if role else "", type(node).__name__]
        if isinstance(node, syntax.Literal):
            words.append(printable(source.text[node.at.start : node.at.end]))
        words += [part for _, part in node.parts() if isinstance(part, str)]
        words += [flag for flag, part in node.parts() if part is True]
        indent = "  " * min(depth, MAX_INDENT) + f"[{depth}] " * (depth > MAX_INDENT)
        yield indent + " ".join(filter(None, words))


def symbols(routines: Iterable[Routine]) -> Iterator[str]:
    own = [routine for routine in routines if not routine.is_standard]
    for routine in sorted(own, key=lambda routine: routine.level):
        yield f"{routine.path} (level {routine.level})"
        rows = [(name, *_describe(symbol)) for name, symbol in routine.names.values()]
        widths = [max((len(row[n]) for row in rows), default=0) for n in (0, 1)]
        for name, kind, type in rows:
            yield f"  {name:{widths[0]}}  {kind:{widths[1]}}  {type}".rstrip()


def _describe(symbol: Symbol) -> tuple[str, str]:
    match symbol:
        case Constant():
            return "constant", f"{describe(symbol.type)} = {symbol}"
        case TypeName(Record(fields=fields)):
            listed = "".join(f"{name}: {type}; " for name, type in fields)
            return "type", f"record {listed}end"
        case TypeName(type):
            return "type", str(type)
        case Variable():
            return _mode(symbol) + symbol.role.value, str(symbol.type)
    assert isinstance(symbol, Routine)
    parameters = "; ".join(f"{_mode(p)}{p}: {p.type}" for p in symbol.parameters)
    if symbol.result:
        return "function", f"({parameters}): {symbol.result.type}"
    return "procedure", f"({parameters})"


def _mode(variable: Variable) -> str:
    return "const " if variable.read_only else "var " if variable.by_reference else ""
