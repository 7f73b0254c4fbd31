%option noyywrap nounput noinput
%%
[ \t\n]+                ;
#.*                     ;
if                      return T_IF;
else                    return T_ELSE;
while                   return T_WHILE;
return                  return T_RETURN;
and                     return T_AND;
or                      return T_OR;
not                     return T_NOT;
[A-Za-z_][A-Za-z0-9_]*  return T_NAME;
[0-9]+                  return T_NUMBER;
\"[^"\n]*\"             return T_STRING;
"=="                    return T_EQ;
"<="                    return T_LE;
.                       return yytext[0];
