program Queens;
const N = 7;
var
  column: array[1..N] of boolean;
  rising: array[2..2 * N] of boolean;
  falling: array[1 - N..N - 1] of boolean;
  queen: array[1..N] of 1..N;
  solutions: integer;

procedure Draw;
var r, c: integer;
begin
  for r := 1 to N do
  begin
    for c := 1 to N do if queen[r] = c then write('Q':2) else write('.':2);
    writeln
  end
end;

procedure Place(row: integer);
var c: integer;
  procedure Mark(taken: boolean);
  begin column[c] := taken; rising[row + c] := taken; falling[row - c] := taken end;
begin
  if row > N then
  begin
    solutions := solutions + 1;
    if solutions = 1 then Draw
  end
  else
    for c := 1 to N do
      if not (column[c] or rising[row + c] or falling[row - c]) then
      begin queen[row] := c; Mark(true); Place(row + 1); Mark(false) end
end;

begin
  Place(1);
  writeln(solutions, ' solutions')
end.
