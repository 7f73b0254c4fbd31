%{
import re
import sys
%}
%token NUM
%%
lines  : %empty
       | lines '\n'
       | lines expr '\n'    { print($expr) }
       ;
expr   : expr '+' term      { $$ = $1 + $3 }
       | expr '-' term      { $$ = $1 - $3 }
       | term
       ;
term   : term '*' factor    { $$ = $1 * $3 }
       | factor
       ;
factor : '(' expr ')'       { $$ = $2 }
       | NUM
       ;
%%
def read_words():
    for line in sys.stdin:
        yield from re.findall(r"\d+|\S|\n", line)


words = read_words()


def yylex():
    """The type of the next token, or None at the end. Its value goes in yylval."""
    global yylval
    word = next(words, None)
    if word is not None and word.isdecimal():
        yylval = int(word)
        return "NUM"
    return word


def yyerror(message):
    print(message, file=sys.stderr)


if __name__ == "__main__":
    sys.exit(yyparse())
