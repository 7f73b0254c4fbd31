type
  Point = record x, y: integer end;
  Shape = packed record
    corner: Point; sides: array[1..2] of record size: extended; tag: char end;
    name: string[4]; small: shortint; weight: single;
  end;
  Nothing = record end;
const Origin: Point = (x: 1; y: 2); Line: array[1..2] of Point = ((x: 3; y: 4), (x: 5; y: 6;));
var a, b: Shape; ps: array[1..3, 1..2] of Point; i, j, x: integer; e, f: Nothing;
function Sum(a: Point; const b: Point): Point; begin inc(a.x, b.x); Sum.x := a.x; Sum.y := a.y + b.y end;
function Next: integer; begin inc(i); write('<', i, '>'); Next := i end;
procedure Both(var p, q: Point); begin p.x := 1; q.x := 2; writeln(p.x) end;
function Depth(p: Point): integer;
  procedure Step; begin with p do dec(x) end;
begin
  with ps[p.x, 1] do
  begin
    Step;
    if p.x > 0 then Depth := Depth(p) * 10 else Depth := 0;
    inc(result, y)
  end
end;
begin
  with a, corner, sides[2] do begin x := 7; size := 0.1; tag := 't'; name := 'square'; small := -3 end;
  b := a; a.corner.x := 0; b.weight := 1.5; e := f;
  writeln(x, b.corner.x, b.sides[2].size, b.sides[2].tag, b.name, b.small, b.weight);
  for i := 1 to 3 do for j := 1 to 2 do ps[i, j].y := i + j;
  i := 1; with ps[i, 2] do begin i := 3; x := 9 end; writeln(ps[1, 2].x, ps[3, 2].x);
  i := 0; with ps[Next, 1] do begin x := 4; y := y + x end; writeln(ps[1, 1].y);
  with Sum(Origin, Line[2]) do writeln(x, y, Origin.x, Sum(Sum(Origin, Origin), Line[1]).y);
  with a.corner do with b.corner do x := 5; writeln(a.corner.x, b.corner.x);
  Both(a.corner, a.corner); Both(a.corner, b.corner);
  a.corner.x := 3; writeln(Depth(a.corner), a.corner.x);
  with b do readln(corner.y, weight, name); writeln(b.corner.y, b.weight:4:1, b.name)
end.
