"""Reads the sections of a .y file in turn, going on after each error."""

from lexyacc._text.diagnostics import Log, SpecError, fail
from pyacc._spec.cursor import SECTION_ENDS, Cursor
from pyacc._spec.declarations import add_prologue, module_code, read_directive
from pyacc._spec.rules import RuleReader
from pyacc._spec.syntax import File
from pyacc._spec.tokens import Token


def read_sections(tokens: list[Token], log: Log, ignore_actions: bool) -> File:
    cursor = Cursor(tokens, log, ignore_actions)
    rules = RuleReader(cursor)
    errors_before = log.has_errors
    _read_section(cursor, rules, in_rules=False)
    separator = cursor.advance()
    _read_section(cursor, rules, in_rules=True)
    if cursor.token.kind == "epilogue":
        cursor.file.epilogue = module_code(cursor, cursor.token.span)
    if not cursor.file.definitions and not (errors_before or log.has_errors):
        log.error(
            separator.span, "the grammar has no rules", "they follow the first %%"
        )
    return cursor.file


def _read_section(cursor: Cursor, rules: RuleReader, *, in_rules: bool) -> None:
    misplaced = False
    while cursor.token.kind not in SECTION_ENDS:
        start = cursor.index
        try:
            if not rules.at_definition():
                _read_other(cursor, in_rules)
                continue
            if cursor.at_head and not (in_rules or misplaced):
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
