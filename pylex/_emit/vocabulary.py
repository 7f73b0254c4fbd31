"""The names that lex gives a spec's code, and what each is in a generated module."""

from typing import NamedTuple


class Word(NamedTuple):
    member: str  # of the Lexer
    feature: str | None = None  # the part of the run time that has it


VARIABLES = {
    "yytext": Word("_yytext", "text"),
    "yylval": Word("_yylval", "value"),
    "yylineno": Word("_yylineno"),
    "yyextra": Word("extra"),
    "yyout": Word("yyout"),
    "yyin": Word("_input.source"),
    "yycolumn": Word("_column()", "column"),
    "YY_START": Word("condition"),
    "YYSTATE": Word("condition"),
    "YY_CURRENT_BUFFER": Word("_current_input()", "inputs"),
}

FUNCTIONS = {
    "BEGIN": Word("begin", "begin"),
    "yy_push_state": Word("_push_state", "stack"),
    "yy_pop_state": Word("_pop_state", "stack"),
    "yy_top_state": Word("_top_state", "stack"),
    "yyless": Word("_less", "less"),
    "yymore": Word("_keep_text", "more"),
    "input": Word("_take", "input"),
    "yyinput": Word("_take", "input"),
    "unput": Word("_unput", "unput"),
    "output": Word("yyout.write"),
    "yyerror": Word("_report"),
    "yyrestart": Word("_restart"),
    "yypush_buffer_state": Word("_push_input", "inputs"),
    "yypop_buffer_state": Word("_pop_input", "inputs"),
    "yy_create_buffer": Word("_create_input", "inputs"),
    "yy_scan_string": Word("_switch_input", "inputs"),
    "yy_switch_to_buffer": Word("_switch_input", "inputs"),
    "yy_delete_buffer": Word("_delete_input", "inputs"),
    "YY_AT_BOL": Word("_at_line_start"),
    "yy_set_bol": Word("_set_line_start"),
}

# These work with or without parentheses.
STATEMENTS = {
    "ECHO": Word("_echo", "text"),
    "REJECT": Word("_reject", "reject"),
    "yyterminate": Word("_terminate"),
    "YY_FLUSH_BUFFER": Word("_flush", "flush"),
}

WORDS = VARIABLES | FUNCTIONS | STATEMENTS
NAMES = frozenset({*WORDS, "yyleng", "yylexer", "YY_BUF_SIZE", "YY_NULL"})

# Assigning to one of these sets the scanner's, as in C, and makes no local variable.
SHARED = frozenset({"yylval", "yylineno", "yyextra", "yyin", "yyout"})

# A grammar's code has its own meaning for these.
PARSER_NAMES = frozenset({"yyerror", "yylexer", "yyextra", "yylval", "input", "output"})

TAKE_A_CONDITION = frozenset({"BEGIN", "yy_push_state"})

# What a part of the run time needs of the others.
_NEEDS = {"less": {"text"}, "more": {"text"}, "value": {"text"}}


def with_needs(features: set[str]) -> frozenset[str]:
    return frozenset(features).union(*(_NEEDS.get(name, ()) for name in features))
