%{
# Names that later releases give a meaning must stay the grammar's own.
class Visitor: pass
Transformer = Forest = AmbiguityError = Expr = describe = parse_all = 1
%}
%code requires { total = 0 }
%lexer "every.l"
%define lr.type ielr
%define parse.error verbose
%locations
%token <int> NUM 300 "number"
%token NAME TEXT
%token LE "<="
%type <any> expr
%nonassoc LE ".."
%left '+' '-'
%left '*'
%precedence NEG
%start top expr
%expect 0
%%
top  : item*                    { $$ = $1, total, Transformer + Forest } ;
item : expr ';'                 { total += 1 }
     | "import" NAME[name] ';'  { $$ = $name, @name.first_line, @$.last_column }
     | "override" { $$ = 1 } braced(fallback) { $$ = $2, $3 }
     | error ';'                { yyerrok; $$ = "error" }
     ;
fallback  : NAME ('=' TEXT { $$ = $2 })? { $$ = $1, $2 } ;
braced(X) : '{' separated_list(',', X) '}' { $$ = dict($2) } ;
%inline op : '+' | '-' | '*' ;
expr : expr op expr             { $$ = [$1, $op, $3] }
     | expr "<=" expr           { $$ = $1 <= $3 }
     | expr ".." expr           { $$ = [*range($1, $3)] }
     | '-' expr %prec NEG       { $$ = -$2 }
     | NUM
     ;
