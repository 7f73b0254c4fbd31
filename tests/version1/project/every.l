%option noyywrap yylineno stack case-insensitive
%x COMMENT STRING
%s LOUD
DIGIT   [[:digit:]]
%{
pieces = []
%}
%%
"/*"                yy_push_state(COMMENT)
<COMMENT>{
  "*/"              yy_pop_state()
  .|\n              ;
}
\"                  { pieces.clear(); BEGIN(STRING) }
<STRING>[^"]+       pieces.append(yytext)
<STRING>\"          { BEGIN(INITIAL); yylval = "".join(pieces); return TEXT }
^#.*                ;
{DIGIT}+/".."       |
{DIGIT}{1,9}        { yylval = int(yytext); return NUM }
".."|"<="           return yytext
import|override     return yytext.lower()
\p{L}+              return NAME
"+="                { yyless(1); return "+" }
[ \t\n]+            ;
.                   return yytext
