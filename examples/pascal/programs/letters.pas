program Letters;
var count: array['A'..'Z'] of integer; kinds: array[boolean] of word; c: char; i, lines: integer;
begin
  while not eof(input) do
  begin
    while not eoln do
    begin
      read(c);
      c := upcase(c);
      if (c < 'A') or (c > 'Z') then continue;
      inc(count[c]);
      inc(kinds[c in ['A', 'E', 'I', 'O', 'U']]);
      write(chr((ord(c) - 65 + 13) mod 26 + 65))
    end;
    readln; writeln; lines := lines + 1
  end;
  for c := 'A' to 'Z' do
    if count[c] > 2 then
    begin
      write(c, count[c]:3, ' ');
      for i := 1 to count[c] do write('*');
      writeln
    end;
  writeln(lines, ' lines, ', kinds[true], ' vowels, ', kinds[false], ' others')
end.
