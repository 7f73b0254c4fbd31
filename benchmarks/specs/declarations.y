/* As in C++, `T (x) = y;` is a declaration or an assignment, and the declaration wins. */
%glr-parser
%lexer "declarations.l"
%token TYPENAME ID
%expect-rr 1
%%
program : %empty             { $$ = [] }
        | program statement  { $1.append($2) } ;
statement : expr ';'     %dprec 1
          | declaration  %dprec 2 ;
declaration : TYPENAME declarator ';'           { $$ = ("declare", $1, $2) }
            | TYPENAME declarator '=' expr ';'  { $$ = ("declare", $1, $2, $4) } ;
declarator : ID | '(' declarator ')'  { $$ = $2 } ;
expr : sum | sum '=' expr  { $$ = ("=", $1, $3) } ;
sum : atom | sum '+' atom  { $$ = ("+", $1, $3) } ;
atom : ID | TYPENAME '(' expr ')'  { $$ = ("cast", $1, $3) } ;
