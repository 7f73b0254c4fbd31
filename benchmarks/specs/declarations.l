%%
[A-Z][a-z]*  { return TYPENAME }
[a-z]+       { return ID }
[ \n]+       ;
.            { return yytext }
