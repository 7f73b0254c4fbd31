%lexer "numbers.l"
%token NUM "number"
%nonassoc '<'
%left '+' '-'
%left '*' '/'
%precedence NEGATION
%right '^'
%%
expr : expr '<' expr            { $$ = f"({$1} < {$3})" }
     | expr '+' expr            { $$ = f"({$1} + {$3})" }
     | expr '-' expr            { $$ = f"({$1} - {$3})" }
     | expr '*' expr            { $$ = f"({$1} * {$3})" }
     | expr '/' expr            { $$ = f"({$1} / {$3})" }
     | expr '^' expr            { $$ = f"({$1} ^ {$3})" }
     | '-' expr %prec NEGATION  { $$ = f"(-{$2})" }
     | '(' expr ')'             { $$ = $2 }
     | NUM
     ;
