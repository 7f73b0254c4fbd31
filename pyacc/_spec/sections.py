"""Reads the sections of a .y file in turn, going on after each error."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING

from lexyacc._text.diagnostics import Log, SpecError, fail
from lexyacc._text.source import Source
from pyacc._spec.cursor import SECTION_ENDS, Cursor
from pyacc._spec.declarations import add_prologue, module_code, read_directive
from pyacc._spec.rules import RuleReader
from pyacc._spec.syntax import File
from pyacc._spec.tokens import Token, tokenize

if TYPE_CHECKING:
    from pyacc._spec.imports.importer import Importer


def read_sections(
    tokens: list[Token],
    log: Log,
    ignore_actions: bool,
    tokens_of: Callable[[Source], list[Token]] | None = None,
) -> File:
    """`tokens_of` splits an imported file."""
    errors_before = log.has_errors
    split = tokens_of or partial(tokenize, log=log, foreign=ignore_actions)
    files = _Files(tokens[-1].span.source, log, ignore_actions, split)
    separator = files.read(tokens)
    file = files.file
    if files.importer or any(each.overrides for each in file.definitions):
        files.need_importer().finish(log)
    if not file.definitions and not (errors_before or log.has_errors):
        log.error(
            separator.span, "the grammar has no rules", "they follow the first %%"
        )
    return file


@dataclass
class _Files:
    """A grammar's own file, and those that it imports."""

    root: Source
    log: Log
    ignore_actions: bool
    tokens_of: Callable[[Source], list[Token]]
    file: File = field(default_factory=File)
    importer: "Importer | None" = None

    def read(self, tokens: list[Token]) -> Token:
        """Gives the token that ends the first section."""
        cursor = Cursor(tokens, self.log, self.ignore_actions, self.file)
        rules = RuleReader(cursor)
        _read_section(cursor, rules, self, in_rules=False)
        separator = cursor.advance()
        _read_section(cursor, rules, self, in_rules=True)
        if cursor.token.kind == "epilogue":
            self.file.epilogue = module_code(cursor, cursor.token.span)
        return separator

    def need_importer(self) -> "Importer":
        from pyacc._spec.imports.importer import Importer

        self.importer = self.importer or Importer(
            self.root, self.file, lambda source: self.read(self.tokens_of(source))
        )
        return self.importer

    def read_import(self, cursor: Cursor, rules: RuleReader) -> None:
        cursor.advance()
        self.need_importer().read_directive(cursor)
        rules.know(self.file.definitions)


def _read_section(
    cursor: Cursor, rules: RuleReader, files: _Files, *, in_rules: bool
) -> None:
    misplaced = False
    while cursor.token.kind not in SECTION_ENDS:
        start = cursor.index
        try:
            if cursor.token.text == "%import":
                files.read_import(cursor, rules)
                continue
            if not rules.at_definition():
                _read_other(cursor, in_rules)
                continue
            is_rule = cursor.at_head or cursor.token.text == "%override"
            if is_rule and not (in_rules or misplaced):
                misplaced = True
                cursor.log.error(
                    cursor.token.span, "a rule must come after the first %%"
                )
            rules.read_definition()
        except SpecError as error:
            cursor.report(error)
            if cursor.index == start:
                cursor.skip()
            while not (_can_resume(cursor) or rules.at_definition()):
                cursor.skip()


def _can_resume(cursor: Cursor) -> bool:
    kind = cursor.token.kind
    if kind == "directive":
        return cursor.token.text not in ("%prec", "%empty")
    return kind in SECTION_ENDS or kind == "prologue"


def _read_other(cursor: Cursor, in_rules: bool) -> None:
    token = cursor.token
    if token.kind == "directive":
        read_directive(cursor)
    elif token.kind == ";":
        cursor.advance()
    elif token.kind == "prologue":
        if in_rules:
            fail(cursor.advance().span, "%{ ... %} belongs before the first %%")
        add_prologue(cursor, cursor.advance())
    elif token.kind == "name" and token.text in ("import", "from", "def", "class"):
        where = "after a second %%" if in_rules else "between %{ and %}"
        cursor.log.error(token.span, f"Python code goes {where}")
        while not _can_resume(cursor):
            cursor.skip()
    elif in_rules and token.kind == "name":
        cursor.skip()
        cursor.unexpected(f"':' after the name of the rule {token.text}")
    else:
        cursor.unexpected("a rule" if in_rules else "a declaration or %%")
