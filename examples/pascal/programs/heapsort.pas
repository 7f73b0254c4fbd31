program Heapsort;
const Size = 12;
  Heap: array[1..Size] of real = (3.5, -1, 0.1, 8, 2.25, 1e3, -7.75, 0, 42, 6.02, 5, 1.5);
var i: integer;

procedure Exchange(i, j: integer);
var t: real;
begin t := Heap[i]; Heap[i] := Heap[j]; Heap[j] := t end;

procedure Sift(root, last: integer);
var child: integer;
begin
  while 2 * root <= last do
  begin
    child := 2 * root;
    if (child < last) and (Heap[child] < Heap[child + 1]) then child := succ(child);
    if Heap[root] >= Heap[child] then exit;
    Exchange(root, child);
    root := child
  end
end;

begin
  for i := Size div 2 downto 1 do Sift(i, Size);
  for i := Size downto 2 do begin Exchange(1, i); Sift(1, i - 1) end;
  for i := 1 to Size do write(Heap[i]:9:2);
  writeln
end.
