/* Arrow functions and destructuring, as JavaScript has them. */
%glr-parser
%lexer "arrows.l"
%token NAME NUMBER
%expect-rr 7
%%
/* `([a, b], c)` is parameters if `=>` follows it, and values if not. */
expr : sum
     | '(' patterns[parameters] ')' "=>" body[body]  -> Function
     | pattern[target] '=' expr[value]               -> Assign ;

pattern : NAME[name]               -> Bind
        | '[' patterns[parts] ']'  -> Unpack ;

/* `{ a }` is both a block and an object. After `=>`, the block wins. */
body : '{' separated_list(';', expr)[statements] '}'  %dprec 2  -> Block
     | expr                                           %dprec 1 ;

sum : atom
    | sum[left] '+' atom[right]  -> Add ;

atom : NAME[name]                               -> Name
     | NUMBER[value]                            -> Number
     | atom[function] '(' exprs[arguments] ')'  -> Call
     | '(' exprs[items] ')'                     -> Group
     | '[' exprs[items] ']'                     -> Array
     | '{' separated_list(',', NAME)[keys] '}'  -> Object ;

patterns : separated_list(',', pattern) ;
exprs : separated_list(',', expr) ;
