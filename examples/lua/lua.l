/* The tokens of Lua 5.4, from section 3.1 of its reference manual. */
%{
import re

LINE_BREAK = re.compile(rb"\r\n|\n\r|[\r\n]")
ESCAPE = re.compile(
    rb"""\\(?: (?P<blanks>z\s*) | (?P<newline>\r\n|\n\r|[\r\n])
             | (?P<decimal>[0-9]{1,3}) | x(?P<hex>[0-9a-fA-F]{2})
             | u\{(?P<point>[0-9a-fA-F]+)\} | (?P<letter>.) )""",
    re.VERBOSE,
)
LETTERS = dict(zip(b"abfnrtv\\\"'", b"\a\b\f\n\r\t\v\\\"'", strict=True))


def integer(text: str) -> int | float:
    """A hexadecimal integer wraps around; a decimal one that overflows is a float."""
    if text[:2] in ("0x", "0X"):
        return (int(text, 16) + 2**63) % 2**64 - 2**63
    digits = text.lstrip("0") or "0"
    return int(digits) if len(digits) < 20 and int(digits) < 2**63 else float(text)


def hexadecimal_float(text: str) -> float:
    try:
        return float.fromhex(text)
    except OverflowError:
        return float("inf")


def utf8(point: int) -> bytes:
    """Lua's UTF-8 is the original one, which goes up to 2**31."""
    if point < 0x80:
        return bytes([point])
    tail: list[int] = []
    while point >> (6 - len(tail)):
        tail.insert(0, 0x80 | point & 0x3F)
        point >>= 6
    return bytes([0xFF80 >> len(tail) & 0xFF | point, *tail])


def unescape(escape: re.Match[bytes]) -> bytes:
    if escape["blanks"] or escape["newline"]:
        return b"\n" if escape["newline"] else b""
    if escape["decimal"] and int(escape["decimal"]) < 256:
        return bytes([int(escape["decimal"])])
    if escape["hex"]:
        return bytes([int(escape["hex"], 16)])
    if escape["point"] and int(escape["point"], 16) < 2**31:
        return utf8(int(escape["point"], 16))
    if escape["letter"] and escape["letter"][0] in LETTERS:
        return bytes([LETTERS[escape["letter"][0]]])
    raise ValueError(f"invalid escape sequence '{escape[0].decode(errors='replace')}'")


def as_bytes(text: str) -> bytes:
    """A Lua string is bytes. Read a file that is not UTF-8 with surrogateescape."""
    return text.encode("utf-8", "surrogateescape")
%}

%option nodefault
%x FIRST_LINE LONG

NAME        [A-Za-z_][A-Za-z0-9_]*
DIGIT       [0-9]
HEX         [0-9a-fA-F]
INTEGER     {DIGIT}+|0[xX]{HEX}+
FLOAT       ({DIGIT}+\.?{DIGIT}*|\.{DIGIT}+)([eE][-+]?{DIGIT}+)?
HEX_FLOAT   0[xX]({HEX}+\.?{HEX}*|\.{HEX}+)([pP][-+]?{DIGIT}+)?
BLANK       [ \t\n\r\f\v]
ESCAPED     \\(.|\n|\r\n|\n\r|z{BLANK}+)
IN_DOUBLE   ([^"\\\n\r]|{ESCAPED})*
IN_SINGLE   ([^'\\\n\r]|{ESCAPED})*
OPENER      \[=*\[
CLOSER      \]=*\]
NO_CLOSER   [^\]]|\]=*[^\]=]
NO_OPENER   [^\[\n\r][^\n\r]*|\[=*([^\[=\n\r][^\n\r]*)?

%%
    width = inside = 0  # of a long bracket; the length of yytext before a closing one
    BEGIN(FIRST_LINE)

<FIRST_LINE>\uFEFF          ;
<FIRST_LINE>#.*             { BEGIN(INITIAL) }
<FIRST_LINE>.|\n            { yyless(0); BEGIN(INITIAL) }

{BLANK}+                    ;
"--"{NO_OPENER}?            ;

and|break|do|else|elseif|end|false|for|function|goto|if|in  |
local|nil|not|or|repeat|return|then|true|until|while        { return yytext }
{NAME}                      { return NAME }
"//"|"<<"|">>"|"=="|"~="|"<="|">="|"::"|".."|"..."  { return yytext }
[-+*/%^#&~|<>=(){}\[\];:,.] { return yytext }

{INTEGER}                   { yylval = integer(yytext); return NUMERAL }
{FLOAT}                     { yylval = float(yytext); return NUMERAL }
{HEX_FLOAT}                 { yylval = hexadecimal_float(yytext); return NUMERAL }
({FLOAT}|{HEX_FLOAT})[A-Za-z0-9_.]+ {
        yyerror(f"malformed number {yytext}")
    }

\"{IN_DOUBLE}\"|'{IN_SINGLE}' {
        try:
            yylval = ESCAPE.sub(unescape, as_bytes(yytext[1:-1]))
        except ValueError as error:
            yyerror(str(error))
        else:
            return STRING
    }
\"{IN_DOUBLE}|'{IN_SINGLE}  { yyerror("unfinished string") }

    /* No pattern can count the = signs, so the action compares each closing bracket with
       the opening one. yymore() gathers the text, which is read only once, at the end. */
"--"?{OPENER}               {
        width, inside = yyleng - yytext.index("["), yyleng
        yymore()
        BEGIN(LONG)
    }
<LONG>{NO_CLOSER}+/{CLOSER} { inside = yyleng; yymore() }
<LONG>{CLOSER}              {
        if yyleng - inside != width:
            inside = yyleng - 1  # its last ] may begin the right one
            yyless(inside)
            yymore()
        else:
            BEGIN(INITIAL)
            if yytext[0] == "[":
                text = LINE_BREAK.sub(b"\n", as_bytes(yytext[width:-width]))
                yylval = text.removeprefix(b"\n")
                return STRING
    }
<LONG>{NO_CLOSER}*([^\]]|\]=*) {
        yyerror("unfinished long string or comment")
        BEGIN(INITIAL)
    }
<LONG><<EOF>>               {
        yyerror("unfinished long string or comment")
        yyterminate()
    }
\[=+                        { yyerror("invalid long string delimiter") }

.                           { yyerror(f"unexpected character {yytext!r}") }
