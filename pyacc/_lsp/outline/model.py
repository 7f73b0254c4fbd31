"""A file's names and their places. A place is a pair of offsets into its text."""

from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from lexyacc._text.source import Source

Notation = Literal["yacc", "book", "lex"]

Kind = Literal[
    "symbol",  # a token or a nonterminal
    "literal",  # a token in quotes
    "parameter",
    "label",  # the left of expr[left]
    "attribute",
    "node",  # the Add of -> Add
    "definition",
    "condition",
    # What these two stand for, if anything, depends on the other files.
    "python",  # a name in code
    "string",  # one that may be a token's type
]

# How a mention brings its name into being; a rule beats a declaration, and so on.
Role = Literal[
    "rule", "declaration", "precedence", "terminal", "return", "begin", "use"
]

Paint = Literal["keyword", "string", "number", "regexp", "comment", "variable"]


class Mention(NamedTuple):
    start: int
    end: int
    kind: Kind
    name: str
    role: Role = "use"
    scope: int = -1  # of a label or a parameter: where its alternative or rule begins


class Stretch(NamedTuple):
    start: int
    end: int


class Link(NamedTuple):
    start: int
    end: int
    directive: str
    written: str  # with its quotes or <>


@dataclass
class Block:
    """Python. `names` are what `$` may be followed by; `patterns`, a scanner's."""

    start: int
    end: int
    names: list[str] = field(default_factory=list)
    patterns: list[Stretch] = field(default_factory=list)


@dataclass
class Outline:
    source: Source
    notation: Notation
    mentions: list[Mention] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    paint: list[tuple[int, int, Paint]] = field(default_factory=list)
    # Directives with their arguments, and rules, in the order of the text.
    declarations: list[Stretch] = field(default_factory=list)
    rules: list[Stretch] = field(default_factory=list)
    aliases: dict[str, str] = field(default_factory=dict)  # to the token's name
    numbered: dict[Stretch, Mention] = field(default_factory=dict)  # what $1 stands for
    node_fields: list[Stretch] = field(default_factory=list)  # what precedes each ->
    bound: set[str] = field(default_factory=set)  # by the code
    rules_start: int | None = None  # of the line with the first %%, or the first rule
    is_whole: bool = True  # or else some text could not be made out

    @cached_property
    def _starts(self) -> list[int]:
        return [mention.start for mention in self.mentions]

    def mention_at(self, offset: int) -> Mention | None:
        """A cursor just after a name is on it too."""
        index = bisect_right(self._starts, offset) - 1
        if index >= 0 and offset <= self.mentions[index].end:
            return self.mentions[index]
        return next((m for s, m in self.numbered.items() if covers(s, offset)), None)

    def block_at(self, offset: int) -> Block | None:
        index = bisect_right(self.blocks, offset, key=lambda block: block.start) - 1
        if index < 0 or offset > (block := self.blocks[index]).end:
            return None
        # A pattern that is being typed has no action yet.
        return None if block.patterns and offset <= block.patterns[-1].end else block

    def part_at(self, offset: int) -> Stretch | None:
        """The rule or the declaration."""
        for parts in self.rules, self.declarations:
            index = bisect_right(parts, offset, key=lambda part: part.start) - 1
            if index >= 0 and offset < parts[index].end:
                return parts[index]
        return None

    def text_of(self, place: "Stretch | Mention") -> str:
        return self.source.text[place.start : place.end]


def covers(place: Stretch | Link, offset: int) -> bool:
    return place.start <= offset <= place.end
