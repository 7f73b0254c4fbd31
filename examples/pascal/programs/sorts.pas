program Sorts(input, output);
{ Bubble, insertion and selection sort, on copies of one array. }
const Capacity = 20;
type List = array[1..Capacity] of integer;
var data: List; n, i: integer;

procedure Swap(var a, b: integer);
var t: integer;
begin t := a; a := b; b := t end;

procedure Show(const a: List);
var i: integer;
begin
  for i := 1 to n do write(a[i]:5);
  writeln
end;

procedure Bubble(a: List);
var i: integer; sorted: boolean;
begin
  repeat
    sorted := true;
    for i := 1 to n - 1 do
      if a[i] > a[i + 1] then begin Swap(a[i], a[i + 1]); sorted := false end
  until sorted;
  Show(a)
end;

procedure Insertion(a: List);
var i, j, key: integer;
begin
  for i := 2 to n do
  begin
    key := a[i]; j := i - 1;
    while (j >= 1) and (a[j] > key) do begin a[j + 1] := a[j]; dec(j) end;
    a[j + 1] := key
  end;
  Show(a)
end;

function Selection(a: List): List;
var i, j, least: integer;
begin
  for i := 1 to n do
  begin
    least := i;
    for j := i + 1 to n do if a[j] < a[least] then least := j;
    Swap(a[i], a[least])
  end;
  Selection := a
end;

begin
  readln(n);
  for i := 1 to n do read(data[i]);
  Bubble(data); Insertion(data); Show(Selection(data)); Show(data)
end.
