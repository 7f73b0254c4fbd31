program Knapsack;
const Items = 6; Room = 30;
  Weight: array[1..Items] of byte = (12, 7, 11, 8, 9, 3);
  Worth: array[1..Items] of integer = (24, 13, 23, 15, 16, 4);
var best: array[0..Items] of array[0..Room] of integer; i, w: integer;

function Larger(a, b: integer): integer;
begin if a > b then Larger := a else Larger := b end;

begin
  for i := 1 to Items do
    for w := 0 to Room do
      if Weight[i] > w then best[i][w] := best[i - 1][w]
      else best[i][w] := Larger(best[i - 1][w], best[i - 1][w - Weight[i]] + Worth[i]);
  write('worth ', best[Items, Room], ' with');
  w := Room;
  for i := Items downto 1 do
    if best[i, w] <> best[i - 1, w] then begin write(i:2); dec(w, Weight[i]) end;
  writeln
end.
