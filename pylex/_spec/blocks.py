"""Turns the code of a spec into checked Python."""

import keyword
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from unicodedata import is_normalized

from lexyacc._code.code import Code, Edit
from lexyacc._code.foreign import includes_header, looks_foreign
from lexyacc._code.lift import check_syntax, lift
from lexyacc._text.diagnostics import Log, Note
from lexyacc._text.source import Span
from pylex._spec.definitions import NAME

_INDENTED = Note(
    "indented text is code here: do not indent a definition or the first rule"
)
_CONDITION_USE = re.compile(
    rf"""(?<![\w.])(?: BEGIN[ \t]+(?P<bare>{NAME}|[0-9]+)(?![\w.(\[-])
                     | (?:BEGIN|yy_push_state)[ \t]*\([ \t]*(?P<called>{NAME})[ \t]*\))""",
    re.VERBOSE,
)


@dataclass
class Blocks:
    log: Log
    ignored: bool
    conditions: Collection[str] = ()
    foreign: Span | None = None  # the first code that looked like C
    advice: tuple[Note, ...] = ()  # for that code, if it was meant as Python

    def action(self, span: Span) -> Code | None:
        if not self.ignored:
            return self.python(span, in_function=True)
        from pylex._spec.plain import plain_action

        return plain_action(span, self.conditions)

    def python(self, span: Span, *, in_function: bool) -> Code | None:
        """None if the code is empty, ignored or faulty."""
        if self.ignored or self.foreign:
            return None
        code = lift(span)
        if not code.text:
            return None
        code = code.edit(self._condition_edits(code))
        is_valid = check_syntax(code, self.log, in_function=in_function)
        if is_valid and (in_function or not includes_header(code.text)):
            return code
        self.suspect(code.span_of(0, 1), span.text)
        if self.foreign and not is_valid:
            self.advice = self.log.diagnostics[-1].notes
        if not is_valid and span.column == 1 and span.text.lstrip("\n")[:1] in " \t":
            error = self.log.diagnostics.pop()
            self.log.diagnostics.append(replace(error, notes=(*error.notes, _INDENTED)))
        return None

    def suspect(self, place: Span, text: str) -> None:
        if not self.foreign and not self.ignored and looks_foreign(text):
            self.foreign = place

    def _condition_edits(self, code: Code) -> Iterator[Edit]:
        """`BEGIN X` becomes a call, and a name that Python cannot spell a string."""
        if "BEGIN" not in code.text and "yy_push_state" not in code.text:
            return
        for found in code.find(_CONDITION_USE):
            part = "bare" if found["bare"] else "called"
            name = found[part]
            if (
                keyword.iskeyword(name)
                or "-" in name
                or not is_normalized("NFKC", name)
            ):
                if name not in self.conditions:
                    continue
                name = f'"{name}"'
            if found["bare"]:
                yield Edit(found.start() + len("BEGIN"), found.start("bare"), "(")
                yield Edit(found.end(), found.end(), ")")
            if name != found[part]:
                yield Edit(*found.span(part), name)
