"""`%option` lines."""

import re
from dataclasses import replace
from typing import Any

from lexyacc._text.diagnostics import Log, fail
from lexyacc._text.source import Span
from pylex._spec.atoms import Cursor, did_you_mean
from pylex._spec.layout import refuse_character, skip_comments
from pylex._spec.model import Options

_OPTION = re.compile(r'([\w+-]+)(?:[ \t]*=[ \t]*("[^"\n]*"|[\w.+/\\-]*))?')

# For each option: its field of Options, that field's value, and its value after `no`.
SWITCHES: dict[str, tuple[str, bool | None, bool | None]] = {
    "case-insensitive": ("case_insensitive", True, False),
    "caseless": ("case_insensitive", True, False),
    "caseful": ("case_insensitive", False, True),
    "case-sensitive": ("case_insensitive", False, True),
    "always-interactive": ("interactive", True, None),
    "never-interactive": ("interactive", False, None),
    "batch": ("interactive", False, True),
    "interactive": ("interactive", True, False),
    "lex-compat": ("lex_compat", True, False),
    "posix-compat": ("posix_compat", True, False),
    "posix": ("posix_compat", True, False),
    **{name: (name, True, False) for name in ("debug", "stdout", "verbose", "warn")},
    "main": ("main", True, False),
    **{
        name: (name, True, False)
        for name in ("bytes", "default", "indent", "trivia", "yylineno", "yywrap")
    },
}
_IMPLIED = {"main": {"yywrap": False}, "lex-compat": {"yylineno": True}}
# These concern only C, or ask for what pylex works out from the actions.
_IGNORED_NAMES = """
    7bit 8bit align ansi-definitions ansi-prototypes array backup bison-bridge
    bison-locations c++ ecs fast full input line meta-ecs perf-report pointer read
    reentrant reject stack stdinit tables-verify trace unistd unput yyinput yymore
    yy_push_state yy_pop_state yy_top_state yy_scan_buffer yy_scan_bytes yy_scan_string
    yyalloc yyrealloc yyfree yyget_leng yyget_text
    yyget_column yyget_debug yyget_extra yyget_in yyget_lineno yyget_lloc yyget_lval
    yyset_column yyset_debug yyset_extra yyset_in yyset_lineno yyset_lloc yyset_lval
    yyget_out yyset_out
"""
_IGNORED = _IGNORED_NAMES.split()
_VALUED_NAMES = """
    comment-tokens extra-type header header-file outfile prefix tables-file yyclass
"""
_WITH_VALUE = _VALUED_NAMES.split()


def read_options(cursor: Cursor, options: Options, log: Log) -> Options:
    """Read the rest of the line."""
    skip_comments(cursor)
    while not cursor.at_line_end:
        found = cursor.take(_OPTION)
        if not found:
            refuse_character(cursor, "among the options")
        name = cursor.source.span(*found.span(1))
        value = found[2] and found[2].strip('"')
        if cursor.peek() == '"':
            fail(cursor.source.span(cursor.position), "this string is never closed")
        if found[2] == "" and not cursor.at_line_end:
            refuse_character(cursor, "in the option's value")
        options = replace(options, **_changes(name, value, log))
        skip_comments(cursor)
    return options


def _changes(word: Span, value: str | None, log: Log) -> dict[str, Any]:
    name, wanted = word.text.lower(), True
    while name.startswith("no"):
        name, wanted = name[2:], not wanted
    if name in _WITH_VALUE:
        if value is None or (name == "outfile" and not value):
            log.error(word, f'the option {name} needs a value, as in {name}="..."')
        elif name == "outfile" and value.endswith(".py"):  # else it names a file of C
            return {"outfile": value}
        elif name == "comment-tokens":
            return {"comment_tokens": tuple(value.replace(",", " ").split())}
    elif name not in SWITCHES and name not in _IGNORED:
        switches = [*SWITCHES, *_IGNORED]
        known = [*switches, *(f"no{switch}" for switch in switches), *_WITH_VALUE]
        log.error(word, f"unknown option {word.text}", *did_you_mean(word.text, known))
    elif value is not None:
        log.error(word, f"the option {name} takes no value", f"no{name} turns it off")
    elif name in SWITCHES:
        field, on, off = SWITCHES[name]
        return {field: on, **_IMPLIED.get(name, {})} if wanted else {field: off}
    return {}
