"""Python source with its tree, edited as text so that comments and layout stay."""

import ast
import io
import tokenize
import warnings
from collections.abc import Callable, Iterable, Iterator
from copy import deepcopy
from functools import cached_property
from itertools import accumulate
from typing import Any

# Gives a node's new text, or None to go on to its children.
Rewrite = Callable[["Text", Any], str | None]
Edit = tuple[int, int, str]


class Text:
    def __init__(self, text: str) -> None:
        self.text = text
        self.lines = text.split("\n")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            self.tree = ast.parse(text)
        self._starts = [0, *accumulate(len(line) + 1 for line in self.lines)]

    @cached_property
    def parents(self) -> dict[ast.AST, ast.AST]:
        nodes = ast.walk(self.tree)
        return {child: node for node in nodes for child in ast.iter_child_nodes(node)}

    def ancestors(self, node: ast.AST) -> Iterator[ast.AST]:
        while node in self.parents:
            node = self.parents[node]
            yield node

    def binder(self, node: ast.AST) -> ast.AST | None:
        """The function, lambda or comprehension whose own variable a name is."""
        if not isinstance(node, ast.Name):
            return None
        path: set[ast.AST] = {node}
        for each in self.ancestors(node):
            if path.isdisjoint(_evaluated_outside(each)) and node.id in _locals(each):
                return each
            path.add(each)
        return None

    @cached_property
    def definitions(self) -> dict[str, list[ast.FunctionDef | ast.ClassDef]]:
        """By name, at any depth."""
        found: dict[str, list[ast.FunctionDef | ast.ClassDef]] = {}
        for node in ast.walk(self.tree):
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                found.setdefault(node.name, []).append(node)
        return found

    @cached_property
    def _tokens(self) -> list[tokenize.TokenInfo]:
        return list(tokenize.generate_tokens(io.StringIO(self.text).readline))

    @cached_property
    def comments(self) -> dict[int, str]:
        """By line."""
        return {
            t.start[0]: t.string for t in self._tokens if t.type == tokenize.COMMENT
        }

    @cached_property
    def _inside_strings(self) -> set[int]:
        spanning = (t for t in self._tokens if t.type != tokenize.NEWLINE)
        return {n for t in spanning for n in range(t.start[0] + 1, t.end[0] + 1)}

    def line_start(self, line: int) -> int:
        return min(self._starts[line - 1], len(self.text))

    def _offset(self, line: int, column: int) -> int:
        before = self.lines[line - 1].encode()[:column].decode()
        return self._starts[line - 1] + len(before)

    def span(self, node: Any) -> tuple[int, int]:
        start = self._offset(node.lineno, node.col_offset)
        if first_line(node) != node.lineno:
            start = self._offset(first_line(node), node.col_offset)
        return start, self._offset(node.end_lineno, node.end_col_offset)

    def of(self, node: Any) -> str:
        return self.text[slice(*self.span(node))]

    def margin(self, node: Any) -> str:
        line = self.lines[first_line(node) - 1]
        return line[: len(line) - len(line.lstrip())]

    def has_own_lines(self, node: Any) -> bool:
        start, end = self.span(node)
        before = self.text[self.line_start(first_line(node)) : start]
        after = self.text[end : self.line_start(node.end_lineno + 1)].strip(" \t\n;")
        return not before.strip() and after[:1] in ("", "#")

    def is_remark(self, line: int) -> bool:
        """Is the line blank, or only a comment?"""
        is_empty = self.lines[line - 1].lstrip()[:1] in ("", "#")
        return is_empty and line not in self._inside_strings

    def top_with_comments(self, node: Any) -> int:
        """The first line of a statement, or of the comments and blank lines above it."""
        line, margin = first_line(node), len(self.margin(node))
        while line > 1 and self.is_remark(line - 1):
            above = self.lines[line - 2]
            if above.strip() and len(above) - len(above.lstrip()) > margin:
                break
            line -= 1
        return line

    def moved(self, first: int, last: int, old: str, new: str) -> str:
        """These lines with another margin. Lines inside a string keep theirs."""
        return "\n".join(
            (
                line
                if number in self._inside_strings or not line.strip()
                else new
                + _spaced(line[len(old) :] if line.startswith(old) else line.lstrip())
            )
            for number, line in enumerate(self.lines[first - 1 : last], first)
        )

    def block(self, statements: list[ast.stmt], margin: str = "") -> str:
        """Statements that stand together, with their comments, at a new margin."""
        if not statements:
            return ""
        first, last = statements[0], statements[-1].end_lineno or 0
        start, old = self.span(first)[0], self.margin(first)
        if self.text[self.line_start(first_line(first)) : start].strip():
            return "\n".join(margin + ast.unparse(each) for each in statements)
        while last < len(self.lines) and self.lines[last].startswith(f"{old}#") and old:
            last += 1
        return self.moved(self.top_with_comments(first), last, old, margin).strip("\n")

    def edited(self, edits: Iterable[Edit]) -> str:
        pieces, at = [], 0
        for start, end, new in sorted(edits):
            pieces += [self.text[at:start], new]
            at = max(at, end)
        return "".join(pieces) + self.text[at:]

    def removal(self, statements: Iterable[ast.stmt], *, comments: bool) -> list[Edit]:
        """A block that would be left empty gets a `pass`."""
        gone, edits = set(statements), []
        for node in gone:
            block = self.block_of(node)
            is_last = node is block[0] and gone.issuperset(block)
            if not self.has_own_lines(node) or (
                is_last and block is not self.tree.body
            ):
                edits.append((*self.span(node), "pass"))
                continue
            top = self.top_with_comments(node) if comments else first_line(node)
            end = self.line_start((node.end_lineno or 0) + 1)
            edits.append((self.line_start(top), end, ""))
        return edits

    def in_order(self, statements: Iterable[ast.stmt]) -> list[ast.stmt]:
        """Those of the statements that are in this text."""
        return sorted(filter(self.parents.__contains__, statements), key=self.span)

    def block_of(self, node: ast.stmt) -> list[ast.stmt]:
        fields = (value for _, value in ast.iter_fields(self.parents[node]))
        return next(each for each in fields if isinstance(each, list) and node in each)

    def rewritten(self, rewrite: Rewrite, node: Any = None) -> str:
        """The text of `node`, or all the text, with nodes replaced from the top down."""
        text = self.edited(self._edits(rewrite, node or self.tree))
        if node is None:
            return text
        start, end = self.span(node)
        return text[start : len(text) - (len(self.text) - end)]

    def _edits(self, rewrite: Rewrite, node: ast.AST) -> Iterator[Edit]:
        if isinstance(node, ast.JoinedStr):
            # Python 3.11 gives the fields of an f-string no reliable places.
            changed = _with_fields_rewritten(deepcopy(node), rewrite)
            if ast.dump(changed) != ast.dump(node):
                yield *self.span(node), ast.unparse(changed)
        elif hasattr(node, "lineno") and (new := rewrite(self, node)) is not None:
            yield *self.span(node), new
        else:
            for child in ast.iter_child_nodes(node):
                yield from self._edits(rewrite, child)


