"""A .l file as it was read."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from os.path import basename

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._text.source import Source, Span

MAX_CODE_POINT = 0x10FFFF

# Sorted ranges of code points, both ends included, that neither overlap nor touch.
CharSet = tuple[tuple[int, int], ...]


@record(slots=True)
class Chars:
    ranges: CharSet


@record(slots=True)
class Sequence:
    """With no parts, the empty string."""

    parts: tuple["Pattern", ...]


@record(slots=True)
class Choice:
    options: tuple["Pattern", ...]


@record(slots=True)
class Repeat:
    body: "Pattern"
    least: int
    most: int | None


# Definitions are expanded and letter case is folded by the time a pattern exists.
Pattern = Chars | Sequence | Choice | Repeat


@record
class Condition:
    name: str
    exclusive: bool
    span: Span | None  # None for INITIAL


@record
class Rule:
    pattern: Pattern
    trailing: Pattern | None  # what follows `/`; `$` is a trailing newline
    at_line_start: bool
    conditions: frozenset[int]  # every condition in which the rule is active
    span: Span  # of the pattern
    # None when empty or ignored. Rules joined by `|` hold the same object.
    action: Code | None
    rejects: bool = False  # the action may REJECT; known even when it is ignored


@record
class EndRule:
    """An <<EOF>> rule. A condition has at most one."""

    conditions: frozenset[int]
    span: Span
    action: Code | None


@record
class Options:
    """`%option` lines; flags of the command give the values that they start from."""

    case_insensitive: bool = False
    default: bool = True  # copy unmatched text to yyout, rather than raise LexError
    debug: bool = False
    yywrap: bool = True
    yylineno: bool = False  # without it, an action may count lines by hand
    indent: bool = False
    comment_tokens: tuple[str, ...] = ("COMMENT",)  # which do not affect the layout
    bytes: bool = False
    trivia: bool = False
    main: bool = False  # as a script, the module is one call of yylex()
    interactive: bool | None = None  # None: decide by the kind of file
    warn: bool = True
    verbose: bool = False
    stdout: bool = False
    outfile: str | None = None
    posix_compat: bool = False  # `ab{2}` repeats `ab`
    lex_compat: bool = False  # likewise, and definitions expand without parentheses


@record
class Spec:
    source: Source
    options: Options
    conditions: tuple[Condition, ...]  # INITIAL is number 0
    rules: tuple[Rule, ...]
    end_rules: tuple[EndRule, ...]
    prologue: tuple[Code, ...]  # code of the first section
    setup: tuple[Code, ...]  # code before the first rule
    epilogue: Code | None
    imported: tuple[Source, ...] = ()
    imported_epilogues: tuple[Code, ...] = ()

    @property
    def sources(self) -> tuple[Source, ...]:
        return self.source, *self.imported

    @property
    def epilogues(self) -> tuple[Code, ...]:
        return *self.imported_epilogues, *filter(None, [self.epilogue])

    @property
    def module_code(self) -> tuple[Code, ...]:
        return *self.prologue, *self.epilogues

    def line_of(self, span: Span) -> str:
        """With the file's name, if that is an imported one."""
        if span.source is self.source:
            return str(span.line)
        return f"{span.line} of {basename(span.source.name)}"

    def as_scanned(self, text: str) -> str:
        """To a scanner of bytes, a text is its bytes in UTF-8, a character for each."""
        if not self.options.bytes:
            return text
        return text.encode(errors="surrogateescape").decode("latin-1")

    def place_of(self, word: str) -> Span:
        """Where a word first stands, for a message about what it brings about."""
        source = next((s for s in self.sources if word in s.text), self.source)
        start = max(0, source.text.find(word))
        return source.span(start, start + len(word))

    @property
    def rule_count(self) -> int:
        """As `flex -v` counts: with the <<EOF>> rules, without the default rule."""
        return len(self.rules) + len(self.end_rules)

    def with_code(self, change: Callable[[Code], Code]) -> "Spec":
        """The same spec with every block of code changed; shared ones stay shared."""
        once = cache(change)
        return replace(
            self,
            rules=tuple(
                replace(rule, action=rule.action and once(rule.action))
                for rule in self.rules
            ),
            end_rules=tuple(
                replace(rule, action=rule.action and once(rule.action))
                for rule in self.end_rules
            ),
            prologue=tuple(map(once, self.prologue)),
            setup=tuple(map(once, self.setup)),
            epilogue=self.epilogue and once(self.epilogue),
            imported_epilogues=tuple(map(once, self.imported_epilogues)),
        )
