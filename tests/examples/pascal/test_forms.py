"""The intermediate forms, beginning with the results that textbooks give."""

from tests.support.pascal import emit


def test_rpn_of_an_expression():
    text = "var a, b, c, d, e, f: real; begin write(a*(b+c)-(d-e)/f) end."
    assert emit(text, "rpn") == ["a b c + * d e - f / - W"]


def test_rpn_of_if():
    text = "var x: int; begin if x>0 then x:=x+8 else x:=x-3 end."
    assert emit(text, "rpn") == ["x 0 > 13 !F x x 8 + := 18 ! x x 3 - :="]


def test_rpn_of_while():
    text = "program var n: int; begin while n>3 do begin write(n*n-1); n:=n-1 end end."
    assert emit(text, "rpn") == ["n 3 > 19 !F n n * 1 - W n n 1 - := 1 !"]


def test_rpn_of_read():
    assert emit("program; var n: int; b: bool; begin read(n) end.", "rpn") == ["n R"]


ASSIGNMENT = "var X, Y, Z: real; begin X:=Y/2-Z+X*5 end."


def test_triads():
    assert emit(ASSIGNMENT, "triads") == [
        "1) /(Y, 2)",
        "2) -(^1, Z)",
        "3) *(X, 5)",
        "4) +(^2, ^3)",
        "5) :=(X, ^4)",
    ]


def test_tetrads():
    assert emit(ASSIGNMENT, "tetrads") == [
        "1) /(Y, 2, T1)",
        "2) -(T1, Z, T2)",
        "3) *(X, 5, T3)",
        "4) +(T2, T3, T4)",
        "5) :=(T4, _, X)",
    ]


def test_folding_and_then_dead_assignments():
    for type in ("integer", "real"):
        text = f"var A, B: {type}; begin A:=2+3; A:=6; B:=3*A+A end."
        assert emit(text, "triads")[0] == "1) +(2, 3)"
        assert emit(text, "triads", "fold") == [
            "1) :=(A, 5)",
            "2) :=(A, 6)",
            "3) :=(B, 24)",
        ]
        assert emit(text, "triads", "fold", "dead") == ["1) :=(A, 6)", "2) :=(B, 24)"]


def test_redundant_operations():
    text = "var K, X, Y, Z: real; begin K:=K-Z/Y; X:=K-Z/Y; Z:=K-Z/Y end."
    assert emit(text, "triads", "redundant") == [
        "1) /(Z, Y)",
        "2) -(K, ^1)",
        "3) :=(K, ^2)",
        "4) -(K, ^1)",
        "5) :=(X, ^4)",
        "6) :=(Z, ^4)",
    ]


def test_integer_to_real_is_an_operation():
    text = "var i: integer; x: real; begin x := x + i end."
    assert emit(text, "rpn") == ["x x i float + :="]
    assert emit(text, "triads")[0] == "1) float(i)"


def test_and_jumps_only_over_what_could_be_noticed():
    text = "var a, b: integer; begin if (a > 0) and ({} > 1) then a := 0 end."
    assert emit(text.format("b"), "rpn") == ["a 0 > b 1 > and 13 !F a 0 :="]
    assert emit(text.format("b div a"), "rpn") == [
        "a 0 > 16 !F b a div 1 > 16 !F a 0 :="
    ]


def test_a_token_has_one_entry_whatever_its_case():
    assert emit("VAR Ab: int;\nbegin aB := 7 + 7 End.", "tokens") == [
        "table 1: keywords", "   1 VAR", "   2 begin", "   3 End",
        "table 2: delimiters", "   1 :", "   2 ;", "   3 :=", "   4 +", "   5 .",
        "table 3: numbers", "   1 7",
        "table 4: names", "   1 Ab", "   2 int",
        "program",
        "  line 1: (1, 1) (4, 1) (2, 1) (4, 2) (2, 2)",
        "  line 2: (1, 2) (4, 1) (2, 3) (3, 1) (2, 4) (3, 1) (1, 3) (2, 5)",
    ]  # fmt: skip


def test_symbols_are_listed_by_routine():
    text = """const n = 2; type t = array['a'..'c', boolean] of 1..n;
        function f(var x: real): char; procedure p; begin end; begin end; begin end."""
    assert emit(text, "symbols") == [
        "program (level 0)",
        "  n  constant  integer = 2",
        "  t  type      array['a'..'c'] of array[boolean] of 1..2",
        "  f  function  (var x: real): char",
        "f (level 1)",
        "  result  result         char",
        "  x       var parameter  real",
        "  p       procedure      ()",
        "f.p (level 2)",
    ]


def test_assembly_keeps_temporaries_in_registers_and_quotes_the_source():
    lines = emit("var a, b: integer;\nbegin\n  a := (a + b) * (a - b)\nend.", "asm")
    start = lines.index("# 3: a := (a + b) * (a - b)")
    statement = " ".join(lines[start : lines.index("        leave")]).split()
    assert "imul r8, r9" in " ".join(statement)
    assert not any(
        "rbp" in word or "rsp" in word or word == "push" for word in statement
    )
