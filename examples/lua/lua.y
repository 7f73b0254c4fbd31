/* Lua 5.4, from sections 3 and 9 of its reference manual. parse() gives a tree of Node. */
%lexer "lua.l"

%token NAME "name" NUMERAL "numeral" STRING "string"

/* Syntax errors are mended, so a broken file still gives all its errors and a tree. */
%define parse.repair
%missing NAME    { MISSING }
%missing NUMERAL { 0 }
%missing STRING  { b"" }
%avoid-insert NUMERAL STRING
%message "for i 1" "a for loop needs '=' or 'in' after its variable"

/* A '(' after an expression calls it, even from the next line (section 3.3.1). */
%precedence NOT_CALLED
%precedence '('

%left "or"
%left "and"
%left '<' '>' "<=" ">=" "~=" "=="
%left '|'
%left '~'
%left '&'
%left "<<" ">>"
%right ".."
%left '+' '-'
%left '*' '/' "//" '%'
%precedence UNARY
%right '^'

%%
chunk
    : block {
        if not yynerrs:  # a mended tree is a guess, and its faults may be echoes
            for message, place in Checker().problems($block):
                yyerror(message, place)
      }
    ;

block
    : stat*[stats] retstat?[last] {
        $$ = Node("block", *filter(None, [*$stats, $last]))
      }
    ;

stat
    : ';'                               { $$ = None }
    | commas(var) '=' commas(exp)       { $$ = Node("assign", $1, $3) }
    | call %prec NOT_CALLED
    | "::" NAME "::"                    { $$ = Node("label", $NAME, at=@$) }
    | "break"                           { $$ = Node("break", at=@$) }
    | "goto" NAME                       { $$ = Node("goto", $NAME, at=@$) }
    | "do" block "end"                  { $$ = Node("do", $block) }
    | "while" exp "do" block "end"      { $$ = Node("while", $exp, $block) }
    | "repeat" block "until" exp        { $$ = Node("repeat", $block, $exp) }
    | "if" separated_nonempty_list("elseif", branch) preceded("else", block)? "end"
                                        { $$ = Node("if", $2, $3) }
    | "for" name '=' exp ',' exp preceded(',', exp)? "do" block "end"
                                        { $$ = Node("for", $name, $4, $6, $7, $block) }
    | "for" commas(name) "in" commas(exp) "do" block "end"
                                        { $$ = Node("for-in", $2, $4, $block) }
    | "function" funcname funcbody      { $$ = Node("assign", [$2], [$3]) }
    | "function" funcname ':' NAME funcbody {
        $funcbody.parts[0].insert(0, Node("name", "self", at=@3))
        $$ = Node("assign", [field_of($funcname, $NAME)], [$funcbody])
      }
    | "local" "function" name funcbody  { $$ = Node("local-function", $3, $4) }
    | "local" commas(attname) loption(preceded('=', commas(exp)))
                                        { $$ = Node("local", $2, $3) }
    ;

branch   : exp "then" block             { $$ = Node("then", $exp, $block) } ;
retstat  : "return" separated_list(',', exp) ';'?   { $$ = Node("return", $2) } ;
funcname : name | funcname '.' NAME     { $$ = field_of($1, $NAME) } ;
name     : NAME                         { $$ = Node("name", $NAME, at=@$) } ;

attname
    : name
    | NAME '<' NAME '>' {
        if $3 not in ("const", "close", MISSING):
            yyerror(f"unknown attribute '{$3}'", @3)
        $$ = Node("name", $1, $3, at=@$)
      }
    ;

exp
    : ("nil" | "false" | "true")        { $$ = Node($1) }
    | NUMERAL                           { $$ = Node("number", $1) }
    | string
    | vararg
    | "function" funcbody               { $$ = $2 }
    | prefixexp %prec NOT_CALLED
    | table
    | exp binop exp                     { $$ = Node($binop, $1, $3) }
    | unop exp %prec UNARY              { $$ = Node($unop, $2) }
    ;

/* Inlined, each operator brings its own precedence into the rule. */
%inline binop
    : '+' | '-' | '*' | '/' | "//" | '^' | '%' | '&' | '~' | '|' | ">>" | "<<" | ".."
    | '<' | "<=" | '>' | ">=" | "==" | "~=" | "and" | "or"
    ;
%inline unop : '-' | "not" | '#' | '~' ;

/* Brackets stay in the tree: they cut a call or ... down to one value. */
%inline prefixexp : var | call | '(' exp ')'    { $$ = Node("paren", $exp) } ;

