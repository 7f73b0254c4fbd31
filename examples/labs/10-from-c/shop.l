%{
#include <stdlib.h>
#include <string.h>
#include "y.tab.h"
%}
%option noyywrap yylineno
%%
[0-9]+      { yylval.number = atoi(yytext); return NUMBER; }
[a-z]+      { yylval.name = strdup(yytext); return NAME; }
[-+*/%()=;] return yytext[0];
[ \t\n]     ;
.           printf("line %d: stray '%c'\n", yylineno, yytext[0]);
%%
