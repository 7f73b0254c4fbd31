/* The grammar of Pascal. Its actions only build the tree of pascalc/front/syntax.py.

   A syntax error is mended, so the checker still gets a tree. Where no small change
   will do, the `error` rules skip some text, and leave a Broken node for it. */

%lexer "pascal.l"

%{
from pascalc.front.syntax import (
    Arm, ArrayOf, Assign, Binary, Block, Broken, Call, Case, Compound, Const, Field,
    FieldValue, For, Formatted, Heading, If, In, Index, Literal, Name, Parameters,
    Program, Range, RecordOf, Repeat, Routine, SetOf, TypeDef, Unary, Unsupported,
    Values, Var, While, With,
)
%}

%token NAME "name" NUMBER "number" STRING "string"

%define parse.repair
%missing NAME   { "" }
%missing NUMBER { 1 }
%missing STRING { b"?" }
%avoid-insert STRING "forward" "goto" "label" "record" "set" "file" "with" '^' '@' '.'
%avoid-insert "+=" "-=" "*=" "/="
%message "function f;" "a function needs ':' and the type of its result"

/* An else belongs to the nearest if. */
%precedence "then"
%precedence "else"

/* An error is handled by the innermost construct that can take it. */
%precedence OUTER
%precedence error

%%

program
    : heading uses block '.' {
            $$ = Program(@$, $heading, $uses, $block)
            YYACCEPT
        }
    ;
heading
    : %empty
    | "program" ';'                             { $$ = None }
    | "program"                                 { $$ = None }
    | "program" name files ';'                  { $$ = $name }
    ;
files : %empty | '(' names ')' ;
uses  : %empty                                  { $$ = [] }
      | "uses" names ';'                        { $$ = $2 }
      ;

name  : NAME                                    { $$ = Name(@1, $1) }
      | "forward"                               { $$ = Name(@1, $1) }  /* not reserved */
      ;
names : name                                    { $$ = [$1] }
      | names ',' name                          { $1.append($3) }
      ;

/* Declarations */

block
    : declarations compound                     { $$ = Block(@$, $1, $2) }
    ;
declarations
    : %empty                                    { $$ = [] }
    | declarations "const" constants %prec OUTER { $1.extend($3) }
    | declarations "type" types %prec OUTER     { $1.extend($3) }
    | declarations "var" variables %prec OUTER  { $1.extend($3) }
    | declarations routine ';'                  { $1.append($2) }
    | declarations broken                       { $1.append($2) }
    | declarations "label" labels ';'           { $1.append(Unsupported(@2, "labels")) }
    ;
broken : error ';'                              { $$ = Broken(@$) } ;
labels : label_name | labels ',' label_name ;
label_name : NAME | NUMBER ;

constants : constant                            { $$ = [$1] }
          | constants constant                  { $1.append($2) }
          ;
constant
    : name '=' expression ';'                   { $$ = Const(@$, $1, $3) }
    | name ':' denoter '=' value ';'            { $$ = Var(@$, [$1], $3, $5, static=True) }
    | broken
    ;
value
    : expression
    | '(' value ',' values ')'                  { $$ = Values(@$, [$2, *$4]) }
    | '(' field_values ')'                      { $$ = Values(@$, $2) }
    | '(' field_values ';' ')'                  { $$ = Values(@$, $2) }
    ;
field_values
    : name ':' value                            { $$ = [FieldValue(@$, $1, $3)] }
    | field_values ';' name ':' value           { $1.append(FieldValue(@3, $3, $5)) }
    ;
values : value                                  { $$ = [$1] }
       | values ',' value                       { $1.append($3) }
       ;

types : definition                              { $$ = [$1] }
      | types definition                        { $1.append($2) }
      ;
definition
    : name '=' denoter ';'                      { $$ = TypeDef(@$, $1, $3) }
    | broken
    ;

variables : variable                            { $$ = [$1] }
          | variables variable                  { $1.append($2) }
          ;
variable
    : names ':' denoter ';'                     { $$ = Var(@$, $1, $3) }
    | names ':' denoter '=' value ';'           { $$ = Var(@$, $1, $3, $5) }
    | broken
    ;

denoter
    : simple_type
    | packed "array" '[' indexes ']' "of" denoter[element] {
            $$ = $element
            for index in reversed($indexes):
                $$ = ArrayOf(@$, index, $$)
        }
    | packed "array" "of" denoter               { $$ = Unsupported(@2, "arrays without bounds") }
    | packed "record" fields "end"              { $$ = RecordOf(@2, $3) }
    | packed "set" "of" denoter                 { $$ = Unsupported(@2, "set variables") }
    | packed "file" "of" denoter                { $$ = Unsupported(@2, "files") }
    | packed "file"                             { $$ = Unsupported(@2, "files") }
    | '^' name                                  { $$ = Unsupported(@$, "pointers") }
    | '(' name ',' names ')'                    { $$ = Unsupported(@$, "enumerations") }
    ;
simple_type
    : sum
    | sum ".." sum                              { $$ = Range(@$, $1, $3) }
    ;
indexes : simple_type                           { $$ = [$1] }
        | indexes ',' simple_type               { $1.append($3) }
        ;
packed : %empty | "packed" ;
fields
    : %empty                                    { $$ = [] }
    | field                                     { $$ = [$1] }
    | field ';' fields                          { $$ = $3; $$.insert(0, $1) }
    | "case" tag "of" variants                  { $$ = [Unsupported(@1, "variant records")] }
    ;
