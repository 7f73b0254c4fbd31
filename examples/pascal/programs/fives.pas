program fives;
var i, n, sum: integer;
begin
  read(n);
  sum := 0;
  for i := 1 to n do
    sum := sum + i * (2 + 3);
  writeln(sum)
end.
