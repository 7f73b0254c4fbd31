program Paths;
{ Floyd and Warshall's shortest paths. }
const Far = maxint;
type Town = 'a'..'f';
var distance: array[Town, Town] of integer; via: array[Town, Town] of char;
  i, j, k, gap: char; miles: integer;

procedure Route(from, towards: Town);
begin
  if via[from, towards] = ' ' then write(' ', towards)
  else begin Route(from, via[from, towards]); Route(via[from, towards], towards) end
end;

begin
  for i := low(Town) to high(Town) do
    for j := low(Town) to high(Town) do begin distance[i, j] := Far; via[i, j] := ' ' end;
  while not eof do
  begin readln(i, gap, j, miles); distance[i, j] := miles; distance[j, i] := miles end;
  for k := 'a' to 'f' do
    for i := 'a' to 'f' do
      for j := 'a' to 'f' do
        if distance[i, k] + distance[k, j] < distance[i, j] then  { the sum has 64 bits }
        begin distance[i, j] := distance[i, k] + distance[k, j]; via[i, j] := k end;
  for j := 'b' to 'f' do begin write(distance['a', j]:3, ': a'); Route('a', j); writeln end
end.