field : names ':' denoter                       { $$ = Var(@$, $1, $3) } ;
tag : name | name ':' name ;
variants : variant | variant ';' | variant ';' variants ;
variant : choices ':' '(' fields ')' ;

routine
    : routine_heading ';' block                 { $$ = Routine(@$, $1, $3) }
    | routine_heading ';' "forward"             { $$ = Routine(@$, $1, None) }
    ;
routine_heading
    : "procedure" name parameters               { $$ = Heading(@$, $2, $3, None) }
    | "function" name parameters ':' denoter    { $$ = Heading(@$, $2, $3, $5) }
    ;
parameters
    : %empty                                    { $$ = [] }
    | '(' ')'                                   { $$ = [] }
    | '(' groups ')'                            { $$ = $2 }
    ;
groups : group                                  { $$ = [$1] }
       | groups ';' group                       { $1.append($3) }
       ;
group
    : names ':' denoter                         { $$ = Parameters(@$, "", $1, $3) }
    | mode names ':' denoter                    { $$ = Parameters(@$, $1, $2, $4) }
    | routine_heading                           { $$ = Unsupported(@$, "routines as parameters") }
    ;
mode : "var" | "const" ;

/* Statements */

compound
    : "begin" statements "end"                  { $$ = Compound(@$, $2) }
    ;
statements
    : statement                                 { $$ = [$1] }
    | statements ';' statement                  { $1.append($3) }
    | statements error
    ;
statement
    : %empty
    | place ":=" expression                     { $$ = Assign(@$, $1, $3) }
    | place update expression                   { $$ = Assign(@$, $1, Binary(@2, $2[0], $1, $3)) }
    | name                                      { $$ = Call(@$, $1, []) }
    | call
    | structured
    | "goto" label_name                         { $$ = Unsupported(@1, "goto") }
    ;
update : "+=" | "-=" | "*=" | "/=" ;
structured
    : compound
    | "if" expression "then" statement          { $$ = If(@$, $2, $4, None) }
    | "if" expression "then" statement "else" statement
                                                { $$ = If(@$, $2, $4, $6) }
    | "while" expression "do" statement         { $$ = While(@$, $2, $4) }
    | "repeat" statements "until" expression    { $$ = Repeat(@$, $2, $4) }
    | "for" name ":=" expression direction expression "do" statement
                                                { $$ = For(@$, $2, $4, $5, $6, $8) }
    | "case" expression "of" arms "end"         { $$ = Case(@$, $2, $4, []) }
    | "case" expression "of" arms otherwise statements "end"
                                                { $$ = Case(@$, $2, $4, $6) }
    | "with" expressions "do" statement         { $$ = With(@$, $2, $4) }
    ;
direction : "to" | "downto" ;
otherwise : "else" | "otherwise" ;

arms     : arm_list | arm_list ';' ;
arm_list : arm                                  { $$ = [$1] }
         | arm_list ';' arm                     { $1.append($3) }
         ;
arm : choices ':' statement                     { $$ = Arm(@$, $1, $3) }
    ;
choices : choice                                { $$ = [$1] }
        | choices ',' choice                    { $1.append($3) }
        ;
choice
    : expression
    | expression ".." expression                { $$ = Range(@$, $1, $3) }
    ;

/* Expressions */

expression
    : sum
    | expression comparing sum                  { $$ = Binary(@2, $2, $1, $3) }
    | expression "in" sum                       { $$ = In(@2, $1, $3) }
    ;
sum : term
    | sum adding term                           { $$ = Binary(@2, $2, $1, $3) }
    ;
term
    : factor
    | term multiplying factor                   { $$ = Binary(@2, $2, $1, $3) }
    ;
factor
    : place
    | call
    | NUMBER                                    { $$ = Literal(@1, $1) }
    | STRING                                    { $$ = Literal(@1, $1) }
    | '(' expression ')'                        { $$ = $2 }
    | '[' choices ']'                           { $$ = SetOf(@$, $2) }
    | '[' ']'                                   { $$ = SetOf(@$, []) }
    | prefix factor                             { $$ = Unary(@$, $1, $2) }
    | '@' place                                 { $$ = Unsupported(@1, "pointers") }
    ;
comparing   : '=' | "<>" | '<' | "<=" | '>' | ">=" ;
adding      : '+' | '-' | "or" | "xor" ;
multiplying : '*' | '/' | "div" | "mod" | "and" | "shl" | "shr" ;
prefix      : '+' | '-' | "not" ;

place
    : name
    | indexed '[' expressions ']' {
            for index in $expressions:
                $$ = Index(@$, $$, index)
        }
    | indexed '.' name                          { $$ = Field(@$, $1, $3) }
    | place '^'                                 { $$ = Unsupported(@$, "pointers") }
    ;
indexed : place | call ;
expressions : expression                        { $$ = [$1] }
            | expressions ',' expression        { $1.append($3) }
            ;

call
    : name '(' ')'                              { $$ = Call(@$, $1, []) }
    | name '(' arguments ')'                    { $$ = Call(@$, $1, $3) }
    ;
arguments : argument                            { $$ = [$1] }
          | arguments ',' argument              { $1.append($3) }
          ;
argument
    : expression
    | expression ':' expression                 { $$ = Formatted(@$, $1, $3) }
    | expression ':' expression ':' expression  { $$ = Formatted(@$, $1, $3, $5) }
    ;
