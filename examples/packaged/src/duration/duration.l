%%
[0-9]+      { yylval = int(yytext); return NUMBER }
h           { yylval = 3600; return UNIT }
m|min       { yylval = 60; return UNIT }
s           { yylval = 1; return UNIT }
[-+*()]     { return yytext }
[ \t\n]+    ;
.           { yyerror(f"stray {yytext!r}") }
