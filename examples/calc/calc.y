%lexer "calc.l"
%token NUM "number"
%left '+' '-'
%left '*' '/'
%precedence UMINUS
%define lr.default-reduction consistent  // so that `1 2` does not print 1
%%
input : lines
      | lines expr             { print(f"= {$expr}") }
      ;
lines : %empty
      | lines '\n'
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
