%option indent
%%
if|else|while|print     { return yytext }
[a-z_]+                 { return NAME }
[0-9]+                  { yylval = int(yytext); return NUMBER }
[-+*%<=():]|"=="        { return yytext }
"#".*                   ;
\\\n                    ;   /* joins two lines */
[ \t]+                  ;
.                       { yyerror(f"stray {yytext!r}") }
