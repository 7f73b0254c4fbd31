const Third = 1 / 3; Tenth = 0.1; Rate = 2.5;
var x, y: real; s: single; e: extended; i, j: integer;
begin
  i := 7; j := 3; x := 2;
  writeln(1.5, 0.1, 1 / 3, i / j, i * 0.5, i * 0.1, x * 0.1, x * 0.5, i / 3.0, 1.0 / 3.0, 5. , 1e10, 1e100);
  writeln(sqrt(2), sqrt(i), sqrt(x), sqr(1.5), abs(-1.5), pi, Third, Tenth, Rate * 2, 7 / 2 + 0.5, 16777217.0);
  x := 1.e2; writeln(x, double(i));
  x := 0.1; s := x; e := x; writeln(x = 0.1, x = Tenth, s, e, s * s, s + x, e / 3, 0.1 + 0.2 = 0.3);
  for i := -7 to 7 do write(round(i / 2), ' ', trunc(i / 2), ' ', i / 2:0:0, ' ', round(i * 0.1), '|');
  writeln;
  x := -1234.56789;
  for i := -1 to 26 do writeln(x:i, '|', x:i:i - 3, '|', 0.1:i, '|', 1.5:i);
  x := 0; writeln(x, -x, -x:5:1, x:0, x:10:-1, -0.001:0:2, 0.5:0:0, 0.05:0:1, 0.005:0:1, 9.995:0:2, 99.5:0:0);
  x := 1.005; y := 2.675; writeln(x:0:2, y:6:2, x:0:20, 0.49995:0:0, 999.9999:8:2, 9.99999:8);
  x := 1e300; y := 5e-324; writeln(x, x:0:2, x / 1e100:0:1, y, y:0:5, 1e22:0:0, 1e-5:0:10, 1e4000, 1e-4000);
  x := 1; for i := 1 to 40 do begin x := x * -7.3; writeln(x, x:0:3, 1 / x:12, 1 / x:0:18) end
end.
