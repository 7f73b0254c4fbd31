"""Takes the rules of a grammar out of what a book prints around them.

That is G = (T, N, P, S), braces around the rules, and the numbers and commas of a list.
All of it is overwritten with blanks, so that each character keeps its place.
"""

import re
from dataclasses import dataclass, field

from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Source, Span

_ARROW = re.compile(r"::=|(?<![-<=])[-–—−]{1,2}>|[→⟶➔➝]")
_QUOTED = r""""[^"\n]{0,99}"|(?<![\w'])'[^'\n]{1,99}'|«[^»\n]{1,99}»"""
_NOT_RULES = re.compile(rf"({_QUOTED})|(?<!\S)#.*|^[ \t]*(?:%[a-z]{{3}}|//\s).*", re.M)
_NAME = r"\w{1,30}['′]*"
_LEFT = rf"(?:<[^<>\n]{{1,99}}>|{_NAME})[ \t]*"
_NUMBER = r"\(?\d{1,4}[.)][ \t]*"
_RULES = re.compile(rf"(\{{)?\s*(?:{_NUMBER})?{_LEFT}(?:{_ARROW.pattern})")
_NUMBERED = re.compile(rf"([;,]|[ \t])[ \t]{{0,99}}{_NUMBER}(?={_LEFT}$)")
_TUPLE = re.compile(rf"{_NAME}(?:\[{_NAME}\])?\s*=\s*[(<⟨〈]")
_ITEM = re.compile(rf"\s*(?:(\{{)|({_NAME}))")
_SET_END = re.compile(r"\}(?=\s*[,)>⟩〉])")
_AFTER_ITEM = re.compile(r"\s*(?:,|([)>⟩〉]))")
_NAMED_SET = re.compile(rf"{_NAME}\s*=\s*(\{{.*?\}})(?=[ \t]*(?:[,;.]\s|$))", re.M)
_HEADING = re.compile(
    rf"(?:where|with|and|где|и)\b|[,;.]|[GPRР]\w?(?:[\[(](?P<start>{_NAME})[\])])?\s*[:=](?![:=])"
)
_ELEMENT = re.compile(rf"{_QUOTED}|<[^<>,]+>|[^\s,]+|(?<=, ),|(?<=[{{,]),(?=\s*[,}}])")


@dataclass
class Pasted:
    text: str
    start: Span | None = None
    sets: list[list[Span]] = field(default_factory=list)  # of terminals or nonterminals


def tidy_pasted(source: Source, log: Log) -> Pasted:
    return _Tidier(source, log).tidied()


class _Tidier:
    def __init__(self, source: Source, log: Log) -> None:
        self.source, self.log = source, log
        self.found = Pasted(source.text)
        self.kept = list(source.text)
        self.bare = _NOT_RULES.sub(
            lambda part: ("q" if part[1] else " ") * len(part[0]), source.text
        )
        self.is_list = False  # so punctuation after a rule is no terminal

    def tidied(self) -> Pasted:
        if _ARROW.search(self.bare) and (rules := self._frame()):
            start, end = rules
            self._blank(0, start)
            self._blank(end, len(self.bare))
            self._numbers(start, end)
            self._endings(start, end)
            self.found.text = "".join(self.kept)
            return self.found
        return Pasted(self.source.text)

    def _blank(self, start: int, end: int) -> None:
        """Directives and comments stay."""
        for at in range(start, end):
            if not self.bare[at].isspace():
                self.kept[at] = " "

    def _frame(self) -> tuple[int, int] | None:
        """Where the rules are; None if what comes before them is not understood."""
        bare, at = self.bare, 0
        while True:
            while bare[at].isspace() and at + 1 < len(bare):
                at += 1
            if found := _RULES.match(bare, at):
                return self._in_braces(at) if found[1] else (at, len(bare))
            if found := _TUPLE.match(bare, at):
                after, rules = self._tuple(found.end())
                if rules or not after:
                    return rules
                at = after
            elif (found := _NAMED_SET.match(bare, at)) and not _ARROW.search(found[1]):
                self._add_set(*found.span(1))
                at = found.end()
            elif found := _HEADING.match(bare, at):
                if found["start"]:
                    self.found.start = self.source.span(*found.span("start"))
                at = found.end()
            else:
                return None

    def _in_braces(self, opening: int) -> tuple[int, int]:
        self.is_list = True
        closing = len(self.bare.rstrip().rstrip(".,;").rstrip()) - 1
        if self.bare[closing] == "}":
            return opening + 1, closing
        self.log.error(self.source.span(opening), "this { has no } after the last rule")
        return opening + 1, len(self.bare)

    def _tuple(self, at: int) -> tuple[int, tuple[int, int] | None]:
        """Where it ends, or 0; and where the rules are, if it holds them."""
        bare, rules = self.bare, None
        while item := _ITEM.match(bare, at):
            at = item.end()
            if item[2]:
                self.found.start = self.source.span(*item.span(2))
            elif _RULES.match(bare, at - 1):
                self.is_list = True
                rules = at, max(at, bare.rfind("}"))
                at = rules[1] + 1
            elif closing := _SET_END.search(bare, at):
                self._add_set(at - 1, at := closing.end())
            if not (after := _AFTER_ITEM.match(bare, at)):
                break
            at = after.end()
            if after[1]:
                is_all = not bare[at:].strip().strip(".,;")
                return (at, rules) if is_all or not rules else (0, None)
        return 0, None

    def _add_set(self, start: int, end: int) -> None:
        elements = _ELEMENT.finditer(self.source.text, start + 1, end - 1)
        self.found.sets.append([self.source.span(*each.span()) for each in elements])

    def _numbers(self, start: int, end: int) -> None:
        """`1) S → AB; 2) A → a` becomes two lines."""
        arrows = [*_ARROW.finditer(self.bare, start, end)]
        counts = re.compile(rf"\s*{_NUMBER}").match(self.bare, start)
        for before, arrow in zip(arrows, arrows[1:], strict=False):
            near = max(before.end(), arrow.start() - 250)
            found = _NUMBERED.search(self.bare, near, arrow.start())
            if not found or not (counts or found[1] in ";,"):
                continue
            line = self.bare.rfind("\n", before.end(), found.end()) + 1
            if not line or self.bare[line : found.start() + 1].strip():
                self.is_list = True
                self._blank(*found.span())
                self.kept[found.start()] = "\n"

    def _endings(self, start: int, end: int) -> None:
        """The comma after each rule, and the dot after the last."""
        ends: list[int] = []
        for line in re.compile(r"\S(?:.*\S)?").finditer(self.bare, start, end):
            ends = ends if _ARROW.search(line[0]) else ends[:-1]
            ends.append(line.end() - 1)
        *inner, last = [self.bare[at] if self._may_end(at) else "" for at in ends]
        commas = {*inner} == {","} and (
            last or len(inner) > 1 or self.bare.count(",", start, end) == 1
        )
        if not (self.is_list or commas or ({*inner} == {";"} and last == ".")):
            return
        marks = [at for at in ends if self._may_end(at)]
        for at in marks:
            self.kept[at] = " "
        if marks and not self.is_list:
            self.log.note(
                self.source.span(marks[0]),
                "the mark after each rule is read as punctuation; quotes would make it "
                "a terminal",
            )

    def _may_end(self, at: int) -> bool:
        """It follows a symbol with no blank between, as in prose."""
        before = self.bare[max(0, at - 4) : at]
        is_alone = before.endswith(("|", *" \t\n")) or any(
            arrow.end() == len(before) for arrow in _ARROW.finditer(before)
        )
        return self.bare[at] in ",;." and not is_alone and not before.endswith(".")
