"""Why a grammar lies outside a method's class, as data for messages and views alike."""

from collections.abc import Sequence

from lexyacc._base.bitset import members
from lexyacc._base.record import record
from lexyacc._text.diagnostics import Log, Note
from lexyacc._text.source import Span
from lexyacc._text.spelling import counted, join_words
from pyacc._grammar.model import END, Grammar

MAX_REASONS_SHOWN = 50
_TOKENS_SHOWN = 6


@record
class Reason:
    span: Span
    message: str  # one line that can stand alone
    subject: int  # the symbol that it is about
    notes: tuple[Note, ...] = ()
    fix: Note | None = None
    tolerated: bool = False  # there is a parser all the same, so it is only a warning


def log_reasons(reasons: Sequence[Reason], log: Log) -> None:
    ordered = sorted(reasons, key=lambda reason: reason.tolerated)
    for reason in ordered[:MAX_REASONS_SHOWN]:
        notes = [_beside(reason.span, note) for note in reason.notes]
        notes += [reason.fix] if reason.fix else []
        if reason.tolerated:
            log.warning(reason.span, reason.message, *notes, category="conflicts-ll")
        else:
            log.error(reason.span, reason.message, *notes)
    if hidden := ordered[MAX_REASONS_SHOWN:]:
        more = counted(len(hidden), "more such fault")
        log.note(hidden[0].span.source.name, f"{more} not shown")


def _beside(span: Span, note: Note) -> Note:
    """A note on the place that has just been shown need not show it again."""
    return Note(note.message) if note == Note(note.message, span) else note


def as_written(grammar: Grammar, number: int) -> str:
    """A rule in backquotes. One behind EBNF is known by what the user wrote for it."""
    rule = grammar.rules[number]
    lhs = grammar.symbols[rule.lhs]
    if lhs.helper != "ebnf":
        return f"`{grammar.rule_text(number)}`"
    if not rule.rhs or rule.lhs in rule.rhs:
        return f"`{lhs.name}`"
    return f"`{' '.join(map(grammar.name, rule.rhs))}` in `{lhs.name}`"


def rule_note(grammar: Grammar, rule: int, remark: str) -> Note:
    return Note(f"{as_written(grammar, rule)} {remark}", grammar.rules[rule].span)


def token_list(grammar: Grammar, terminals: int) -> str:
    names = [
        grammar.name(terminal) for terminal in members(terminals) if terminal != END
    ]
    names += ["the end of input"] * (terminals >> END & 1)
    if len(names) > _TOKENS_SHOWN:
        others = len(names) - _TOKENS_SHOWN + 1
        names[_TOKENS_SHOWN - 1 :] = [f"{others} other tokens"]
    return join_words(names, "or")
