/* JSON (RFC 8259) to Python values. */
%lexer "json.l"
%token STRING "string" NUMBER "number" TRUE "true" FALSE "false" NULL "null"
%%
value    : STRING | NUMBER | TRUE | FALSE | NULL
         | '{' '}'                        { $$ = {} }
         | '{' members '}'                { $$ = $members }
         | '[' ']'                        { $$ = [] }
         | '[' elements ']'               { $$ = $elements }
         ;
members  : STRING ':' value               { $$ = {$1: $3} }
         | members ',' STRING ':' value   { $1[$3] = $5 }
         ;
elements : value                          { $$ = [$1] }
         | elements ',' value             { $1.append($3) }
         ;
