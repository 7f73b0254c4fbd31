"""Takes the rules of a grammar out of what a book prints around them.

That is G = (T, N, P, S), braces around the rules, and the numbers and commas of a list.
All of it is overwritten with blanks, so that each character keeps its place.
"""

import re
from dataclasses import dataclass, field

from lexyacc._text.diagnostics import Log
from lexyacc._text.signs import QUOTED, one_spelling, plain_signs
from lexyacc._text.source import Source, Span

# What a list puts before an entry: •, 1), (2), [3], b), r4:, 5.1 or ⑥.
LABEL = (
    r"(?:[•◦▪·①-⑳]|[-*](?=\s)|\(?(?:\d{1,4}|[a-zа-я]|[ivx]{2,4})\)|\[\d{1,4}\]"
    r"|(?:\d{1,3}\.){1,3}\d{1,3}\.?(?=\s)|[prPRп]?\d{1,4}[.:])[ \t]*"
)

_ARROW = re.compile(r"::=|(?<![-<=])-{1,2}>|→")
_NOT_RULES = re.compile(rf"({QUOTED})|(?<!\S)#.*|^[ \t]*(?:%[a-z]{{3}}|//\s).*", re.M)
_NAME = r"\w{1,30}'*"
_LEFT = rf"(?:[<⟨][^<>⟨⟩\n]{{1,99}}[>⟩]|{_NAME})[ \t]*"
_NUMBER = r"\(?\d{1,4}[.)][ \t]*"
# ® and à are what is left of an arrow when Word's font is lost.
_ODD_ARROW = re.compile(
    rf"^[ \t]*(?:{LABEL})?{_LEFT}(: ?: ?=|∷=|:=|-&gt;|-{{3,}}>|- >|-›|─+>|↦|(?<= )à(?= ))|(®)",
    re.M,
)
_PADDED = re.compile(r"< {1,3}(\w(?:[\w -]{0,99}\w)?) {1,3}>")
_RULES = re.compile(rf"(\{{)?\s*(?:{LABEL})?{_LEFT}(?:{_ARROW.pattern})")
_LABELLED = re.compile(rf"[ \t]*({LABEL})(?=\||{_LEFT}(?:{_ARROW.pattern}))")
_NEXT_RULE = re.compile(rf"([;,. \t])[ \t]{{0,99}}({_NUMBER})?(?={_LEFT}$)")
_NUMBER_AFTER = re.compile(
    r"(?<=[^\s|>=→])[ \t]{1,99}\((\d{1,3}\.)?(\d{1,3})\)(?=[ \t]*(?:[|,;.]|$))", re.M
)
_TUPLE = re.compile(rf"{_NAME}(?:\[{_NAME}\])?(?:\s*=\s*[(<⟨〈]| ?\((?=\s*\{{))")
_ITEM = re.compile(rf"\s*(?:(\{{)|({_NAME}))")
_SET_END = re.compile(r"\}(?=\s*[,;)>⟩〉])")
_AFTER_ITEM = re.compile(r"\s*(?:[,;]|([)>⟩〉]))")
_NAMED_SET = re.compile(rf"{_NAME}\s*=\s*(\{{.*?\}})(?=[ \t]*(?:[,;.]\s|$))", re.M)
_START = (
    r"(?:S ?=|(?i:start(?: symbol)?|(?:начальный|стартовый) символ|аксиома) ?[:=-])"
)
_HEADING = re.compile(
    rf"(?:where|with|and|где|и)\b|[,;.:]|{_START} ?(?P<named>{_NAME})(?=[,;.]|[ \t]*\n)"
    rf"|[GPRР]\w?(?:[\[(](?P<start>{_NAME})[\])])?\s*[:=](?![:=])"
)
_PROSE = re.compile(
    r"(?=.{0,40}?[a-zа-я]{2})(?:[\w.,-]{1,40}+[ \t]*+){1,40}?"
    rf"(?:(?P<colon>:(?![:=])|(?<=\d\.) )|(?P<line>\n)|(?<= )(?={_TUPLE.pattern}))"
)
_ELEMENT = re.compile(rf"{QUOTED}|<[^<>,]+>|[^\s,]+|(?<=, ),|(?<=[{{,]),(?=\s*[,}}])")
_CAPITAL_RULE = re.compile(rf"\b(\w++'*)[ \t]*(?:{_ARROW.pattern})")
_SLASH = re.compile(r"[^\s/*→>=][ \t]{0,9}/(?![/*]|[ \t]*$)", re.M)
_SPACED = re.compile(r"[^\s|>=→,;.)][ \t]+[^\s|:→-]")


