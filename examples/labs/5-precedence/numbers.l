%%
[0-9]+      { yylval = int(yytext); return NUM }
[ \t\n]+    ;
.           { return yytext }
