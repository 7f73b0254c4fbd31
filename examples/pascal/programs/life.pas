program Life;
const Size = 8;
type Board = array[0..Size - 1, 0..Size - 1] of boolean;
var now, next: Board; x, y, generation: integer;

function Neighbours(var b: Board; x, y: integer): integer;
var dx, dy: integer;
begin
  result := -ord(b[x, y]);
  for dx := -1 to 1 do
    for dy := -1 to 1 do
      inc(result, ord(b[(x + dx + Size) mod Size, (y + dy + Size) mod Size]))
end;

begin
  for x := 0 to Size - 1 do for y := 0 to Size - 1 do now[x, y] := false;
  now[0, 1] := true; now[1, 2] := true; now[2, 0] := true; now[2, 1] := true; now[2, 2] := true;
  for generation := 1 to 10 do
  begin
    for x := 0 to Size - 1 do
      for y := 0 to Size - 1 do
        case Neighbours(now, x, y) of
          2: next[x, y] := now[x, y];
          3: next[x, y] := true;
          otherwise next[x, y] := false
        end;
    now := next
  end;
  for x := 0 to Size - 1 do
  begin
    for y := 0 to Size - 1 do if now[x, y] then write('#') else write('.');
    writeln
  end
end.
