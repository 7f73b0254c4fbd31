{$mode objfpc}{$H+}
program BigNumbers;
// 100! in base 10000, and the first digits of e by a spigot.
var limb: array[0..50] of integer; rest: array[2..60] of integer; top, i, n, carry: integer;
begin
  limb[0] := 1;
  for n := 2 to 100 do
  begin
    carry := 0;
    for i := 0 to top do
    begin carry := limb[i] * n + carry; limb[i] := carry mod 10000; carry := carry div 10000 end;
    if carry > 0 then begin inc(top); limb[top] := carry end
  end;
  write(limb[top]);
  for i := top - 1 downto 0 do
    write(limb[i] div 1000, limb[i] div 100 mod 10, limb[i] div 10 mod 10, limb[i] mod 10);
  writeln;
  for i := 2 to 60 do rest[i] := 1;
  write('2.');
  for n := 1 to 50 do
  begin
    carry := 0;
    for i := 60 downto 2 do
    begin carry := rest[i] * 10 + carry; rest[i] := carry mod i; carry := carry div i end;
    write(carry)
  end;
  writeln
end.
