%{
import re
%}
%option noyywrap yylineno
%%
[0-9]+      {
        yylval = atoi(yytext)
        return NUMBER
    }
[a-z]+      {
        yylval = yytext
        return NAME
    }
[-+*/%()=;] { return yytext[0] }
[ \t\n]     ;
.           { print(f"line {yylineno}: stray '{yytext[0]}'") }
%%
# What C does, and Python does not


def int32(number):
    """An int overflows, as in C."""
    return (number + 2**31) % 2**32 - 2**31


def atoi(text):
    """The int that the text begins with, or 0."""
    found = re.match(r"[ \t-\r]*([-+]?)0*([0-9]{1,20})", text)
    number = int(found[1] + found[2]) if found else 0
    return int32(max(-(2**63), min(number, 2**63 - 1)))
