"""Finishes an alternative that has been read: its actions, or its arrow, become steps."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from lexyacc._text.diagnostics import fail
from lexyacc._text.source import Span
from pyacc._grammar.semantics import Step
from pyacc._spec.actions import Scope, translate
from pyacc._spec.cursor import Cursor
from pyacc._spec.glr import as_predicate
from pyacc._spec.syntax import Alternative, Call, MidRule, Name, Term

if TYPE_CHECKING:
    from pyacc._grammar.nodes import Arrow


@dataclass
class Draft:
    """An alternative whose actions, still spans, wait for all the names in it."""

    alternative: Alternative
    parts: list[Term | Span] = field(default_factory=list)
    labels: dict[int, Span] = field(default_factory=dict)  # by index in `parts`
    predicates: set[int] = field(default_factory=set)  # likewise
    empty: Span | None = None
    arrow: Span | None = None  # the name after it
    loose_labels: list[Span] = field(default_factory=list)
    damaged: bool = False  # positions are unsure after an error


class Alternatives:
    """Those of one definition."""

    def __init__(self, cursor: Cursor, head: Span, lhs: str) -> None:
        """`lhs` is what its actions call the left side."""
        self.cursor = cursor
        self.log = cursor.log
        self.head = head
        self.lhs = lhs
        self.arrows: list[Arrow] = []

    def finish(self, draft: Draft, depth: int) -> Alternative:
        alternative, parts = draft.alternative, draft.parts
        if draft.arrow:
            self._build_node(draft, draft.arrow, depth)
        elif parts and isinstance(last := parts[-1], Span):
            alternative.action = last
            parts.pop()
        if draft.empty and parts:
            self.log.error(draft.empty, "%empty in a rule that is not empty")
        if self.cursor.file.attributes and not self.cursor.ignore_actions:
            self._refuse_midrules(draft)
        scope = None
        has_code = alternative.action or any(isinstance(p, Span) for p in parts)
        if has_code and not (self.cursor.ignore_actions or draft.damaged):
            names = [_own_name(part) for part in parts]
            for index, label in draft.labels.items():
                if index < len(parts):
                    names[index] = label.text
            scope = Scope(None if depth else self.lhs, tuple(names))
        terms: list[Term | MidRule] = []
        for position, part in enumerate(parts, 1):
            if isinstance(part, Span):
                step = scope and self._step(draft, part, scope, position)
                terms.append(MidRule((step,) if step else (), part))
            else:
                terms.append(part)
        alternative.terms = tuple(terms)
        if scope and alternative.action and not draft.arrow:
            alternative.step = self._step(draft, alternative.action, scope, None)
        return alternative

    def _build_node(self, draft: Draft, name: Span, depth: int) -> None:
        from pyacc._spec.arrows import read_arrow, step_of

        draft.alternative.action = name
        if self.cursor.ignore_actions or draft.damaged:
            return
        if self.cursor.file.attributes:
            fail(name, "an attribute grammar builds no nodes: write equations instead")
        last = len(draft.parts) - 1
        is_meant = last < 0 or last in draft.labels or last in draft.predicates
        if not is_meant and isinstance(code := draft.parts[last], Span):
            fail(code, f"an alternative has an action or -> {name.text}, not both")
        for label in draft.loose_labels:
            self.log.error(
                label,
                f"{label.text} is inside brackets, so it is no field of {name.text}",
                f"name the whole, as in preceded(',', x)?[{label.text}]",
            )
        if arrow := read_arrow(
            name, draft.labels, None if depth else self.head, self.log
        ):
            self.arrows.append(arrow)
            draft.alternative.step = step_of(arrow, draft.labels, len(draft.parts))

    def _step(
        self, draft: Draft, braces: Span, scope: Scope, midrule_at: int | None
    ) -> Step | None:
        step = translate(braces, scope, midrule_at, self.log)
        if (midrule_at - 1 if midrule_at else len(draft.parts)) in draft.predicates:
            return as_predicate(step, braces, self.log)
        return step

    def _refuse_midrules(self, draft: Draft) -> None:
        for part in draft.parts:
            if isinstance(part, Span):
                draft.damaged = True
                self.log.error(
                    part,
                    "an attribute grammar has no mid-rule actions",
                    "put all equations at the end: they run in dependency order",
                )


def _own_name(part: Term | Span) -> str | None:
    """What `$name` calls a part that has no label: `item` for item, item? or item*."""
    while isinstance(part, Call):
        part = part.arguments[0] if part.suffix else part.name
    return part.key if isinstance(part, Name) else None
