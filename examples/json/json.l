/* The tokens of JSON, exactly as RFC 8259 has them. */
%{
import re

ESCAPES = dict(zip('"\\/bfnrt', '"\\/\b\f\n\r\t'))
ESCAPE = re.compile(r"\\(?:u(d[89ab]..)\\u(d[c-f]..)|u(....)|(.))", re.IGNORECASE)


def unescape(found: re.Match[str]) -> str:
    high, low, single, letter = found.groups()
    if high:
        return bytes.fromhex(high + low).decode("utf-16-be")
    return chr(int(single, 16)) if single else ESCAPES[letter]
%}
PLAIN    [^"\\\x00-\x1f]
ESCAPED  \\(["\\/bfnrt]|u[0-9a-fA-F]{4})
INTEGER  -?(0|[1-9][0-9]*)
%%
[ \t\r\n]+          ;
[][{}:,]            { return yytext }
true                { yylval = True; return TRUE }
false               { yylval = False; return FALSE }
null                { yylval = None; return NULL }
{INTEGER}           { yylval = int(yytext); return NUMBER }
{INTEGER}(\.[0-9]+)?([eE][-+]?[0-9]+)? {
                        yylval = float(yytext)
                        return NUMBER
                    }
\"({PLAIN}|{ESCAPED})*\" {
                        yylval = yytext[1:-1]
                        if "\\" in yytext:
                            yylval = ESCAPE.sub(unescape, yylval)
                        return STRING
                    }
\"({PLAIN}|{ESCAPED})*  { yyerror("unclosed string, or a bad character or escape in it") }
.                   { yyerror(f"stray {yytext!r}") }