@dataclass
class Pasted:
    text: str
    plain: str  # with plain signs, but nothing blanked
    starts: list[Span] = field(default_factory=list)  # the likeliest first
    sets: list[list[Span]] = field(default_factory=list)  # of terminals or nonterminals

    def text_at(self, place: Span) -> str:
        return self.plain[place.start : place.end]


def tidy_pasted(source: Source, log: Log, category: str) -> Pasted:
    """`category` is that of the warnings."""
    text = _usual_arrows(_unpadded(plain_signs(source.text)))
    return _Tidier(source, one_spelling(source, text, log, category), log).tidied()


def _bare(text: str) -> str:
    return _NOT_RULES.sub(lambda part: ("q" if part[1] else " ") * len(part[0]), text)


def _unpadded(text: str) -> str:
    """`< expr >` is a name if a rule begins with it."""
    heads = (_PADDED.match(line.lstrip()) for line in text.split("\n"))
    names = {found[1] for found in heads if found}
    return _PADDED.sub(
        lambda f: f"<{f[1]}>".ljust(len(f[0])) if f[1] in names else f[0], text
    )


def _usual_arrows(text: str) -> str:
    """Signs that could be terminals are arrows in a text that has no other."""
    bare = _bare(text)
    if _ARROW.search(bare) or re.match(rf"\s*{_LEFT}=", bare):
        return text
    letters = list(text)
    for found in _ODD_ARROW.finditer(bare):
        start, end = found.span(found.lastindex or 0)
        letters[start:end] = "→".ljust(end - start)
    return "".join(letters).replace("½", "|" if "®" in bare else "½")