var
    : name
    | prefixexp '[' exp ']'             { $$ = Node("index", $1, $exp) }
    | prefixexp '.' NAME                { $$ = field_of($1, $NAME) }
    ;

call
    : prefixexp args                    { $$ = Node("call", $1, $args) }
    | prefixexp ':' NAME args           { $$ = Node("method", $1, $NAME, $args) }
    ;

args
    : delimited('(', separated_list(',', exp), ')')
    | (table | string)                  { $$ = [$1] }
    ;

funcbody : '(' loption(parlist) ')' block "end"     { $$ = Node("function", $2, $4) } ;

parlist
    : commas(name)
    | commas(name) ',' vararg           { $$.append($vararg) }
    | vararg                            { $$ = [$vararg] }
    ;

table
    : '{' '}'                           { $$ = Node("table") }
    | '{' separated_nonempty_list(fieldsep, field) fieldsep? '}'
                                        { $$ = Node("table", *$2) }
    ;

field
    : '[' exp ']' '=' exp               { $$ = Node("pair", $2, $5) }
    | NAME '=' exp                      { $$ = Node("pair", key($NAME), $exp) }
    | exp
    ;

fieldsep : ',' | ';' ;
string   : STRING                       { $$ = Node("string", $1) } ;
vararg   : "..."                        { $$ = Node("...", at=@$) } ;

%inline commas(X) : separated_nonempty_list(',', X) ;

%%
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

MISSING = "<missing>"  # the name that a repair makes up
MAX_LOCALS = 200  # in one function, as in luac
MAX_INDENT = 40  # or the text of a deep tree would be quadratic in its depth


class Node:
    """A part is a Node, a list of them, a plain value, or None where one is left out."""

    __slots__ = ("at", "kind", "parts")

    def __init__(self, kind: str, *parts: Any, at: Any = None) -> None:
        self.kind = kind
        self.parts = parts
        self.at = at

    def __repr__(self) -> str:
        """An S-expression with a statement on each line, for a tree of any depth."""
        pieces = []
        pending: list[tuple[str, Any, int]] = [("", self, 0)]
        while pending:
            before, item, depth = pending.pop()
            if isinstance(item, Node):
                pieces.append(f"{before}({item.kind}")
                inner = depth + (item.kind == "block")
                gap = "\n" + "  " * min(inner, MAX_INDENT) if item.kind == "block" else " "
                pending.append((")", "", depth))
                pending += [(gap, part, inner) for part in reversed(item.parts)]
            elif isinstance(item, list):
                pieces.append(f"{before}[")
                pending.append(("]", "", depth))
                spaced = [(" " * (i > 0), part, depth) for i, part in enumerate(item)]
                pending += reversed(spaced)
            else:
                pieces.append(f"{before}{item}")
        return "".join(pieces)


def key(name: str) -> Node:
    return Node("string", name.encode())


def field_of(table: Node, name: str) -> Node:
    return Node("index", table, key(name))


class Scope:
    """A block while it is being checked."""

    def __init__(self, outer: Scope | None, kind: str, block: Node) -> None:
        outer = None if kind == "function" else outer
        self.index = 0  # of the statement being checked
        self.names: list[str] = []  # of its local variables
        self.locals: int = outer.locals if outer else 0
        self.in_loop: bool = kind in ("loop", "repeat") or bool(outer and outer.in_loop)
        # A function's blocks share this: by label, those that have it, innermost last.
        self.owners: dict[str, list[Scope]] = outer.owners if outer else defaultdict(list)
        self.labels: dict[str, int] = {}
        # By statement: the next one that declares a variable, and that variable.
        self.next_local: dict[int, tuple[int, str]] = {}
        # A label with only labels after it is outside every scope (section 3.3.4).
        self.end = len(block.parts)
        local = None
        for index, statement in reversed([*enumerate(block.parts)]):
            if statement.kind == "label":
                self.labels[statement.parts[0]] = index
                if self.end == index + 1 and kind != "repeat":
                    self.end = index
            elif statement.kind == "local":
                local = index, statement.parts[0][0].parts[0]
            elif statement.kind == "local-function":
                local = index, statement.parts[0].parts[0]
            if local:
                self.next_local[index] = local
        # The labels that an outer block has defined by now.
        self.taken: set[str] = set()
        for name in self.labels:
            if self.owners[name] and self.owners[name][-1].has_defined(name):
                self.taken.add(name)
            self.owners[name].append(self)

    def has_defined(self, label: str) -> bool:
        return label in self.taken or self.labels[label] < self.index

    def local_before(self, label: str) -> str | None:
        """A variable whose scope a jump ahead to the label would enter."""
        index, name = self.next_local.get(self.index, (self.end, None))
        return name if index < self.labels[label] < self.end else None


