var g, k, i: integer; x: real; a: array[1..3] of integer; l: int64;
function f(n: integer): integer; begin write('<', n, '>'); g := g + 1; l := l + 1; f := n end;
function r(n: integer): real; begin write('<', n, '>'); x := x + 1; r := n end;
function t(b: boolean): boolean; begin write('<', b, '>'); t := b end;
procedure p(a, b, c: integer); begin writeln(a, ' ', b, ' ', c) end;
procedure many(a, b, c, d, e, f, g, h: integer); begin writeln(a, b, c, d, e, f, g, h) end;
begin
  g := 1; writeln(g + f(1), f(1) + g, g * 2 + f(1), f(1) + f(2) * f(3), f(1) - (f(2) * f(3) + f(4)));
  g := 1; writeln(g < f(2), g = f(3), g div f(1), g * f(1), l + f(1));
  g := 1; k := g + f(1); writeln(k); k := g * f(1); writeln(k); k := g * 2 + f(1); writeln(k);
  x := 1; writeln(x + r(1), x * 2 + r(1), r(1) + r(2) * r(3));
  p(f(1), f(2), f(3)); p(g, f(2), g); p(g + 1, f(2), g + 1);
  many(f(1), f(2), g, f(4), f(5), f(6), f(7), f(8));
  g := 1; a[g] := f(5); writeln(a[1], a[2]); a[f(1)] := f(2); inc(a[f(1)], 2); inc(a[f(1)], g + 1); write(a[1]); inc(g, f(1)); writeln(g);
  for i := f(1) to f(2) do write(i);
  g := 1; for i := g to f(3) do write(i);
  writeln(f(1):f(2), r(1):f(5):f(2));
  writeln(t(false) and t(true), t(true) or t(false), t(true) xor t(true), t(false) or t(true) and t(false));
  f(9); writeln
end.
