%x COMMENT
%%
\"(\\.|[^"\\\n])*\"     ECHO
'(\\.|[^'\\\n])*'       ECHO
"//".*                  ;
"/*"                    { BEGIN(COMMENT) }

<COMMENT>"*/"           { yyout.write(" "); BEGIN(INITIAL) }
<COMMENT>\n             ECHO
<COMMENT>.              ;
<COMMENT><<EOF>>        { yyerror("the comment is never closed"); yyterminate() }
