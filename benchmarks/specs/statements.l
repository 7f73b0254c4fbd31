%%
[ \t\n]+                ;
#.*                     ;
if                      { return IF }
else                    { return ELSE }
while                   { return WHILE }
return                  { return RETURN }
and                     { return AND }
or                      { return OR }
not                     { return NOT }
[A-Za-z_][A-Za-z0-9_]*  { return NAME }
[0-9]+                  { yylval = int(yytext); return NUMBER }
\"[^"\n]*\"             { yylval = yytext[1:-1]; return STRING }
"=="                    { return EQ }
"<="                    { return LE }
[-+*/<=(){},;]          { return yytext }
.                       { yyerror(f"stray {yytext!r}") }
