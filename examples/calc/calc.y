%lexer "calc.l"
%token NUM "number"
%left '+' '-'
%left '*' '/'
%precedence UMINUS
%%
lines : %empty
      | lines '\n'
      | lines expr end         { print(f"= {$expr}") }
      | lines error end        { yyerrok }
      ;
end   : '\n' | YYEOF ;
expr  : expr '+' expr          { $$ = $1 + $3 }
      | expr '-' expr          { $$ = $1 - $3 }
      | expr '*' expr          { $$ = $1 * $3 }
      | expr[a] '/' expr[b]    {
            if $b == 0:
                yyerror("division by zero", @b)
                YYERROR
            $$ = $a / $b
        }
      | '-' expr %prec UMINUS  { $$ = -$2 }
      | '(' expr ')'           { $$ = $2 }
      | NUM
      ;
