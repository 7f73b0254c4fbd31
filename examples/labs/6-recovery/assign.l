%%
[0-9]+      { yylval = int(yytext); return NUM }
[a-z]+      { return NAME }
[ \t\n]+    ;
.           { return yytext }