class Checker:
    """What luac checks beyond the grammar.

    A method `on_KIND` yields the parts to check next instead of calling itself on them,
    so no tree is too deep.
    """

    def __init__(self) -> None:
        self.scope = Scope(None, "function", Node("block"))
        self.has_vararg = True
        # By name: the attribute of each variable in scope, innermost last.
        self.attributes: dict[str, list[str | None]] = defaultdict(list)
        self.found: list[tuple[str, Any]] = []

    def problems(self, chunk: Node) -> list[tuple[str, Any]]:
        path = [self.inside("function", chunk)]
        while path:
            for item in path[-1]:
                if isinstance(item, Node):
                    method = getattr(self, "on_" + KINDS.get(item.kind, item.kind), None)
                    path.append(iter((method(item) if method else item.parts) or ()))
                    break
                if isinstance(item, list):
                    path.append(iter(item))
                    break
            else:
                path.pop()
        return self.found

    def report(self, node: Node, message: str) -> None:
        self.found.append((message, node.at))

    def declare(self, name: Node) -> None:
        self.attributes[name.parts[0]].append(name.parts[1] if name.parts[1:] else None)
        self.scope.names.append(name.parts[0])
        self.scope.locals += 1
        if self.scope.locals > MAX_LOCALS:
            self.report(name, f"more than {MAX_LOCALS} local variables in a function")
            self.scope.locals = 0  # say it once

    def inside(
        self, kind: str, block: Node, *names: Node, hidden: int = 0, last: Any = None
    ) -> Iterator[Any]:
        outer = self.scope
        scope = self.scope = Scope(outer, kind, block)
        scope.locals += hidden
        for name in names:
            self.declare(name)
        for index, statement in enumerate(block.parts):
            scope.index = index
            yield statement
        yield last
        for variable in scope.names:
            self.attributes[variable].pop()
        for label in scope.labels:
            scope.owners[label].pop()
        self.scope = outer

    def on_block(self, node: Node) -> Iterator[Any]:
        return self.inside("block", node)

    def on_while(self, node: Node) -> Iterator[Any]:
        yield node.parts[0]
        yield from self.inside("loop", node.parts[1])

    def on_repeat(self, node: Node) -> Iterator[Any]:
        return self.inside("repeat", node.parts[0], last=node.parts[1])

    def on_for(self, node: Node) -> Iterator[Any]:
        name, *bounds, block = node.parts
        yield bounds
        yield from self.inside("loop", block, name, hidden=3)

    def on_for_in(self, node: Node) -> Iterator[Any]:
        names, values, block = node.parts
        yield values
        yield from self.inside("loop", block, *names, hidden=4)

    def on_function(self, node: Node) -> Iterator[Any]:
        parameters, block = node.parts
        names = [each for each in parameters if each.kind == "name"]
        had_vararg, self.has_vararg = self.has_vararg, len(names) < len(parameters)
        yield from self.inside("function", block, *names)
        self.has_vararg = had_vararg

    def on_local_function(self, node: Node) -> Iterator[Any]:
        self.declare(node.parts[0])
        yield node.parts[1]

    def on_local(self, node: Node) -> Iterator[Any]:
        names, values = node.parts
        for name in [each for each in names if each.parts[1:] == ("close",)][1:]:
            self.report(name, "two to-be-closed variables in one local statement")
        yield values
        for name in names:
            self.declare(name)

    def on_assign(self, node: Node) -> Iterator[Any]:
        for target in node.parts[0]:
            name = target.parts[0] if target.kind == "name" else ""
            if any(self.attributes[name][-1:]):
                self.report(target, f"cannot assign to const variable '{name}'")
        yield from node.parts

    def on_vararg(self, node: Node) -> None:
        if not self.has_vararg:
            self.report(node, "cannot use '...' outside a vararg function")

    def on_break(self, node: Node) -> None:
        if not self.scope.in_loop:
            self.report(node, "break outside a loop")

    def on_label(self, node: Node) -> None:
        name = node.parts[0]
        if self.scope.has_defined(name):
            self.report(node, f"label '{name}' is already defined")

    def on_goto(self, node: Node) -> None:
        name = node.parts[0]
        owners = self.scope.owners[name]
        if not owners:
            self.report(node, f"no visible label '{name}' for goto")
        elif local := owners[-1].local_before(name):
            self.report(node, f"goto {name} jumps into the scope of local '{local}'")


KINDS = {"...": "vararg", "for-in": "for_in", "local-function": "local_function"}
