program Sieve;
const Limit = 5000;
var prime: array[2..Limit] of boolean; i, j, count: integer;
begin
  for i := 2 to Limit do prime[i] := true;
  for i := 2 to trunc(sqrt(Limit)) do
    if prime[i] then
    begin
      j := sqr(i);
      while j <= Limit do begin prime[j] := false; j := j + i end
    end;
  count := 0;
  for i := 2 to Limit do
  begin
    if not prime[i] then continue;
    inc(count);
    if count <= 30 then write(i:4);
    if (count <= 30) and (count mod 10 = 0) then writeln
  end;
  writeln(count, ' primes up to ', Limit)
end.
