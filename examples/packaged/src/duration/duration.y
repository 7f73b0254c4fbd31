%lexer "duration.l"
%token NUMBER "number" UNIT "unit"
%%
sum    : term
       | sum '+' term        { $$ = $1 + $3 }
       | sum '-' term        { $$ = $1 - $3 }
       ;
term   : length
       | NUMBER '*' term     { $$ = $1 * $3 }
       | '(' sum ')'         { $$ = $2 }
       ;
length : NUMBER UNIT         { $$ = $1 * $2 }
       | length NUMBER UNIT  { $$ = $1 + $2 * $3 }
       ;
