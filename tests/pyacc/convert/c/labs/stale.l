%{
#include "y.tab.h"
extern yylval;
void yyerror(char *);
%}
%%
[0-9]+      { yylval = atoi(yytext); return NUM; }
[a-z]       return A;  // it sets no value
"?"         yyerror("stray");
"!"         return 258;
[ ]         ;
<<EOF>>     return END;
.|\n        return yytext[0];
