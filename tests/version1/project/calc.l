DIGIT   [0-9]
%%
{DIGIT}+    { yylval = int(yytext); return NUM }
[-+*/()\n]  { return yytext }
[ \t]+      ;
.           { yyerror(f"stray {yytext!r}") }
