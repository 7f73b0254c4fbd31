%{
#include "quads.h"
#include "y.tab.h"
%}
%%
[a-z]+      { strcpy(yylval.name, yytext); return id; }
[0-9.]+     { yylval.real = atof(yytext); return REAL; }
@[a-z]+     { yylval.text = yytext; return LABEL; }
[A-Z]       { yylval.text = strdup(yytext); return LEAF; }
[-+*]       { yylval.sign = yytext[0]; return OP; }
[=;()&]     return yytext[0];
.|\n
