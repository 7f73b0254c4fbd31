program Gauss;
(* Solves a linear system by elimination with partial pivoting. *)
const Most = 6;
type Row = array[1..Most + 1] of double;
var a: array[1..Most] of Row; x: Row; t: Row; n, i, j, k, best: integer; f, det: real;
begin
  readln(n);
  for i := 1 to n do begin for j := 1 to n + 1 do read(a[i, j]); readln end;
  det := 1;
  for k := 1 to n do
  begin
    best := k;
    for i := k + 1 to n do if abs(a[i, k]) > abs(a[best, k]) then best := i;
    if best <> k then begin t := a[k]; a[k] := a[best]; a[best] := t; det := -det end;
    det := det * a[k, k];
    for i := k + 1 to n do
    begin
      f := a[i, k] / a[k, k];
      for j := k to n + 1 do a[i, j] := a[i, j] - f * a[k, j]
    end
  end;
  for i := n downto 1 do
  begin
    f := a[i, n + 1];
    for j := i + 1 to n do f := f - a[i, j] * x[j];
    x[i] := f / a[i, i]
  end;
  for i := 1 to n do writeln('x', i, ' =', x[i]:10:5, x[i]);
  writeln('determinant', det:14)
end.
