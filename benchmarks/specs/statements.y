%lexer "statements.l"
%token IF ELSE WHILE RETURN AND OR NOT NAME NUMBER STRING EQ LE
%%
statements  : %empty                            { $$ = [] }
            | statements statement              { $1.append($2) }
            ;
statement   : NAME '=' expr ';'                 { $$ = ("=", $1, $3) }
            | IF '(' expr ')' block             { $$ = ("if", $3, $5, None) }
            | IF '(' expr ')' block ELSE block  { $$ = ("if", $3, $5, $7) }
            | WHILE '(' expr ')' block          { $$ = ("while", $3, $5) }
            | RETURN expr ';'                   { $$ = ("return", $2) }
            | error ';'
            ;
block       : '{' statements '}'                { $$ = $2 } ;
expr        : expr OR conjunction               { $$ = ("or", $1, $3) }
            | conjunction
            ;
conjunction : conjunction AND comparison        { $$ = ("and", $1, $3) }
            | comparison
            ;
comparison  : sum '<' sum                       { $$ = ("<", $1, $3) }
            | sum LE sum                        { $$ = ("<=", $1, $3) }
            | sum EQ sum                        { $$ = ("==", $1, $3) }
            | sum
            ;
sum         : sum '+' term                      { $$ = ("+", $1, $3) }
            | sum '-' term                      { $$ = ("-", $1, $3) }
            | term
            ;
term        : term '*' unary                    { $$ = ("*", $1, $3) }
            | term '/' unary                    { $$ = ("/", $1, $3) }
            | unary
            ;
unary       : '-' unary                         { $$ = ("neg", $2) }
            | NOT unary                         { $$ = ("not", $2) }
            | atom
            ;
atom        : NUMBER
            | STRING
            | NAME                              { $$ = ("name", $1) }
            | NAME '(' arguments ')'            { $$ = ("call", $1, $3) }
            | '(' expr ')'                      { $$ = $2 }
            ;
arguments   : expr                              { $$ = [$1] }
            | arguments ',' expr                { $1.append($3) }
            ;
