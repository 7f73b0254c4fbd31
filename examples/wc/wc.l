/* Counts lines, words and characters, as wc does. */
%{
import sys

lines = words = characters = 0
%}
%%
\S+     { words += 1; characters += yyleng }
\n      { lines += 1; characters += 1 }
.       { characters += 1 }
%%
def count(name: str = "") -> None:
    global lines, words, characters
    lines = words = characters = 0
    yylex()
    print(f"{lines:7} {words:7} {characters:7} {name}".rstrip())


if __name__ == "__main__":
    status = 0
    for name in sys.argv[1:]:
        try:
            with open(name, encoding="utf-8", errors="replace", newline="") as yyin:
                count(name)
        except OSError as error:
            print(f"wc: {name}: {error.strerror}", file=sys.stderr)
            status = 1
    if not sys.argv[1:]:
        count()
    sys.exit(status)
