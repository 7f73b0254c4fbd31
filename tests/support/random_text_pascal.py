"""Random Pascal programs of strings and records.

Their strings overflow, are passed and assigned between sizes, and are changed by
functions in the midst of an expression; `with` outlives changes to its indexes.
"""

import random
import re

_PRELUDE = """\
uses SysUtils;
type Short = string[6];
  Point = record x: integer; y: real end;
  Item = record name: Short; at: Point; b: byte; note: string; ps: array[1..2] of Point end;
var s, t: string; h: Short; c: char; i, j, k: integer; x: real; p: Point; r: Item;
  rs: array[0..2] of Item; ss: array[0..2] of string[9]; letters: array[1..3] of char;
function Twice(a: string): string; begin a := a + a; Twice := a end;
function Cut(a: Short): Short; begin Cut := a + '.' end;
function Last(const a: string): char;
begin if a = '' then Last := '?' else Last := a[length(a)] end;
function Loud(n: integer): string;
begin write('<', n, '>'); s := s + '!'; t := 'loud'; Loud := chr(48 + n) end;
function Moved(a: Point; n: integer): Point; begin inc(a.x, n); a.y := a.y / 2; Moved := a end;
function Named(const a: Item; const n: string): Item; begin result := a; result.name := n end;
procedure Swap(var a, b: string); var old: string; begin old := a; a := b; b := old end;
procedure Grow(var a: Item; b: Item); begin a.note := a.name + b.name; b.b := 0; inc(a.b) end;
procedure Show(const a: Item);
begin with a, at do writeln(name, '|', x, y:9:3, b:4, '|', note, '|', ps[1].x, ps[2].x) end;
"""
_START = "s := 'abc'; t := ' 12'; h := 'Hi'; c := 'c'; letters := 'xyz'; p.y := 3;"
_DUMP = """\
writeln(s, '|', t, '|', h, '|', c, i:4, j:4, x:12:3, p.x, p.y); Show(r);
for k := 0 to 2 do begin Show(rs[k]); writeln(ss[k]) end
"""
# Each <name> stands for one of its choices. The deepest ones take from the first list.
_GRAMMAR = {
    "long": (["s", "t", "r.note"], ["rs[<index>].note"]),
    "string": (["<long>", "h", "r.name"], ["<long>", "ss[<index>]", "<item>.name"]),
    "literal": (["''", "'ab'", "'b'", "'-7'", "'2.5e1'", "'Ab c'", f"'{'long ' * 19}'"], []),
    "char": (["c", "'a'"], ["Last(<text>)", "upcase(<char>)", "lowercase(c)"]),
    "text": (
        ["<string>", "<string>", "<literal>"],
        [
            *["<string>", "<literal>", "<string> + <text>", "<char> + <string>"],
            *["<string> + <char> + <text>", "<text> + (<string> + <text>)", "c + c"],
            *["copy(<string>, <small>, <small>)", "copy(<string> + <text>, <small>)"],
            *["Twice(<text>)", "Cut(<text>)", "upcase(<string>)", "h + letters"],
            "concat(<string>, <text>, <char>)",
        ],
    ),
    "loud": ([], ["Loud(1)", "Loud(2)", "Loud(3)", "s", "t", "'-'", "c", "Twice(s)"]),
    "index": (["0", "1", "2"], ["abs(<integer>) mod 3", "abs(i) mod 3"]),
    "small": (["-1", "0", "1", "2", "3", "7", "300"], ["<integer> mod 9", "1", "2"]),
    "integer": (
        ["i", "j", "p.x"],
        [
            *["length(<text>)", "pos(<text>, <string>)", "pos(<char>, <string>)"],
            *["<point>.x", "<item>.b", "ord(<char>)", "(j - <integer>)"],
            "Moved(<point>, <small>).x",
        ],
    ),
    "test": (["(s < t)"], ["(<string> <relation> <text>)", "(<char> <relation> <string>)"]),
    "relation": (["=", "<>", "<", "<=", ">", ">="], []),
    "point": (["p", "r.at"], ["<item>.at", "<item>.ps[1]", "<item>.ps[1 + ord(<test>)]"]),
    "item": (["r"], ["r", "rs[<index>]", "rs[<index>]"]),
    "statement": (
        ["<string> := <text>", "i := <integer>"],
        [
            *["<string> := <text>", "<string> := <text>", "s := s + <text>"],
            *["h := h + <char>", "c := <char>", "i := <integer>", "j := <integer>"],
            *["writeln(<text>, '|', <text>:<small>, <test>)", "Swap(<long>, <long>)"],
            *["delete(<string>, <small>, <small>)", "insert(<text>, <long>, <small>)"],
            *["insert(<literal>, h, 2)", "str(<integer>:<small>, <string>)"],
            *["str(<point>.y:8:2, <long>)", "val(copy(<string>, 1, 4), i, j)"],
            *["val(<literal>, x, j)", "if s <> '' then s[length(s)] := <char>"],
            *["if length(t) > 2 then setlength(t, 2)", "t := Trim(t) + IntToStr(i)"],
            *["<point> := <point>", "<point> := Moved(<point>, <small>)"],
            *["<item> := <item>", "<item> := Named(<item>, <text>)"],
            *["Grow(<item>, <item>)", "<point>.x := <integer>", "<point>.y := i / 4"],
            "with <item> do begin inc(i); name := <text>; b := at.x + i; <statement> end",
            "with <item>, ps[2] do begin x := b + 1; <statement>; note := note + name end",
            "if <test> then begin <statement> end else begin <statement> end",
            "case <string> of '', 'ab': begin <statement> end; 'b'..'m': inc(j) else dec(j) end",
            *["s := <loud> + <loud>", "writeln(<loud> + <loud> + <loud>)"],
            *["writeln(<loud> < <loud>)", "t := <loud> + <loud> + <loud> + <loud>"],
        ],
    ),
    "step": (
        [],
        [
            *["<statement>"] * 3,
            "for k := 1 to <small> mod 11 do begin <statement>; <statement> end",
            "k := 0; while k < 3 do begin rs[k].at.y := x * p.y; <statement>; inc(k) end",
        ],
    ),
}  # fmt: skip


def random_text_program(seed, statements=40):
    chance = random.Random(seed)

    def expand(pattern, depth):
        def one(match):
            plain, nested = _GRAMMAR[match[1]]
            choices = nested if nested and (depth > 0 or not plain) else plain
            return expand(chance.choice(choices), depth - 1)

        return re.sub(r"<([a-z]+)>", one, pattern)

    steps = [expand("<step>", chance.randint(2, 5)) for _ in range(statements)]
    body = "".join(f"{step};\nwriteln(length(s), h, i, r.b);\n" for step in steps)
    return f"{_PRELUDE}begin\n{_START}\n{body}{_DUMP}end.\n"
