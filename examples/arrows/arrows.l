%%
[A-Za-z_][A-Za-z_0-9]*  { return NAME }
[0-9]+                  { yylval = int(yytext); return NUMBER }
"=>"                    { return "=>" }
[ \t\n]+                ;
[][(){},;=+]            { return yytext }
.                       { yyerror(f"stray {yytext!r}") }
