"""The names that lex gives a spec's code, and what each is in a generated module."""

from typing import NamedTuple


class Word(NamedTuple):
    member: str  # of the Lexer
    feature: str | None = None  # the part of the run time that has it
    takes: str = ""  # a function's parameters

    @property
    def argument_counts(self) -> range:
        most = len(self.takes.split())
        return range(most - self.takes.count("="), most + 1)


VARIABLES = {
    "yytext": Word("_yytext", "text"),
    "yylval": Word("_yylval", "value"),
    "yylineno": Word("_yylineno"),
    "yyextra": Word("extra"),
    "yyout": Word("yyout"),
    "yyin": Word("_input.source"),
    "yycolumn": Word("_yycolumn", "column"),
    "yylloc": Word("_yylloc", "yylloc"),
    "yyfilename": Word("filename"),
    "YY_START": Word("condition"),
    "YYSTATE": Word("condition"),
    "YY_CURRENT_BUFFER": Word("_current_input()", "inputs"),
}

FUNCTIONS = {
    "BEGIN": Word("begin", "begin", "condition"),
    "yy_push_state": Word("_push_state", "stack", "condition"),
    "yy_top_state": Word("_top_state", "stack"),
    "yyless": Word("_less", "less", "length"),
    "input": Word("_take", "input"),
    "yyinput": Word("_take", "input"),
    "unput": Word("_unput", "unput", "text"),
    "output": Word("yyout.write", None, "text"),
    "yyerror": Word("_report", None, "message"),
    "yyrestart": Word("_restart", None, "source, filename=None"),
    "yypush_buffer_state": Word("_push_input", "inputs", "source, filename=None"),
    "yy_create_buffer": Word("_create_input", "inputs", "source, size=0"),
    "yy_new_buffer": Word("_create_input", "inputs", "source, size=0"),
    "yy_scan_string": Word("_switch_input", "inputs", "text, filename=None"),
    "yy_scan_bytes": Word("_scan_part", "inputs", "text, length"),
    "yy_switch_to_buffer": Word("_switch_input", "inputs", "source, filename=None"),
    "yy_delete_buffer": Word("_delete_input", "inputs", "buffer"),
    "yy_flush_buffer": Word("_flush", "flush", "buffer"),
    "yy_set_interactive": Word("_set_interactive", "interactive", "flag"),
    "YY_AT_BOL": Word("_at_line_start"),
    "yy_set_bol": Word("_set_line_start", None, "flag"),
    "yylex_destroy": Word("_destroy", "destroy"),
}

# These work with or without parentheses.
STATEMENTS = {
    "ECHO": Word("_echo", "text"),
    "REJECT": Word("_reject", "reject"),
    "yyterminate": Word("_terminate", "terminate"),
    "yymore": Word("_keep_text", "more"),
    "yy_pop_state": Word("_pop_state", "stack"),
    "yypop_buffer_state": Word("_pop_input", "inputs"),
    "YY_FLUSH_BUFFER": Word("_flush", "flush"),
    "YY_NEW_FILE": Word("_new_file", "new_file"),
}

WORDS = VARIABLES | FUNCTIONS | STATEMENTS
NAMES = frozenset({*WORDS, "yyleng", "yylexer", "yyscanner", "YY_BUF_SIZE", "YY_NULL"})

# Assigning to one of these sets the scanner's, as in C, and makes no local variable.
SHARED = frozenset({"yylval", "yylineno", "yyextra", "yyin", "yyout", "yyleng"})
# Likewise, unless the spec has a variable of that name.
SETTABLE = SHARED | {"yycolumn", "yylloc", "yyfilename"}

PARTS_OF_YYLLOC = (
    *("first_line", "first_column", "last_line", "last_column", "filename"),
    *("line", "column", "end_line", "end_column", "start", "end"),
)

# The types that mean something to a parser, and that no scanned text may pass for.
RESERVED_TYPES = ("$end", "YYEMPTY", "YYEOF", "YYUNDEF", "YYerror")

# A grammar's code has its own meaning for these.
PARSER_NAMES = frozenset(
    {"yyerror", "yylexer", "yyextra", "yylval", "yylloc", "input", "output"}
)

TAKE_A_CONDITION = frozenset({"BEGIN", "yy_push_state"})

# What a part of the run time needs of the others.
_NEEDS = {
    **dict.fromkeys(("less", "more", "value", "length"), ("text",)),
    "destroy": ("current",),
}


def with_needs(features: set[str]) -> frozenset[str]:
    return frozenset(features).union(*(_NEEDS.get(name, ()) for name in features))