class _Tidier:
    def __init__(self, source: Source, text: str, log: Log) -> None:
        self.source, self.log = source, log
        self.found = Pasted(text, text)
        self.kept = list(text)
        self.bare = _bare(text)
        self.is_unquoted = not re.search(QUOTED, text)  # or dots may end rules of EBNF
        self.is_list = False  # so punctuation after a rule is no terminal

    def tidied(self) -> Pasted:
        if _ARROW.search(self.bare) and (rules := self._frame()):
            start, end = rules
            self._blank(0, start)
            self._blank(end, len(self.bare))
            self._lines(start, end)
            self._labels(start, end)
            self._numbers_after(start, end)
            self.bare = _bare("".join(self.kept))
            self._slashes()
            self._endings(start, end)
            self.found.text = "".join(self.kept)
            return self.found
        return Pasted(self.found.text, self.found.text)

    def _blank(self, start: int, end: int) -> None:
        """Directives and comments stay."""
        for at in range(start, end):
            if not self.bare[at].isspace():
                self.kept[at] = " "

    def _frame(self) -> tuple[int, int] | None:
        """Where the rules are; None if what comes before them is not understood."""
        bare, at = self.bare, 0
        defined = -1  # where G = (...) ends; its sentence may go on to the line's end
        while True:
            while bare[at].isspace() and at + 1 < len(bare):
                at += 1
            if found := _RULES.match(bare, at):
                return self._in_braces(at) if found[1] else (at, len(bare))
            if found := _TUPLE.match(bare, at):
                after, rules = self._tuple(found.end())
                if rules or not after:
                    return rules
                at = defined = after
            elif (found := _NAMED_SET.match(bare, at)) and not _ARROW.search(found[1]):
                self._add_set(*found.span(1))
                at = found.end()
            elif found := _HEADING.match(bare, at):
                if found.lastgroup:
                    place = self.source.span(*found.span(found.lastgroup))
                    self.found.starts.insert(0, place)
                at = found.end()
            elif (found := _PROSE.match(bare, at)) and (
                not found["line"] or bare.rfind("\n", 0, at) < defined
            ):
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
                # Books differ in whether the rules' name comes before the start symbol.
                starts = self.found.starts
                place = len(starts) if item[2] in "PRР" else 0
                starts.insert(place, self.source.span(*item.span(2)))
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
        elements = _ELEMENT.finditer(self.found.text, start + 1, end - 1)
        self.found.sets.append([self.source.span(*each.span()) for each in elements])

    def _lines(self, start: int, end: int) -> None:
        """`1) S → AB; 2) A → a` becomes two lines, and so do rules in columns."""
        arrows = [*_ARROW.finditer(self.bare, start, end)]
        counts = re.compile(rf"\s*{_NUMBER}").match(self.bare, start)
        for before, arrow in zip(arrows, arrows[1:], strict=False):
            near = max(before.end(), arrow.start() - 250)
            found = _NEXT_RULE.search(self.bare, near, arrow.start())
            if not found:
                continue
            is_numbered = found[2] and (counts or found[1] in ";,")
            is_apart = found[0].startswith(("\t", "  ", *[". "] * self.is_unquoted))
            line = self.bare.rfind("\n", before.end(), found.end()) + 1
            follows = self.bare[max(line, before.end()) : found.start()].strip()
            if (
                (is_numbered or is_apart)
                and follows
                and not _LABELLED.match(self.bare, line or end)
            ):
                self.is_list |= bool(found[0].strip())
                self._blank(*found.span())
                self.kept[found.start()] = "\n"

    def _labels(self, start: int, end: int) -> None:
        """Only where the first rule has one: `* A -> A *` may be a rule of its own."""
        lines = [*re.compile(r"\S.*").finditer(self.bare, start, end)]
        labels = [_LABELLED.match(self.bare, line.start()) for line in lines]
        for found in filter(None, labels if labels[0] else ()):
            self._blank(*found.span(1))

    def _numbers_after(self, start: int, end: int) -> None:
        """`S → aA (1)`, where they count up; or a formula's `(4.1)`."""
        found = [*_NUMBER_AFTER.finditer(self.bare, start, end)]
        numbers = [int(each[2]) - n for n, each in enumerate(found)]
        if len({*numbers}) == 1 and (found[1:] or found[0][1]):
            for each in found:
                self._blank(*each.span())
            last = self.source.span(found[0].start(2) - 1, found[0].end())
            self.log.note(last, "this is read as the rule's number, not as symbols")

    def _slashes(self) -> None:
        """`S → aS / b`: with / as a terminal, no nonterminal would have a choice."""
        lefts = _CAPITAL_RULE.findall(self.bare)
        slashes = [found.end() - 1 for found in _SLASH.finditer(self.bare)]
        if not slashes or "|" in self.bare or not lefts:
            return
        has_choice = len({*lefts}) < len(lefts) and not re.search("/ ?ε", self.bare)
        if not has_choice and all(re.fullmatch(r"[A-Z]\d*'*", left) for left in lefts):
            for at in slashes:
                self.kept[at] = "|"
            message = "/ is read as |, since the rules have no other alternatives"
            self.log.note(self.source.span(slashes[0]), message)

    def _endings(self, start: int, end: int) -> None:
        """The comma after each rule, and the dot after the last."""
        ends: list[int] = []
        for line in re.compile(r"\S(?:.*\S)?").finditer(self.bare, start, end):
            ends = ends if _ARROW.search(line[0]) else ends[:-1]
            ends.append(line.end() - 1)
        marks = [at for at in ends if self._may_end(at)]
        if not marks:
            return
        *inner, last = [self.bare[at] if self._may_end(at) else "" for at in ends]
        is_only_there = len(marks) == sum(map(self.bare.count, {*inner, last} - {""}))
        # In rules of single letters, a mark that is used nowhere else is hardly a symbol.
        is_odd = is_only_there and self.is_unquoted and not _SPACED.search(self.bare)
        is_prose = (
            ({*inner} == {","} and (last or inner[1:] or is_only_there))
            or ({*inner} == {";"} and last == ".")
            or (
                is_odd
                and (marks == ends and inner or last in (".", ",") and not any(inner))
            )
        )
        if self.is_list or is_prose:
            for at in marks:
                self.kept[at] = " "
        if is_prose and not self.is_list:
            self.log.note(
                self.source.span(marks[0]),
                "the mark after each rule is read as punctuation; quotes would make it "
                "a terminal",
            )
        elif not self.is_list and (is_odd or is_only_there and last == ","):
            place = self.source.span(marks[0])
            self.log.note(place, f"this {place.text} is read as a terminal")

    def _may_end(self, at: int) -> bool:
        """It follows a symbol with no blank between, as in prose."""
        before = self.bare[max(0, at - 4) : at]
        is_alone = before.endswith(("|", *" \t\n")) or any(
            arrow.end() == len(before) for arrow in _ARROW.finditer(before)
        )
        return self.bare[at] in ",;." and not is_alone and not before.endswith(".")
