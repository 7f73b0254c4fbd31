var i, j: integer; x, y: real; c, d: char; b: byte; l: int64; s: single;
begin
  read(i, j); read(c); writeln(i, ' ', j, ' ', ord(c));
  readln(i); readln; readln(c, d); writeln(i, c, d);
  read(x, y, s); writeln(x, y, s, eoln); readln;
  readln(i, j, b, l); writeln(i, ' ', j, ' ', b, ' ', l);
  readln(i, j, b, l); writeln(i, ' ', j, ' ', b, ' ', l);
  read(c, d); writeln(ord(c), ' ', ord(d), eof);
  read(x); read(i); read(c); readln; writeln(x, i, ord(c), eof, eoln)
end.
