%{
#include <stdio.h>
#include <string.h>
#define MAX 20

struct entry { char name[16]; int value; } table[MAX];
int count = 0, errors = 0;

extern int yylineno;
int yylex(void);
int find(const char *name);
void yyerror(const char *message);
%}
%union { int number; char *name; }
%token <number> NUMBER
%token <name> NAME
%type <number> expr
%left '+' '-'
%left '*' '/' '%'
%%
program : /* empty */
        | program NAME '=' expr ';'  { table[find($2)].value = $4; }
        | program error ';'          { yyerrok; }
        ;
expr    : expr '+' expr              { $$ = $1 + $3; }
        | expr '-' expr              { $$ = $1 - $3; }
        | expr '*' expr              { $$ = $1 * $3; }
        | expr '/' expr              { $$ = $1 / $3; }
        | expr '%' expr              { $$ = $1 % $3; }
        | '(' expr ')'               { $$ = $2; }
        | NAME                       { $$ = table[find($1)].value; }
        | NUMBER
        ;
%%
/* A name that is not in the table is added, with the value 0. */
int find(const char *name)
{
    for (int i = 0; i < count; i++)
        if (strcmp(table[i].name, name) == 0)
            return i;
    strcpy(table[count].name, name);
    return count++;
}

void yyerror(const char *message)
{
    printf("line %d: %s\n", yylineno, message);
    errors++;
}

int main(void)
{
    yyparse();
    for (int i = 0; i < count; i++)
        printf("%-8s%12d\n", table[i].name, table[i].value);
    return errors > 0;
}
