"""The translation of one function, action or declaration, while it is under way."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

from lexyacc._base.record import record
from lexyacc._module.literals import comment
from pyacc._convert.c.model.effects import Effects
from pyacc._convert.c.model.facts import Facts, Key
from pyacc._convert.c.model.program import Function, Meaning, Problem, Program, Unit
from pyacc._convert.c.model.types import Refusal, Type
from pyacc._convert.c.model.values import Value
from pyacc._convert.c.reading.literals import DOLLAR
from pyacc._convert.c.reading.syntax import Node, Piece
from pyacc._convert.c.reading.words import Comment

MARK = "TODO(convert)"
_WIDTH = 72


@record
class Symbol:
    name: str
    tag: str | None = None
    label: str | None = None  # by which $name knows it


@record
class Rule:
    """What an action of the grammar sees."""

    own: Symbol
    symbols: tuple[Symbol, ...]
    host: str = ""  # for a mid-rule action, the left side of its rule
    # It runs right after its last symbol, a token, with no other token read ahead.
    is_prompt: bool = False

    @property
    def is_mid_rule(self) -> bool:
        return bool(self.host)


@record
class Match:
    """What is known of the text in an action of the scanner."""

    first: str  # what it may begin with; "\x80" stands for every byte above 127
    is_end: bool
    has_nul: bool

    @property
    def is_plain(self) -> bool:
        return self.first.isascii() and "\0" not in self.first


@dataclass
class Loop:
    """What `break` and `continue` mean here."""

    before_continue: Callable[[], None] = lambda: None
    kind: Literal["loop", "switch", "looping switch"] = "loop"
    counter: Key = None


@dataclass
class Body:
    program: Program
    unit: Unit
    piece: Piece
    translate: Callable[["Body", Node, bool], Value]
    owner: Function | Rule | Match | None = None
    lines: list[str] = field(default_factory=list)
    scopes: list[dict[str, Meaning]] = field(default_factory=lambda: [{}])
    names: set[str] = field(default_factory=set)  # of the locals, in Python
    last_names: dict[str, str] = field(default_factory=dict)  # by their names in C
    local_keys: set[Key] = field(default_factory=set)
    assigned_globals: set[str] = field(default_factory=set)
    known: dict[Key, Type] = field(default_factory=dict)  # what is surely set by now
    effects: Effects = field(init=False)
    loops: list[Loop] = field(default_factory=list)
    # If a list, it takes the steps of `i++`, which then follow the statement.
    later: list[Callable[[], object]] | None = None
    opening: list[str] = field(default_factory=list)  # lines that go before the rest
    own_text: str = ""  # the name of this action's copy of yytext
    repeated: int = 0  # how much code its switches have had to repeat
    has_lent: bool = False  # yylval may be yytext itself
    has_unput: bool = False
    has_input: bool = False
    _commented: int = 0

    def __post_init__(self) -> None:
        self.effects = Effects(self.facts)

    @property
    def facts(self) -> Facts:
        return self.program.facts

    def value(self, node: Node) -> Value:
        return self.translate(self, node, True)

    def discard(self, node: Node) -> None:
        """Evaluate an expression for its effects."""
        self.translate(self, node, False)

    def key(self, node: Node) -> Key:
        """The same in every pass, and wherever a header is included."""
        span = self.piece.word(node).span
        return span.source.name, span.start, getattr(node, "declname", None)

    def meaning(self, name: str) -> Meaning | Literal[False]:
        for scope in (*reversed(self.scopes), self.unit.statics, self.program.globals):
            if name in scope:
                return scope[name]
        return False

    def local_name(self, wanted: str) -> str:
        name = self.program.fresh_name(wanted, self.names)
        self.names.add(name)
        self.program.local_names.add(name)
        return name

    def temporary(self, wanted: str, text: str) -> str:
        name = self.local_name(wanted + "_" * (wanted in self.program.lab.words))
        self.emit(f"{name} = {text}")
        return name

    def emit(self, *lines: str) -> None:
        self.lines += lines

    def emit_block(self, head: str, lines: list[str]) -> None:
        self.emit(head, *("    " + line for line in with_pass(lines)))

    @contextmanager
    def apart(self) -> Iterator[list[str]]:
        """Collect the lines of code that may not run."""
        outer = self.lines, self.known
        self.lines, self.known = [], dict(self.known)
        try:
            yield self.lines
        finally:
            self.lines, self.known = outer

    @contextmanager
    def watching(self) -> Iterator[Effects]:
        outer, self.effects = self.effects, Effects(self.facts)
        try:
            yield self.effects
        finally:
            outer.include(self.effects)
            self.effects = outer

    def keep_comments(self, upto: int) -> None:
        """Those before the word of that index."""
        for word in self.piece.words[self._commented : upto + 1]:
            for each in word.comments:
                self.comment(each)
        self._commented = max(self._commented, upto + 1)

    def skip_comments(self, upto: int) -> None:
        self._commented = max(self._commented, upto + 1)

    def comment(self, given: Comment) -> None:
        text = given.text[2:].removesuffix("*/" if given.text[1] == "*" else "")
        lines = [line.strip().strip("*").strip() for line in text.split("\n")]
        made = [as_comment(line) for line in lines if line]
        last = self.lines[-1] if self.lines and self.lines[-1] else "#"
        if given.follows_code and len(made) == 1 and "#" not in last:
            if len(last + made[0]) < _WIDTH:
                self.lines[-1] += "  " + made[0]
            else:
                self.lines.insert(-1, last[: -len(last.lstrip())] + made[0])
        else:
            self.emit(*made)

    def warn(self, node: Node, reason: str) -> None:
        span = self.piece.word(node).span
        self.program.problems.append(Problem(span, reason, is_error=False))

    def leave(self, refusal: Refusal, start: int = 0, end: int | None = None) -> None:
        """Keep these words as a marked comment."""
        span = self.piece.span(start, end)
        place = self.piece.word(refusal.node).span if refusal.node else span
        if self.piece.fault:
            place = self.piece.fault[0]
        if refusal.reason:
            self.program.problems.append(Problem(place, refusal.reason, refusal.advice))
        self._commented = max(self._commented, end or len(self.piece.words))
        reason = refusal.reason or "this needs something else that was not converted"
        self.emit(*marked(reason, span.text, span.column))


def marked(reason: str, code: str, column: int = 1) -> list[str]:
    lines = (" " * (column - 1) + code).expandtabs().split("\n")
    margin = min(
        len(line) - len(line.lstrip()) for line in lines if line.strip() or not code
    )
    return [
        as_comment(f"{MARK}: {reason}"),
        *(as_comment(line[margin:]) for line in lines),
    ]


def as_comment(text: str) -> str:
    safe = comment(text.expandtabs()).replace("%}", "% }").replace(DOLLAR, "?")
    # Python's tools would take these for orders.
    is_order = safe.lstrip().startswith(("fmt:", "type:", "noqa", "yapf:", "include"))
    return f"# {'(C) ' * is_order}{safe}".replace("#include", "(#)include").rstrip()


def with_pass(lines: list[str]) -> list[str]:
    return lines if has_code(lines) else [*lines, "pass"]


def has_code(lines: list[str]) -> bool:
    return any(line.strip()[:1] not in "#" for line in lines)
