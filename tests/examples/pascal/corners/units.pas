{$mode objfpc}{$H+}
uses Crt, SysUtils, Math;
var s: string; t: string[3]; i, n: integer; x: real; c: char;
function Trim(n: integer): integer; begin Trim := n end;  { hides the unit's }
begin
  ClrScr; TextColor(Yellow); TextBackground(Blue); Delay(1);
  c := ReadKey; writeln(c, KeyPressed, ReadKey, Trim(1));
  s := TrimLeft('  a ') + TrimRight(' b  ') + UpperCase('c') + IntToStr(-5); t := s + s;
  writeln(s, t, low(s), high(s), StrToInt('42'), StrToIntDef('x', 7));
  n := 6; x := -2.5;
  writeln(Min(n, 3), Max(n, 3), Max(x, n), Min(x, x), Floor(x), Ceil(x));
  writeln(Power(x, 3), Power(2, -n), Power(n, 0.5):9:5, Power(0, 0):4:1);
  writeln(Tan(x):9:5, Log10(1000):9:5, IntPower(1.1, 10));
  writeln(random(100), ' ', random(n), ' ', random(n + 1), ' ', random(-n), random);
  for i := 1 to 700 do n := random(1000);
  RandSeed := 5; write(n, ' ', random(1000)); RandSeed := 5; writeln(' ', random(1000))
end.
