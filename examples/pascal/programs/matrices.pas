program Matrices;
const N = 4;
type Matrix = array[1..N, 1..N] of integer;
var a, unity: Matrix; i, j, trace: integer;

function Product(const a, b: Matrix): Matrix;
var i, j, k: integer;
begin
  for i := 1 to N do for j := 1 to N do result[i, j] := 0;
  for i := 1 to N do
    for j := 1 to N do
      for k := 1 to N do result[i][j] := result[i][j] + a[i, k] * b[k, j]
end;

function Power(m: Matrix; e: integer): Matrix;
begin
  if e = 0 then exit(unity);
  result := Power(Product(m, m), e div 2);
  if odd(e) then result := Product(result, m)
end;

begin
  for i := 1 to N do
    for j := 1 to N do begin a[i, j] := (i * 3 - j * 2) mod 4; unity[i, j] := ord(i = j) end;
  a := Power(a, 7);
  a[1] := a[N];
  trace := 0;
  for i := 1 to N do
  begin
    for j := 1 to N do write(a[i, j]:9);
    writeln;
    trace := trace + a[i, i]
  end;
  writeln('trace ', trace)
end.
