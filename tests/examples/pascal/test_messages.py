"""What the compiler says about a wrong program."""

import random
import re

import pytest

from tests.support.pascal import PASCAL, messages
from tests.support.tools import examples

DECLARED = """var i: integer; x: real; b: boolean; c: char; a: array[1..3] of integer;
s: string; r: record age: integer end; procedure p(var n: integer; const m: real); begin end;
begin
{}
end."""

IN_STATEMENTS = [
    ("j := j + 1", "1: 'j' is not declared"),
    ("writln(i)", "1: 'writln' is not declared; did you mean 'writeln'?"),
    ("i := x", "6: expected integer, found real; use trunc or round"),
    ("i := i / 2", "8: expected integer, found real; use trunc or round"),
    ("c := 'ab'", "6: expected char, found string"),
    ("if i then", "4: expected boolean, found integer"),
    ("i := x div 2", "8: 'div' cannot be applied to real and integer"),
    ("b := not x", "6: 'not' cannot be applied to real"),
    ("i := i div 0", "8: division by zero"),
    ("x := x / 0", "8: warning: division by zero"),
    ("for i := 1 to 2 write(i)", "16: missing 'do' after '2'"),
    ("case i 1: b := true end", "7: missing 'of' after 'i'"),
    ("a[i := a[i] - a[1]", "4: missing ']' after 'i'"),
    ("write(i x, abs(i), b)", "8: missing ',' after 'i'"),
    ("p(i)", "1: 'p' takes 2 arguments, not 1"),
    ("i := abs(1, 2)", "6: 'abs' takes 1 argument, not 2"),
    ("p(1, 2)", "3: expected a variable"),
    ("p(x, 2)", "3: the var parameter 'n' needs a variable of type integer, not real"),
    ("i := p(i, x)", "6: 'p' has no value"),
    ("i", "1: 'i' is not a procedure"),
    ("i[1] := 0", "1: only an array or a string can be indexed, not integer"),
    ("a[c] := 0", "3: expected integer, found char"),
    ("a[4] := 0", "3: warning: 4 is out of the range of 1..3"),
    ("write(a)", "7: cannot write array[1..3] of integer"),
    ("write(i:1:2)", "11: only a real has decimals, not integer"),
    ("read(b)", "6: cannot read boolean"),
    ("for x := 1 to 2 do", "5: a for loop cannot count in real"),
    ("for i := 1 to 2 do i := 0", "20: 'i' cannot be changed inside its for loop"),
    ("case i of 1..5: ; 3: end", "19: the case label 3 occurs twice"),
    ("case i of i: end", "11: expected a constant"),
    ("break", "1: 'break' is not inside a loop"),
    ("i := 1 i := 2", "7: missing ';' after '1'"),
    ("if b i := 1", "5: missing 'then' after 'b'"),
    ("if i == 1 then", "7: unexpected '='"),
    (
        "b := i > 0 and i < 9",
        "18: '<' cannot be applied to boolean and integer; put each comparison in parentheses",
    ),
    ("i := ;", "5: missing name after ':='"),
    ("if b then i := 1; else i := 2", "19: there must be no ';' before 'else'"),
    ("write('abc\n)", "7: the string is not closed on its line"),
    ('write("abc")', "7: strings are written in single quotes"),
    ("i := 1 ?", "8: unexpected character '?'"),
    ("c := #256", "6: a character's code is at most 255"),
    ("x := 1e99999", "6: the number is too large"),
    ("s := 1", "6: expected string, found integer"),
    ("c := s", "6: expected char, found string"),
    ("s := s + i", "8: '+' cannot be applied to string and integer"),
    ("s := copy(s)", "6: 'copy' takes 2 or 3 arguments, not 1"),
    ("delete(i, 1, 1)", "8: expected string, found integer"),
    ("str(s, s)", "1: 'str' cannot be applied to string"),
    ("val(s, i, x)", "11: expected integer, found real"),
    ("r.agee := 1", "1: record has no field 'agee'; did you mean 'age'?"),
    ("i.age := 1", "1: only a record has fields, not integer"),
    ("with i do age := 1", "6: 'with' needs a record, not integer"),
    ("with r do for age := 1 to 2 do", "15: a for loop cannot count in a field"),
    ("b := r = r", "8: '=' cannot be applied to record and record"),
    ("write(r)", "7: cannot write record"),
    ("ClrScr", "1: 'ClrScr' is not declared; it needs 'uses crt'"),
    ("i := _clock", "6: '_clock' is not declared"),
    ("try i := 1 except end", "1: this subset of Pascal has no exceptions"),
    ("for c in s do write(c)", "1: this subset of Pascal has no 'for ... in' loops"),
    ("x := x ** 2", "8: this subset of Pascal has no operator **"),
    ("goto 1", "1: this subset of Pascal has no goto"),
    ("{$ifdef X}", "1: warning: this directive is ignored"),
]


