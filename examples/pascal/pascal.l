/* The tokens of Pascal. */

%option case-insensitive nodefault
%x BRACES STARS AFTER_PROGRAM
%s LAST_DOT

%{
from pascalc.front import literals
%}

DIGITS      [0-9]+
EXPONENT    e[-+]?{DIGITS}
BLANK       [ \t\n\f\v\x1a]
PIECE       '([^'\n]|'')*'|#{DIGITS}|#\$[0-9a-f]+

%%

and|array|begin|case|const|div|do|downto|else|end|for|forward|function |
if|in|mod|not|of|or|otherwise|packed|procedure|program|repeat|shl|shr |
then|to|type|until|uses|var|while|xor |
file|goto|label|record|set|with     { yylval = yytext.lower(); return yylval }

[a-z_][a-z0-9_]*                    { return NAME }

{DIGITS}|\$[0-9a-f]+|%[01]+|&[0-7]+ |
{DIGITS}(\.[0-9]*)?{EXPONENT}       |
{DIGITS}\.{DIGITS}                  |
{DIGITS}\./[^.)0-9]                 {
        yylval = literals.number(yytext)
        if yylval is None:
            yyerror("the number is too large")
            yylval = 1
        return NUMBER
    }

({PIECE})+                          {
        yylval = literals.string(yytext)
        if yylval is None:
            yyerror("a character's code is at most 255")
            yylval = b"?"
        return STRING
    }
({PIECE})*'([^'\n]|'')*             {
        yyerror("the string is not closed on its line")
        yylval = b"??"
        return STRING
    }

":="|"<="|">="|"<>"|".."|[-+*/]=    |
[-+*/=<>()\[\],:;.^@]               { return yytext }
"(."                                { return "[" }
".)"                                { return "]" }

    /* As in Free Pascal, whatever follows the final "end." is not read. */
end/{BLANK}*\.                      { BEGIN(LAST_DOT); return "end" }
<LAST_DOT>\.{BLANK}*                { BEGIN(AFTER_PROGRAM); return "." }
<AFTER_PROGRAM>(.|\n)+              ;

    /* A comment nests inside its own kind. yyextra lists the line of each open one. */
"//".*                              ;
<INITIAL,BRACES>"{"                 { yyextra.append(yylineno); BEGIN(BRACES) }
<INITIAL,STARS>"(*"                 { yyextra.append(yylineno); BEGIN(STARS) }
<BRACES>"}"                         |
<STARS>"*)"                         {
        yyextra.pop()
        if not yyextra:
            BEGIN(INITIAL)
    }
<BRACES>[^{}]+                      ;
<STARS>[^(*]+|[(*]                  ;
<BRACES,STARS><<EOF>>               {
        yyerror(f"the comment that begins on line {yyextra[0]} is not closed")
        yyterminate()
    }

{BLANK}+                            ;
\"[^"\n]*\"                         {
        yyerror("strings are written in single quotes")
        yylval = b"??"
        return STRING
    }
[^\x00-\x7f]+|.                     { yyerror(f"unexpected character {yytext[0]!r}") }
