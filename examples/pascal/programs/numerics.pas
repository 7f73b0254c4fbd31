program Numerics;
const Epsilon = 1e-12; Steps = 100;
var x, previous, h, area, balance: real; i: integer;

function Bell(x: real): real;
begin Bell := exp(-sqr(x) / 2) / sqrt(2 * pi) end;

begin
  x := 1;
  repeat previous := x; x := (x + 2 / x) / 2; writeln(x) until abs(x - previous) < Epsilon;
  h := 2 / Steps;
  area := Bell(-1) + Bell(1);
  for i := 1 to Steps - 1 do area := area + (2 + 2 * (i mod 2)) * Bell(-1 + i * h);
  writeln('within one sigma:', area * h / 3:12:8);
  balance := 1000;
  for i := 1 to 30 do balance := balance * 1.035 + 0.1;
  writeln(balance, balance:12:2, round(balance):8);
  for i := 0 to 4 do
  begin
    x := i * pi / 4;
    writeln(sin(x):8:4, cos(x):8:4, arctan(x):8:4, ln(x + 1):8:4, int(x):5:1, frac(x):7:3)
  end
end.