@pytest.mark.parametrize(("statement", "message"), IN_STATEMENTS)
def test_one_mistake_gets_one_message(statement, message):
    assert messages(DECLARED.format(statement)) == [f"4:{message}"]


IN_DECLARATIONS = [
    ("var a: char b: char;", "12: missing ';' after 'char'"),
    ("var a: char", "12: missing ';' after 'char'"),
    ("function f; begin end;", "11: a function needs ':' and the type of its result"),
    ("function f: ; begin result := 1 end;", "12: missing name after ':'"),
    ("function f(n: int) int; begin f := n end;", "19: a function needs ':' and the type of its result"),
    ("procedure (n: int); begin n := 1 end;", "10: missing name after 'procedure'"),
    ("function f: int; var F: int; begin end;", "22: 'F' is already the function's name"),
    ("function f(n: int): int; forward; function f; begin f := n end;", "45: a function needs ':' and the type of its result"),
    ("function f(n: int): int; begin end; procedure p; begin f := 1 end;", "56: the result of 'f' can be set only inside it"),
    ("var s: array[1..2] of char = 'abc';", "30: warning: the string is too long for array[1..2] of char, and is cut"),
    ("const s = 'ab'; procedure p; begin s[1] := 'c' end;", "36: this is a constant and cannot be changed"),
    ("var a, A: char;", "8: 'A' is already declared in this block"),
    ("var a: array[3..1] of char;", "14: the range 3..1 is empty"),
    ("var a: array[real] of char;", "14: an array cannot be indexed by real"),
    ("var a: array[integer] of char;", "8: the array has more than 67,108,864 elements"),
    ("var i: int; a: array[1..i] of char;", "25: expected a constant"),
    ("const a: array[1..3] of int = (1, 2);", "31: expected 3 values, found 2"),
    ("procedure p; forward;", "11: 'p' is declared forward but has no body"),
    ("procedure p; forward; procedure p(i: int); begin end;", "33: the heading of 'p' differs from its forward declaration"),
    ("type t = record a, A: int end;", "20: there is already a field 'A'"),
    ("type t = record a: int end; const c: t = (b: 1);", "43: t has no field 'b'"),
    ("type t = record case int of 1: (a: int) end;", "17: this subset of Pascal has no variant records"),
    ("type t = object a: int; procedure p; end;", "10: this subset of Pascal has no objects"),
    ("type t = class(TObject) private a: int; end;", "10: this subset of Pascal has no objects"),
    ("type t = function(n: int): int;", "10: this subset of Pascal has no routine types"),
    ("unit u; interface implementation", "1: this subset of Pascal has no units"),
    ("procedure p(out n: int); begin end;", "13: this subset of Pascal has no out parameters"),
    ("uses Dos; var r: SearchRec;", "18: 'SearchRec' is not declared: this subset of Pascal has no unit dos"),
    ("procedure p; inline; begin end;", "14: this subset of Pascal has no routine directives"),
    ("var f: text;", "8: 'text' is not declared: this subset of Pascal has no files"),
    ("var f: file;", "8: this subset of Pascal has no files"),
    ("const vowels = ['a', 'e'];", "16: this subset of Pascal has no set variables"),
    ("type t = (red, green);", "10: this subset of Pascal has no enumerations"),
    ("type t = ^integer;", "10: this subset of Pascal has no pointers"),
    ("var s: set of char;", "8: this subset of Pascal has no set variables"),
    ("var a: array of char;", "8: this subset of Pascal has no arrays without bounds"),
    ("var s: string[256];", "15: a string has 1 to 255 characters"),
]  # fmt: skip


