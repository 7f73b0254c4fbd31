"""Random Pascal programs that end, and that tempt an optimiser to go wrong.

They have `var` parameters that alias each other and the globals, functions with side
effects, loops that run zero times, repeated subexpressions and integers near the limits.
"""

import random
from dataclasses import dataclass, field, replace

_PRELUDE = """\
type Row = array[-1..2] of integer; Grid = array[1..3] of Row;
var g1, g2, g3, fuel: integer; big: int64; small: byte; x1, x2: real; p1, p2: boolean;
  c1: char; v1, v2: Row; m1, m2: Grid;
function Tame(x: real): real;
begin if abs(x) > 1000 then Tame := 1000 / x else Tame := x end;
"""
_DUMP = """\
writeln(g1, ' ', g2, ' ', g3, ' ', big, ' ', small, x1, x2, p1, p2, ord(c1));
for i0 := -1 to 2 do
  writeln(v1[i0], ' ', v2[i0], ' ', m1[1, i0], ' ', m1[3, i0], ' ', m2[2, i0])
"""
_NUMBERS = [2, 2, 3, 4, 5, 7, 8, 10, 16, 100, -2, -3, -8, 1000, 100000, 2147483647]
_REALS = ["0.5", "0.1", "2.0", "3.75", "1e-2", "7.3", "1.0"]
_RELATIONS = ["=", "<>", "<", "<=", ">", ">="]


@dataclass
class _Scope:
    integers: list
    reals: list
    booleans: list
    rows: list
    routines: list = field(default_factory=list)  # name, is it a function
    counters: list = field(default_factory=list)  # of the loops around this point
    depth: int = 0
    in_loop: bool = False
    in_routine: bool = False


def random_program(seed, *, like_fpc=True):
    """Unless `like_fpc`, it may fail at run time, and has what fpc leaves to chance."""
    return _Generator(seed, like_fpc).program()


