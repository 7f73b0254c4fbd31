"""The names of flex that pylex does not have, and what to write in their place."""

_VARIABLES = ("text", "leng", "lineno", "column", "extra", "in", "out", "lval", "lloc")
_ABOUT_FLEX = (
    "FLEX_SCANNER",
    "YY_FLEX_LEX_COMPAT",
    *(f"YY_FLEX_{part}_VERSION" for part in ("MAJOR", "MINOR", "SUBMINOR")),
)
_DEBUG = "to see each match, generate with -d or write %option debug"
_MEMORY = "Python looks after the memory"
_NEW_SCANNER = "a scanner is made by Lexer(source, extra=...)"

# What flex would call or read, if the spec defined it.
NEVER_USED = {
    "YY_INPUT": "set yyin to any object whose read(size) gives strings",
    "YY_DECL": "pass arguments as Lexer(source, extra=...), and read them in yyextra",
    "YY_BREAK": "to run code at every match, define YY_USER_ACTION()",
    "YY_FATAL_ERROR": "a failure is an exception: catch it where the scan is started",
    "YYLMAX": "a token may have any length",
    "yyterminate": "give a last token in an <<EOF>> rule; "
    "an action must return what this function gives",
    "yy_flex_debug": _DEBUG,
    **dict.fromkeys(("yyalloc", "yyrealloc", "yyfree"), _MEMORY),
}

# For a name that code uses, and that nothing defines.
INSTEAD = {
    **NEVER_USED,
    "t": "an action has no token object: read yytext, set yylval, and return the type",
    "YY_FATAL_ERROR": "raise an exception, or call yyerror(message)",
    "yy_scan_buffer": "write yy_scan_string(text)",
    "YY_END_OF_BUFFER_CHAR": "a text needs no mark at its end",
    **dict.fromkeys(("yy_act", "YY_NUM_RULES"), "rules have no numbers: count in each"),
    **dict.fromkeys(("yyget_debug", "yyset_debug"), _DEBUG),
    **dict.fromkeys(("yylex_init", "yylex_init_extra"), _NEW_SCANNER),
    **dict.fromkeys(("yytables_fload", "yytables_destroy"), "the tables are built in"),
    **dict.fromkeys(_ABOUT_FLEX, "this scanner is not made by flex: drop the test"),
    **{f"yyget_{name}": f"write yy{name}" for name in _VARIABLES},
    **{f"yyset_{name}": f"assign to yy{name}" for name in _VARIABLES[2:]},
}
