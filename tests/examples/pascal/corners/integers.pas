const Big = 3000000000; Mask = $FF; Half = maxint div 2; Minus = -Half - 1;
var i, j, k: integer; l: int64; b: byte; s: shortint; w: word; c: cardinal; r: 1..10; m: smallint;
begin
  i := maxint; j := 3;
  writeln(i + 1, ' ', i * i, ' ', sqr(i), ' ', abs(-i - 5), ' ', succ(i), ' ', not i);
  writeln(i shl 1, ' ', (i + j) shl 1, ' ', 1 shl i, ' ', sqr(i + j), ' ', (i + i) div 2, i + 1 > i);
  k := i + 1; writeln(k, ' ', abs(k), ' ', -k, ' ', pred(k), ' ', k div -1, ' ', k shr 1, ' ', k mod -1);
  writeln(1 shl 31, ' ', 1 shl 40, ' ', -8 shr 1, ' ', sqr(100000), ' ', Big * 2, ' ', Mask, Minus);
  for i := -9 to 9 do write(i div 4, ',', i mod 4, ',', i div -4, ',', i mod -4, ',', i div j, odd(i), ' ');
  writeln(-7 div 2, -7 mod 2, 7 mod -2, - 2 * - 3, %101, &17, 5 xor 3, 5 and 3, 5 or 3);
  i := 70000; b := i; s := i + 100; w := i; m := i * 3; r := i; c := -i;
  writeln(b, ' ', s, ' ', w, ' ', m, ' ', r, ' ', c, ' ', not b, ' ', b div 4, ' ', b mod 8, ' ', c shr 4);
  l := high(int64); inc(l); writeln(l, ' ', l - 1, ' ', l div 8, ' ', integer(l + 5), ' ', byte(i));
  for i := maxint - 2 to maxint do write(i, ' ');
  for i := low(integer) + 1 downto low(integer) do write(i, ' ');
  for b := 254 to 255 do write(b, ' ');
  i := 9; for i := 3 to 2 do write('never'); writeln(i);
  k := 3; for i := 1 to k do begin k := k + 1; write(i) end; writeln(i, k);
  i := 2; for i := i + 1 to i + 3 do write(i); writeln;
  writeln(5:3, -5:1, 5:-3, true:6, false:2, 'x':3, 'abc':5, 'abc':1, '':2, 'it''s', #65#$42'c', ord('a'), chr(98), succ('a'), pred(true))
end.
