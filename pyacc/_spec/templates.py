"""Parameterised rules: those of a file, and the standard ones."""

from collections.abc import Iterable, Mapping
from functools import cache

from lexyacc._base.record import record
from lexyacc._text.diagnostics import Log, Note
from lexyacc._text.source import Source
from lexyacc._text.spelling import counted
from pyacc._spec.sections import read_sections
from pyacc._spec.standard import STANDARD_RULES
from pyacc._spec.syntax import Call, Definition, File
from pyacc._spec.tokens import tokenize


@record(eq=False)
class Template:
    definitions: tuple[Definition, ...]  # as with any rule, there may be several
    standard: bool

    @property
    def name(self) -> str:
        return self.definitions[0].name.key

    @property
    def inline(self) -> bool:
        return any(definition.inline for definition in self.definitions)

    @property
    def signature(self) -> str:
        parameters = self.definitions[0].parameters
        return f"{self.name}({', '.join(name.key for name in parameters)})"

    def check_arity(self, call: Call, log: Log) -> bool:
        wanted, given = len(self.definitions[0].parameters), len(call.arguments)
        if wanted != given:
            arguments = counted(wanted, "argument")
            log.error(call.span, f"{self.signature} takes {arguments}, not {given}")
        return wanted == given


@cache
def standard_templates() -> Mapping[str, Template]:
    log = Log()
    tokens = tokenize(Source.from_text(STANDARD_RULES, "<standard rules>"), log)
    definitions = read_sections(tokens, log, ignore_actions=False).definitions
    log.stop_on_errors()
    return _collect(definitions, log, standard=True)


def templates_of(file: File, log: Log) -> Mapping[str, Template]:
    """A file's own rule takes the place of a standard one with its name."""
    own = _collect(file.definitions, log, standard=False)
    return {**standard_templates(), **own}


def _collect(
    definitions: Iterable[Definition], log: Log, *, standard: bool
) -> dict[str, Template]:
    by_name: dict[str, list[Definition]] = {}
    for definition in definitions:
        if not definition.parameters:
            continue
        known = by_name.setdefault(definition.name.key, [])
        if known and len(known[0].parameters) != len(definition.parameters):
            log.error(
                definition.name.span,
                f"{definition.name.key} has another number of parameters here",
                Note("it was first defined here", known[0].name.span),
            )
        else:
            known.append(definition)
    return {name: Template(tuple(each), standard) for name, each in by_name.items()}
