%{
import io
import sys

MAX = 20


class Entry:
    def __init__(self):
        self.name = ""
        self.value = 0


table = [Entry() for _ in range(MAX)]
count = 0
errors = 0
%}
%token NUMBER
%token NAME
%left '+' '-'
%left '*' '/' '%'
%lexer "shop.l"
%define parse.error simple
%%
program : /* empty */
        | program NAME '=' expr ';'  { table[find($2)].value = $4 }
        | program error ';'          { yyerrok }
        ;
expr    : expr '+' expr              { $$ = int32($1 + $3) }
        | expr '-' expr              { $$ = int32($1 - $3) }
        | expr '*' expr              { $$ = int32($1 * $3) }
        | expr '/' expr              { $$ = divide($1, $3) }
        | expr '%' expr              { $$ = modulo($1, $3) }
        | '(' expr ')'               { $$ = $2 }
        | NAME                       { $$ = table[find($1)].value }
        | NUMBER
        ;
%%
# A name that is not in the table is added, with the value 0.
def find(name):
    global count
    for i in range(count):
        if table[i].name == name:
            return i
    table[count].name = fit(name, 16)
    old = count
    count += 1
    return old


def yyerror(message):
    global errors
    print(f"line {yylineno}: {message}")
    errors += 1


def main():
    yyparse()
    for i in range(count):
        print(f"{table[i].name:<8}{table[i].value:12}")
    return int(errors > 0)


# What C does, and Python does not


def divide(left, right):
    """C's / rounds toward zero."""
    quotient = abs(left) // abs(right)
    return quotient if (left < 0) == (right < 0) else -quotient


def modulo(left, right):
    """C's % has the sign of its left side."""
    return left - right * divide(left, right)


ENCODING = "utf-8"


def fit(text, size):
    """In C, a text that is too long for its array spoils other variables."""
    if len(text) >= size:
        print(f"warning: in C, {text!r} overflows its {size} chars", file=sys.stderr)
    return text


LINE_END = None if sys.platform == "win32" else "\n"


def use_bytes():
    """Read a byte as one character, as C does, and write it back unchanged."""
    for file in sys.stdin, sys.stdout, sys.stderr:
        if isinstance(file, io.TextIOWrapper):
            encoding = "ascii" if file is sys.stdin else ENCODING
            file.reconfigure(
                encoding=encoding, errors="surrogateescape", newline=LINE_END
            )


if __name__ == "__main__":
    use_bytes()
    sys.exit(main())
