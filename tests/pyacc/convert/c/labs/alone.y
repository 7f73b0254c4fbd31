%{
#include <ctype.h>
#include <stdio.h>
#define YYSTYPE double
int yylex(void);
void yyerror(const char *);
%}
%token NUMBER
%left '+' '-'
%left '*' '/'
%right UMINUS
%%
lines : lines e '\n'   { printf("%g\n", $2); }
      | lines '\n'
      | /* nothing */
      | error '\n'     { yyerror("again:"); yyerrok; }
      ;
e : e '+' e { $$ = $1 + $3; } | e '-' e { $$ = $1 - $3; }
  | e '*' e { $$ = $1 * $3; } | e '/' e { $$ = $1 / $3; }
  | '-' e %prec UMINUS { $$ = -$2; } | '(' e ')' { $$ = $2; } | NUMBER ;
%%
int yylex(void) {
    int c;
    while ((c = getchar()) == ' ');
    if (c == '.' || isdigit(c)) { ungetc(c, stdin); scanf("%lf", &yylval); return NUMBER; }
    return c;
}
void yyerror(const char *s) { fprintf(stderr, "%s\n", s); }
int main(void) { return yyparse(); }
