%{
#include <stdio.h>
extern char *yytext;
extern int yylineno;
int errors;
%}
%token NUM A END
%token POWER "^"
%left '+' '-'
%left '*' '/' '%'
%%
all   : lines END            { printf("bye\n"); return errors > 0; } ;
lines : | lines line ;
line  : e '\n'               { printf("%d\n", $1); }
      | '#' { $$ = 5; } e '\n' { if ($3 == 0) YYERROR; printf("%d\n", $2 * $3); }
      | '$' NUM items '\n'
      | error END            { YYABORT; }
      | error '\n'           { yyerrok; }
      ;
items : A                    { printf("%d\n", $0); }
      | items A              { printf("%d\n", $0 + 1); }
      ;
e     : e[a] '+' e[b]        { $$ = $a + $b; }
      | e '-' e              { $$ -= $3; }
      | e '*' e              { $$ = $1 * $3; }
      | e '/' e              { if ($3) $$ = $1 / $3; else yyerror("zero"); }
      | e '%' e              { $$ = $1 % $3; }
      | '(' e ')'            { $$ = $2; }
      | NUM "^" NUM | NUM "=" NUM | NUM | A
      ;
%%
int yyerror(char *s) { errors++; printf("%d: %s at '%s' after %d\n", yylineno, s, yytext, yylval); }
int main() { int failed = yyparse(); printf("%d\n", yynerrs); return failed * 7; }
