"""Decides what each name of a .y file is: a token, an alias or a nonterminal."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from lexyacc._text.diagnostics import Log, Note
from lexyacc._text.source import Span
from pyacc._grammar.model import Precedence, Symbol
from pyacc._spec.literals import is_literal, warn_if_pasted
from pyacc._spec.syntax import File, Name, TokenDeclaration

# Names that Bison gives to its own tokens.
_PREDEFINED = {"YYEOF": "$end", "YYerror": "error"}


@dataclass(eq=False, slots=True)
class Entry:
    """A symbol that has no number yet."""

    name: str
    span: Span | None
    terminal: bool = False
    type: str | None = None
    alias: Name | None = None
    precedence: Precedence | None = None
    helper: Literal["midrule", "ebnf", "selector"] | None = None
    inline: bool = False


class SymbolTable:
    def __init__(self, file: File, log: Log, ignore_actions: bool) -> None:
        self.file = file
        self.log = log
        self.ignore_actions = ignore_actions
        self.end = Entry("$end", None, terminal=True)
        self.error = Entry("error", None, terminal=True)
        self.entries = {"$end": self.end, "error": self.error}
        self._declare_tokens()
        self._declare_nonterminals()
        self._declare_predefined()

    def token(self, name: Name) -> Entry:
        """The token of that name, made if it is new."""
        key = name.key
        if key not in self.entries:
            if key in _PREDEFINED:
                self.entries[key] = self.entries[_PREDEFINED[key]]
            else:
                span = self.file.mentions[key]
                type = key[1:-1] if is_literal(key) else key
                self.entries[key] = Entry(span.text, span, terminal=True, type=type)
        return self.entries[key]

    def _declare_tokens(self) -> None:
        # An alias counts from the top of the file, even if %left comes first.
        for declaration in self.file.tokens:
            if declaration.number == 0:
                self._name_the_end(declaration.name)
        for declaration in self.file.tokens:
            if declaration.alias:
                self._give_alias(self.token(declaration.name), declaration.alias)
        for declaration in self.file.tokens:
            self._give_precedence(self.token(declaration.name), declaration)
        for key, span in self.file.mentions.items():
            if is_literal(key):
                self.token(Name(key, span))
                if not self.ignore_actions:
                    warn_if_pasted(span, self.log)

    def _name_the_end(self, name: Name) -> None:
        if is_literal(name.key) or name.key == "error":
            self.log.error(name.span, f"{name.span.text} cannot have the number 0")
        elif self.end.type not in (None, name.key):
            message = f"the end of input, token 0, is already named {self.end.name}"
            self.log.error(name.span, message)
        else:
            self.end.name = self.end.type = name.key
            self.end.span = name.span
            self.entries[name.key] = self.end

    def _give_alias(self, entry: Entry, alias: Name) -> None:
        owner = self.entries.get(alias.key, entry)
        if owner is not entry:
            message = f"{alias.span.text} is already the alias of {owner.name}"
        elif entry.alias and entry.alias.key != alias.key:
            message = f"{entry.name} already has the alias {entry.alias.span.text}"
        else:
            entry.alias = alias
            self.entries[alias.key] = entry
            return
        self.log.warning(alias.span, message, "this one is ignored", category="alias")

    def _give_precedence(self, entry: Entry, declaration: TokenDeclaration) -> None:
        if declaration.precedence and entry.precedence:
            self.log.error(
                declaration.name.span,
                f"{entry.name} already has a precedence",
                Note("it was given here", entry.precedence.span),
            )
        elif declaration.precedence:
            entry.precedence = declaration.precedence

    def _declare_nonterminals(self) -> None:
        plain = [d for d in self.file.definitions if not d.parameters]
        for name in [*self.file.nonterminals, *(d.name for d in plain)]:
            entry = self.entries.get(name.key)
            if entry is None:
                self.entries[name.key] = Entry(name.key, name.span)
            elif entry.terminal:
                notes = [Note("it is declared here", entry.span)] if entry.span else []
                message = f"{name.key} is a token, so it cannot have rules"
                self.log.error(name.span, message, *notes)
        for definition in plain:
            self.entries[definition.name.key].inline |= definition.inline

    def _declare_predefined(self) -> None:
        for key in (*_PREDEFINED, "YYUNDEF"):
            if key in self.file.mentions:
                self.token(Name(key, self.file.mentions[key]))

    def terminals(self) -> dict[Entry, Symbol]:
        """In the order of their numbers. Clashing token types are reported."""
        mentioned = (self.entries.get(key) for key in self.file.mentions)
        entries = [self.end, self.error, *(e for e in mentioned if e and e.terminal)]
        types: dict[Entry, list[str]] = {entry: [] for entry in entries}
        types[self.end].append("$end")
        owners = {"$end": self.end}
        for entry, type, span in _claims(list(types)):
            owner = owners.setdefault(type, entry)
            if owner is not entry:
                self._clash(owner, entry, type, span)
            if not types[entry] or (owner is entry and type not in types[entry]):
                types[entry].append(type if owner is entry else entry.name)
        return {
            entry: Symbol(
                entry.name,
                entry.span,
                tuple(own),
                entry.alias.key[1:-1] if entry.alias else None,
                entry.precedence,
            )
            for entry, own in types.items()
        }

    def _clash(self, first: Entry, second: Entry, type: str, span: Span) -> None:
        # In C a token is a number, so Bison's files may spell two of them alike.
        if not self.ignore_actions:
            notes = [Note(f"{first.name} is here", first.span)] if first.span else []
            self.log.error(
                span,
                f"{first.name} and {second.name} both have the token type {type!r}",
                *notes,
                "a scanner could not tell them apart: use one of them, or rename one",
            )


def _claims(entries: list[Entry]) -> Iterator[tuple[Entry, str, Span]]:
    """Each token's own type, and then the aliases."""
    for entry in entries:
        if entry.type and entry.span:
            yield entry, entry.type, entry.span
    for entry in entries:
        if entry.alias:
            yield entry, entry.alias.key[1:-1], entry.alias.span
