program Quicksort;
const N = 300;
var a: array[0..N - 1] of longint; seed, i, check: integer;

function Next: integer;
begin
  seed := seed * 1103515245 + 12345;  { wraps around }
  Next := (seed shr 16) and 32767
end;

procedure Sort(left, right: integer);
var i, j, pivot, t: integer;
begin
  i := left; j := right; pivot := a[(left + right) div 2];
  repeat
    while a[i] < pivot do inc(i);
    while a[j] > pivot do dec(j);
    if i <= j then begin t := a[i]; a[i] := a[j]; a[j] := t; inc(i); dec(j) end
  until i > j;
  if left < j then Sort(left, j);
  if i < right then Sort(i, right)
end;

begin
  seed := 42;
  for i := low(a) to high(a) do a[i] := Next;
  Sort(0, N - 1);
  check := 0;
  for i := 0 to N - 1 do check := check * 31 + a[i];
  writeln(a[0], ' ', a[N div 2], ' ', a[N - 1], ' ', check)
end.
