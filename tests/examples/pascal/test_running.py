"""Run-time errors, and programs of extreme size, by every route."""

import pytest

from tests.support.pascal import ROUTES, Outcome, run

FAILING = """uses SysUtils; var i, zero: integer; x: real; s: string[3]; long: ansistring;
 a: array[1..3, 'a'..'b'] of integer; begin write('before'); zero := 0; x := 0;
{};
write('after') end."""

TOO_LONG = "an ansistring has more than 255 characters"
FAILURES = [
    ("i := 1 div zero; i := 2", b"", 200, "division by zero"),
    ("i := 0 * (1 mod zero)", b"", 200, "division by zero"),
    ("x := 1 / x", b"", 208, "real division by zero"),
    ("if x > 0 then x := i / 0; x := (x + 1) / 0", b"", 208, "real division by zero"),
    ("x := 0.1 / zero", b"", 208, "real division by zero"),
    ("x := x / x", b"", 207, "invalid real operation"),
    ("x := sqrt(zero - 1)", b"", 207, "invalid real operation"),
    ("x := ln(x - 1)", b"", 207, "invalid real operation"),
    ("i := trunc(x + 1e30)", b"", 207, "invalid real operation"),
    ("x := 2; while true do x := x * x", b"", 205, "real overflow"),
    ("x := exp(x + 1000)", b"", 205, "real overflow"),
    ("i := a[zero, 'a']", b"", 201, "index out of range"),
    ("a[1, 'c'] := 0", b"", 201, "index out of range"),
    ("for i := 1 to 4 do a[i, 'a'] := 0", b"", 201, "index out of range"),
    ("read(i)", b"12x", 106, "bad input: a number was expected"),
    ("read(i)", b"9223372036854775808", 106, "bad input: a number was expected"),
    ("read(x)", b"1,5", 106, "bad input: a number was expected"),
    ("read(x)", b"1e999", 205, "real overflow"),
    ("for i := 0 to 4 do s[i] := 'a'", b"", 201, "index out of range"),
    ("while true do long := long + 'ab'", b"", 203, TOO_LONG),
    ("read(long)", b"x" * 256, 203, TOO_LONG),
    ("i := StrToInt('1x')", b"", 217, "the string is not a number"),
    ("while i < 1 do begin i := a[i, 'a']; x := (x + 1e200) * 1e4900 end", b"", 201, "index out of range"),
    ("x := 1e200; while zero > 0 do write(x * x); while true do write('', x * x)", b"", 205, "real overflow"),
]  # fmt: skip


@pytest.mark.parametrize(("statement", "stdin", "status", "message"), FAILURES)
@pytest.mark.parametrize("route", ROUTES)
def test_a_run_time_error_stops_the_program(
    route, statement, stdin, status, message, tmp_path
):
    expected = Outcome(b"before", status, f"test.pas:3: run-time error: {message}")
    assert run(FAILING.format(statement), route, tmp_path, stdin) == expected


def test_typed_constants_of_one_name(tmp_path):
    text = """var k: byte = 3;
        procedure a; const k: integer = 1; begin write(k) end;
        procedure b; const k: integer = 2; begin write(k) end;
        begin a; b; write(k) end."""
    assert run(text, "native", tmp_path) == Outcome(b"123")


@pytest.mark.parametrize("route", ["triads-O2", "native-O2"])
def test_loops_nested_beyond_the_optimisers_limits(route, tmp_path):
    """`last` is read only at the top of the outermost loop, and stored deep inside."""
    text = f"""var k, n: integer; procedure p; var last: integer; begin
        while n < 2 do begin write(last); inc(n); k := 1;
        {"while k > 0 do " * 40} begin last := n * 7; k := 0 end end end;
        begin p end."""
    assert run(text, route, tmp_path) == Outcome(b"07")


@pytest.mark.parametrize("route", ["rpn", "triads", "native"])
class TestExtremes:
    def test_deep_recursion(self, route, tmp_path):
        text = """function sum(n: integer): int64;
            begin if n = 0 then sum := 0 else sum := n + sum(n - 1) end;
            begin write(sum(50000)) end."""
        assert run(text, route, tmp_path) == Outcome(b"1250025000")

    def test_endless_recursion(self, route, tmp_path):
        text = "procedure p; begin p end; begin p end."
        assert run(text, route, tmp_path) == Outcome(
            b"", 202, "test.pas: run-time error: stack overflow"
        )

    def test_long_and_deep_expressions(self, route, tmp_path):
        long, deep = "+".join(["i"] * 3000), "(i * i - " * 1501 + "0" + ")" * 1501
        chain = "if i = 0 then i := 1 else " * 1500
        text = f"var i: integer; begin read(i); {chain} write({long}, {deep}:2) end."
        assert run(text, route, tmp_path, b"2") == Outcome(b"6000 4")

    def test_deeply_nested_calls(self, route, tmp_path):
        text = f"""function f(n: integer): integer; begin f := n + 1 end;
            begin write({"f(" * 3000}0{")" * 3000}) end."""
        assert run(text, route, tmp_path) == Outcome(b"3000")

    def test_more_live_results_than_registers(self, route, tmp_path):
        integers = "".join(f"(i + {n}) - (" for n in range(20)) + "f(i)" + ")" * 20
        reals = "".join(f"(x + {n}) - (" for n in range(20)) + "x" + ")" * 20
        text = f"""var i: integer; x: real; function f(n: integer): integer; begin f := n end;
            begin i := 3; x := 4; write({integers}, {reals}:5:1) end."""
        assert run(text, route, tmp_path) == Outcome(b"-7 -6.0")
