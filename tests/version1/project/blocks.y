/* A language with blocks marked by indentation, written out again with braces. */
%{
from textwrap import indent
%}
%lexer "blocks.l"
%token NAME NUMBER NEWLINE INDENT DEDENT
%nonassoc '<' "=="
%left '+' '-'
%left '*' '%'
%%
program    : statements                         { $$ = "\n".join($1) }
           ;
statements : statement                          { $$ = [$1] }
           | statements statement               { $1.append($2) }
           ;
statement  : NAME '=' expr NEWLINE              { $$ = f"{$NAME} = {$expr};" }
           | "print" expr NEWLINE               { $$ = f"print({$expr});" }
           | "while" expr block                 { $$ = f"while ({$expr}) {$block}" }
           | "if" expr block                    { $$ = f"if ({$expr}) {$block}" }
           | "if" expr block "else" block       { $$ = f"if ({$2}) {$3} else {$5}" }
           ;
block      : ':' NEWLINE INDENT program DEDENT  { $$ = "{\n" + indent($4, "  ") + "\n}" }
           ;
expr       : expr '<' expr                      { $$ = f"{$1} < {$3}" }
           | expr "==" expr                     { $$ = f"{$1} == {$3}" }
           | expr '+' expr                      { $$ = f"{$1} + {$3}" }
           | expr '-' expr                      { $$ = f"{$1} - {$3}" }
           | expr '*' expr                      { $$ = f"{$1} * {$3}" }
           | expr '%' expr                      { $$ = f"{$1} % {$3}" }
           | '(' expr ')'                       { $$ = f"({$2})" }
           | NAME
           | NUMBER
           ;