def _spaced(line: str) -> str:
    code = line.lstrip(" \t")
    return line[: len(line) - len(code)].expandtabs(4) + code


def _with_fields_rewritten(node: ast.JoinedStr, rewrite: Rewrite) -> ast.JoinedStr:
    for field in node.values:
        if isinstance(field, ast.FormattedValue):
            new = Text(f"({ast.unparse(field.value)})").rewritten(rewrite)
            field.value = ast.parse(new, mode="eval").body
            if isinstance(field.format_spec, ast.JoinedStr):
                _with_fields_rewritten(field.format_spec, rewrite)
    return node


def first_line(node: Any) -> int:
    line: int = [*getattr(node, "decorator_list", ()), node][0].lineno
    return line


def indented(text: str, margin: str = "    ") -> str:
    parsed = Text(text)
    return parsed.moved(1, len(parsed.lines), "", margin)


def dotted(node: ast.AST | None) -> str:
    """`a.b.c` for that expression, and "" for any other kind."""
    if isinstance(node, ast.Attribute) and (base := dotted(node.value)):
        return f"{base}.{node.attr}"
    return node.id if isinstance(node, ast.Name) else ""


def mentioned(node: ast.AST) -> set[str]:
    return {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}


def bound(node: ast.AST) -> set[str]:
    """The names that a statement binds in its own scope."""
    match node:
        case ast.FunctionDef(name) | ast.AsyncFunctionDef(name) | ast.ClassDef(name):
            return {name}
        case ast.alias(name, other):
            return {other or name.partition(".")[0]}
        case ast.Name(name, ast.Store() | ast.Del()):
            return {name}
        case ast.Lambda() | ast.comprehension():
            return set()
    own = {node.name} if isinstance(node, ast.ExceptHandler) and node.name else set()
    return own.union(*map(bound, ast.iter_child_nodes(node)))


def _evaluated_outside(node: ast.AST) -> list[ast.AST | None]:
    if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda):
        decorators = getattr(node, "decorator_list", ())
        return [*node.args.defaults, *node.args.kw_defaults, *decorators]
    return [first.iter for first in getattr(node, "generators", ())[:1]]


def _locals(node: ast.AST) -> set[str]:
    if not isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda):
        return set().union(*(bound(g.target) for g in getattr(node, "generators", ())))
    names = {each.arg for each in ast.walk(node.args) if isinstance(each, ast.arg)}
    names.update(*map(bound, node.body if isinstance(node.body, list) else ()))
    outer = (n for n in ast.walk(node) if isinstance(n, ast.Global | ast.Nonlocal))
    return names.difference(*(each.names for each in outer))


def changed(node: ast.AST) -> set[str]:
    """What a statement binds, or may change in place."""
    found = bound(node)
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return found
    for each in ast.walk(node):
        match each:
            case ast.Expr(ast.Call(ast.Attribute(ast.Name(name)))):
                found.add(name)
            case ast.Subscript(ast.Name(name), _, ast.Store() | ast.Del()):
                found.add(name)
            case ast.Attribute(ast.Name(name), _, ast.Store() | ast.Del()):
                found.add(name)
    return found


def string(value: str) -> str:
    """As Black would write it."""
    shown = repr(value)
    return shown if '"' in value or "'" in value else f'"{shown[1:-1]}"'
