"""A small language of statements, for tests of repair."""

from functools import cache

from tests.support.parsers import load

SCANNER = r"""%%
[0-9]+      { yylval = int(yytext); return NUM }
print       { return yytext }
[a-z]+      { return ID }
\"[^"]*\"   { return TEXT }
#.*         ;
[ \t\n]+    ;
[-+*(){};=] { return yytext }
!           { raise KeyError("bang") }
.           { yyerror(f"stray {yytext}") }
"""

GRAMMAR = """%token NUM ID TEXT
%left '+' '-'
%left '*'
{declarations}
%%
block : %empty               {{ $$ = [] }}
      | block statement      {{ $1.append($2) }}
      ;
statement
      : ID '=' e ';'         {{ $$ = $1, $3 }}
      | "print" TEXT ';'     {{ $$ = $2 }}
      | '{{' block '}}'      {{ $$ = $2 }}
      {rules}
      ;
e     : e '+' e              {{ $$ = $1 + $3 }}
      | e '-' e              {{ $$ = $1 - $3 }}
      | e '*' e              {{ $$ = $1 * $3 }}
      | '(' e ')'            {{ $$ = $2 }}
      | NUM
      ;
"""


def grammar(declarations="%missing NUM { 0 }", rules=""):
    return GRAMMAR.format(declarations=declarations, rules=rules)


@cache
def statements(*parts, engine=None, scanner=SCANNER, **options):
    """`engine` only keeps apart the modules that were loaded for each."""
    return load(grammar(*parts), scanner, **{"repair": True, **options})


def run(module, source, **options):
    """The value, or "failed"; and the errors."""
    errors = []
    try:
        return module.parse(source, on_error=errors.append, **options), errors
    except module.ParseError:
        return "failed", errors


def said(module, source, **options):
    value, errors = run(module, source, **options)
    return value, [error.message for error in errors]