class _Generator:
    def __init__(self, seed, like_fpc):
        self.random = random.Random(seed)
        self.pick, self.like_fpc = self.random.choice, like_fpc
        self.recent = []
        self.names = 0

    def chance(self, probability):
        return self.random.random() < probability

    def one_of(self, *makers):
        return self.pick(makers)()

    def program(self):
        scope = _Scope(["g1", "g2", "g3"], ["x1", "x2"], ["p1", "p2"], ["v1", "v2"])
        routines = "".join(self.routine(scope, 1) for _ in range(self.pick([1, 2, 3])))
        start = "".join(f"{g} := {self.pick(_NUMBERS)}; " for g in scope.integers)
        return (
            f"{_PRELUDE}{routines}var i0, i1, i2, w0, w1, w2: integer;\n"
            f"begin\nfuel := 40; x1 := 1.25; x2 := -0.3; c1 := 'k'; {start}\n"
            f"{self.statements(scope, 8)};\n{_DUMP}end.\n"
        )

    def routine(self, outer, level):
        self.names += 1
        n, is_function = self.names, self.chance(0.6)
        outer.routines.append((f"r{n}", is_function))
        scope = _Scope(
            [*outer.integers, f"a{n}", f"b{n}", f"d{n}", f"l{n}"],
            [*outer.reals, f"y{n}"],
            outer.booleans,
            [*outer.rows, f"u{n}"],
            list(outer.routines),
            in_routine=True,
        )
        nested = (
            self.routine(scope, level + 1) if level < 3 and self.chance(0.4) else ""
        )
        row_mode = self.pick(["var ", ""])
        self.recent = []
        text = (
            f"{'function' if is_function else 'procedure'} r{n}"
            f"(a{n}: integer; var b{n}, d{n}: integer; y{n}: real; {row_mode}u{n}: Row)"
            f"{': integer' * is_function};\nvar l{n}: integer;\n{nested}"
            f"var i0, i1, i2, w0, w1, w2: integer;\nbegin\nl{n} := a{n} + 1; "
            f"{f'result := a{n}; ' * is_function}dec(fuel); if fuel < 0 then exit;\n"
            f"{self.statements(scope, 4)}"
            f"{f'; r{n} := {self.integer(scope, 2)}' * is_function}\nend;\n"
        )
        self.recent = []
        return text

    # Expressions

    def index(self, scope, low, count):
        if not self.like_fpc and self.chance(0.02):
            return self.integer(scope, 0)
        if self.chance(0.5):
            return str(low + self.random.randrange(count))
        return f"abs({self.integer(scope, 1)} mod {count}) + {low}"

    def row(self, scope):
        if self.chance(0.6):
            return self.pick(scope.rows)
        return f"{self.pick(['m1', 'm2'])}[{self.index(scope, 1, 3)}]"

    def place(self, scope):
        if self.chance(0.75):
            return self.pick(scope.integers)
        return f"{self.row(scope)}[{self.index(scope, -1, 4)}]"

    def number(self):
        numbers = _NUMBERS if self.like_fpc else [*_NUMBERS, 0, 1, 1, -1, 2**40]
        return f"({self.pick(numbers)})"

    def operand(self, scope, depth):
        return self.number() if self.chance(0.4) else self.integer(scope, depth)

    def divisor(self, scope, depth):
        if not self.like_fpc and self.chance(0.1):
            return self.pick(scope.integers)
        if self.chance(0.6):
            return f"({self.pick(_NUMBERS)})"
        return f"({self.integer(scope, depth)} mod 5 + {self.pick([6, -6])})"

    def integer(self, scope, depth):
        if depth <= 0:
            return self.pick(scope.integers + scope.counters * 3)
        if self.recent and not scope.counters and self.chance(0.2):
            return self.pick(self.recent)
        depth -= 1
        left, sign = self.integer(scope, depth), self.pick("+-+-*")
        text = self.one_of(
            lambda: f"({left} {sign} {self.operand(scope, depth)})",
            lambda: f"({self.operand(scope, depth)} {sign} {left})",
            lambda: f"({left} {sign} {self.number()} {self.pick('+-*')} {self.number()})",
            lambda: f"({left} {self.pick(['div', 'mod'])} {self.divisor(scope, depth)})",
            lambda: f"({left} {self.pick(['and', 'or', 'xor'])} {self.operand(scope, depth)})",
            lambda: f"({self.place(scope)} {self.pick(['shl', 'shr'])} {self.pick([1, 3, 31])})",
            lambda: f"{self.pick(['abs', 'sqr', 'succ', 'pred', '-', 'not '])}({left})",
            lambda: self.place(scope),
            lambda: self.call(scope, True) or left,
            lambda: self.one_of(
                lambda: "big",
                lambda: f"(small {self.pick(['div 4', 'mod 8', '* 3'])} - 9)",
                lambda: f"(ord({self.boolean(scope, depth)}) - 2)",
                lambda: f"{self.pick(['round', 'trunc'])}(Tame({self.real(scope, depth)}))",
            ),
        )
        if not scope.counters:
            self.recent = [*self.recent[-3:], text]
        return text

    def real(self, scope, depth):
        if depth <= 0:
            return self.pick(scope.reals)
        left = self.real(scope, depth - 1)
        right = self.one_of(
            lambda: self.pick(_REALS),
            lambda: self.real(scope, depth - 1),
            lambda: f"({self.integer(scope, depth - 1)} mod 100)",
        )
        risky = not self.like_fpc and self.chance(0.05)
        return self.one_of(
            lambda: f"({left} {self.pick('+-*')} {right})",
            lambda: f"({right} {self.pick('+-*')} {left})",
            lambda: (
                f"({right} / {left})" if risky else f"({right} / (abs({left}) + 1))"
            ),
            lambda: f"sqrt({left})" if risky else f"sqrt(abs({left}))",
            lambda: f"({self.integer(scope, depth - 1)} mod 100 {self.pick('*/')} {self.pick(_REALS)})",
            lambda: f"{self.pick(['-', 'sqr'])}({left})",
        )

    def boolean(self, scope, depth):
        if depth <= 0:
            return self.pick(scope.booleans)
        left, relation = self.boolean(scope, depth - 1), self.pick(_RELATIONS)
        other = self.pick([left, f"not {left}", "true", "false"])
        if self.chance(0.6) or (self.like_fpc and "r" in left.replace("or", "")):
            other = self.boolean(scope, depth - 1)
        return self.one_of(
            lambda: f"({self.integer(scope, depth)} {relation} {self.operand(scope, depth - 1)})",
            lambda: f"({self.real(scope, depth - 1)} {relation} {self.real(scope, depth - 1)})",
            lambda: f"({left} {self.pick(['and', 'or'])} {other})",
            lambda: f"({other} {self.pick(['and', 'or', 'xor', '=', '<>'])} {left})",
            lambda: f"(not {left})",
            lambda: f"odd({self.integer(scope, depth - 1)})",
        )

    def call(self, scope, as_function):
        names = [name for name, gives in scope.routines if gives or not as_function]
        if not names or (as_function and self.chance(0.4)):
            return ""
        # Which of its arguments fpc takes first is exactly known only for plain ones.
        inner = replace(scope, routines=[]) if self.like_fpc else scope
        recent, self.recent = self.recent, []
        first = self.place(inner)
        second = first if self.chance(0.3) else self.place(inner)
        values = (
            self.operand(inner, 1),
            first,
            second,
            self.real(inner, 1),
            self.row(inner),
        )
        self.recent = recent
        return f"{self.pick(names)}({', '.join(values)})"

    # Statements

    def statements(self, scope, most):
        count = self.random.randint(most // 2, most)
        return ";\n".join(self.statement(scope) for _ in range(count))

    def block(self, scope, **changes):
        inner = replace(scope, depth=scope.depth + 1, **changes)
        return f"begin\n{self.statements(inner, 3)}\nend"

    def statement(self, scope):
        if scope.depth < 3 and self.chance(0.4 - 0.08 * scope.depth):
            kinds = self.if_, self.case, self.for_, self.for_, self.while_, self.sweep
            return self.pick(kinds)(scope)
        ways_out = ["break", "continue"] * scope.in_loop + ["exit"] * scope.in_routine
        if ways_out and self.chance(0.08):
            return f"if {self.boolean(scope, 1)} then {self.pick(ways_out)}"
        return self.one_of(
            lambda: f"{self.place(scope)} := {self.integer(scope, 3)}",
            lambda: f"{self.place(scope)} := {self.operand(scope, 1)}",
            lambda: f"{self.pick([*scope.integers, 'big', 'small'])} := {self.integer(scope, 2)}",
            lambda: f"{self.pick(['inc', 'dec'])}({self.place(scope)}, {self.operand(scope, 1)})",
            lambda: f"{self.pick(scope.reals)} := Tame({self.real(scope, 2)})",
            lambda: f"{self.pick(scope.booleans)} := {self.boolean(scope, 3)}",
            lambda: f"writeln({self.integer(scope, 2)}, ' ', {self.boolean(scope, 2)})",
            lambda: f"writeln({self.real(scope, 2)}{self.pick(['', ':12', ':0:2', ':9:5'])})",
            lambda: self.call(scope, False) or f"c1 := chr({self.integer(scope, 1)})",
            lambda: self.call(scope, False)
            or f"{self.row(scope)} := {self.row(scope)}",
        )

    def if_(self, scope):
        otherwise = f" else {self.block(scope)}" * self.chance(0.5)
        return f"if {self.boolean(scope, 2)} then {self.block(scope)}{otherwise}"

    def case(self, scope):
        arms = "; ".join(
            f"{labels}: {self.block(scope)}" for labels in ("0, 2", "-3..-1")
        )
        otherwise = f" else {self.block(scope)}" * self.chance(0.5)
        return f"case {self.integer(scope, 1)} mod 5 of {arms}{otherwise} end"

    def for_(self, scope):
        counter = f"i{scope.depth}"
        first = self.pick([-2, 0, 1, 1, 3, 2147483644])
        bounds = [first, min(first + self.pick([-1, 0, 1, 3, 9]), 2**31 - 1)]
        if first < 9 and self.chance(0.5):
            bounds[self.chance(0.7)] = f"{self.integer(scope, 1)} mod 4"
        header = "{} to {}" if self.chance(0.7) else "{1} downto {0}"
        body = self.block(scope, counters=[*scope.counters, counter], in_loop=True)
        return f"for {counter} := {header.format(*bounds)} do {body}"

    def while_(self, scope):
        counter, step = f"w{scope.depth}", self.pick([1, 2, 3])
        first = self.pick([0, 1, 9, 2147483645])
        # From near maxint the counter wraps around on its way.
        last = (first + step * self.pick([1, 2, 4]) + 2**31) % 2**32 - 2**31
        test = (
            f"{counter} <> {last}"
            if last < 0
            else f"{counter} < {self.pick([last, 5])}"
        )
        if first > 9 and last > 0:
            test = f"{counter} <> {last}"
        body = self.block(scope, counters=[*scope.counters, counter], in_loop=True)
        body = f"{counter} := {counter} + {step}; {body}"
        if self.chance(0.5):
            return f"{counter} := {first}; while {test} do begin {body} end"
        return f"{counter} := {first}; repeat {body} until not ({test})"

    def sweep(self, scope):
        """Nested loops over a whole array, most of which can be merged."""
        if scope.depth > 1:
            return self.for_(scope)
        i, j = f"i{scope.depth}", f"i{scope.depth + 1}"
        inner = replace(scope, counters=scope.counters + [j] * self.chance(0.1))
        target, source = (f"{self.pick(['m1', 'm2'])}[{i}, {j}]" for _ in range(2))
        body = self.one_of(
            lambda: f"{target} := {source} + {self.integer(inner, 1)}",
            lambda: f"if odd({source}) then inc({self.place(inner)}, {target})",
            lambda: f"begin {target} := g1; g1 := g1 * 3 + 1 end",
        )
        rows, columns = self.pick(["1 to 3", "2 to 3"]), self.pick(
            ["-1 to 2"] * 5 + ["0 to 2"]
        )
        return (
            f"for {i} := {rows} do for {j} := {columns} do {body};\nwriteln({i}, {j})"
        )