@pytest.mark.parametrize(("declaration", "message"), IN_DECLARATIONS)
def test_a_wrong_declaration(declaration, message):
    assert messages(f"{declaration} begin end.") == [f"1:{message}"]


def test_syntax_and_type_errors_come_in_one_run_without_echoes():
    text = """program many;
var i integer;
    b: boolean;
procedure p(n: ; m: char); begin m := n end;
begin
  i := 1 +;
  if b > then begin
    b := 3
  end;
  while b do b := (b;
  p(1, 'x')
  for i := 1 to 2 do begin k := i end;
  b := 'x'
end."""
    lines = [int(message.partition(":")[0]) for message in messages(text)]
    assert lines == [2, 4, 6, 7, 8, 10, 11, 12, 13]


@pytest.mark.parametrize(
    "lines",
    [
        ["i = 1;", "i = 2;", "i = 3;"],
        ["i = 0;", "a[1] := 2", "write(i)", "i := b;"],
        ["for i := 1 to 2 x := 1;", "i := b;", "for i = 1 to 2 do;", "b := i"],
        ["case i 1: end;", "i := b"],
    ],
)
def test_a_mistake_on_each_line(lines):
    found = messages(DECLARED.format("\n".join(lines)))
    assert [int(m.partition(":")[0]) - 4 for m in found] == list(range(len(lines)))


def test_error_rules_take_over_where_no_small_change_will_do():
    junk = ") ( ] [ , , : : to of do then " * 2
    assert messages(DECLARED.format(f"i := 1 {junk};\ni := b")) == [
        "4:8: expected ';', 'end' or an operator, found ')'",
        "5:6: expected integer, found boolean",
    ]


def test_types_are_checked_though_an_end_is_missing():
    assert messages(DECLARED.format("while b do begin\ni := b")) == [
        "5:6: expected integer, found boolean",
        "6:4: the program ends here, but a 'begin' or 'case' lacks its 'end'",
    ]


def test_nothing_is_read_after_the_last_dot():
    assert messages("begin end. it's {") == messages("begin end {} . it's {") == []


def test_the_end_comes_too_soon():
    assert messages("") == ["1:1: missing 'begin', 'end' and '.' before end of input"]
    assert messages("begin end\n\n") == ["1:10: missing '.' after 'end'"]
    assert "the comment that begins on line 2 is not closed" in " ".join(
        messages("begin\n{ { }\nend.")
    )


def test_limits_on_dimensions_and_on_routines_within_routines():
    (message,) = messages(f"var a: array[{'1..1, ' * 64}1..1] of char; begin end.")
    assert message.endswith("the array has more than 64 dimensions")
    (message,) = messages("procedure p; " * 101 + "begin end; " * 101 + "begin end.")
    assert message.endswith("routines are nested more than 100 deep")


def test_a_program_nested_too_deeply_is_refused():
    (message,) = messages(f"begin write({'-' * 50_001}1) end.")
    assert message.endswith("the program is nested more than 50,000 deep")


def test_damaged_programs_get_located_messages_and_no_exception():
    chance, refused = random.Random(1), 0
    texts = [
        p.read_text(encoding="utf-8") for p in sorted(PASCAL.glob("programs/*.pas"))
    ]
    for _ in range(examples(150)):
        pieces = re.findall(r"\s*(?:\w+|:=|\.\.|\S)", chance.choice(texts))
        for _ in range(chance.randint(1, 3)):
            start = chance.randrange(len(pieces))
            pieces[start : start + chance.randrange(2)] = chance.sample(
                pieces, chance.randrange(2)
            )
        found = messages("".join(pieces))
        assert all(re.match(r"\d+:\d+: \S", message) for message in found)
        refused += bool(found)
    assert refused > examples(150) // 2
