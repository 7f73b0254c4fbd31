%option noyywrap nounput noinput
PLAIN    [^"\\\x00-\x1f]
ESCAPED  \\(["\\/bfnrt]|u[0-9a-fA-F]{4})
%%
[ \t\r\n]+  ;
true        return T_TRUE;
false       return T_FALSE;
null        return T_NULL;
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?  return T_NUMBER;
\"({PLAIN}|{ESCAPED})*\"                        return T_STRING;
.           return yytext[0];
