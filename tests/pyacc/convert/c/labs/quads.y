%{
#include <stdio.h>
#include <string.h>
#include "quads.h"
void show(tree *);
%}
%union { char name[8]; double real; char sign; char *text; Operand operand; tree *tree; }
%token <name> id
%token <real> REAL
%token <text> LABEL LEAF
%token<sign>OP
%type <operand> e
%type <tree> t
%left OP '&'
%%
all : all one ';' | ;
one : id '=' e      { printf("%s = %s (%d)\n", $1, $3.place, $3.count); }
    | t             { show($1); }
    | LABEL         { printf("%s %s\n", $1, yylval.text); }
    ;
e   : e OP e        { sprintf($$.place, "t%d", ++temporaries); $$.count += $3.count;
                      printf("%s = %s %c %s\n", $$.place, $1.place, $2, $3.place); }
    | '(' e ')'     { $$ = $2; }
    | id            { strcpy($$.place, $1); $$.count = 1; }
    | REAL          { snprintf($$.place, 8, "%g", $1 / 3); $$.count = 0; }
    ;
t   : t '&' t       { $$ = node("and", $1, node("to", $3, NULL)); }
    | LEAF          { $$ = node($1, 0, 0); }
    ;
%%
void show(tree *t) { if (!t) return; printf("(%s", t->label); show(t->left); show(t->right); printf(")"); }
void yyerror() { puts("no"); }
int main() { return yyparse(); }
