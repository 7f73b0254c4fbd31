%lexer "calc.l"
%token NUM "number"
%left '+' '-'
%left '*' '/'
%precedence UMINUS
%%
lines : %empty
      | lines expr '\n'        { print(f"= {$expr}") }
      | lines error '\n'       { yyerrok }
      ;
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
