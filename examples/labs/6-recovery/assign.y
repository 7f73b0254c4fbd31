%{
values = {}
%}
%lexer "assign.l"
%token NUM "number" NAME "name"
%%
program   : %empty
          | program statement
          ;
statement : NAME '=' sum ';'    { values[$1] = $3; print($1, "is", $3) }
          | error ';'           { yyerrok }
          ;
sum       : sum '+' operand     { $$ = $1 + $3 }
          | operand
          ;
operand   : NUM
          | NAME                {
                if $1 not in values:
                    yyerror(f"{$1} has no value", @1)
                    YYERROR
                $$ = values[$1]
            }
          ;
