type Five = string[5];
const Days: array[1..2] of string[3] = ('Monday', 'T'); Greeting = 'hi' + '!';
var s, u: string; t: Five; a: array[1..4] of char; z: array[0..3] of char;
  i, code: integer; b: byte; x: real; c: char; n: string = 'first';
procedure Numbers(s: string);
begin
  val(s, i, code); write('[', s, '] ', i, ' ', code, ' ');
  val(s, b, code); write(b, ' ', code, ' ');
  val(s, x, code); writeln(x, ' ', code)
end;
procedure Cut(v: Five; const w: Five); begin v[1] := '#'; writeln(v, w) end;
procedure Outer(own: string);
  procedure Inner; begin own := own + own end;
begin Inner; Inner; writeln(own) end;
begin
  readln(t, u); readln(c, s); writeln(t, '|', u, '|', c, '|', s);
  read(s); read(u); readln; writeln(s, '|', u, '|');
  readln(i, s); writeln(i, '|', s); readln(s); writeln(length(s));
  while not eof do begin readln(s); Numbers(s) end;
  readln(s); writeln(length(s));
  s := 'abcdef';
  writeln(copy(s, 0, 2), '|', copy(s, -1, 3), '|', copy(s, 5, maxint), '|', copy(s, 7, 1), copy(s, 2, -1));
  for i := -1 to 8 do
  begin
    u := s; delete(u, i, 3); write(u, ' '); u := s; insert('XY', u, i); write(u, ' ');
    t := s; insert('XYZ', t, i); writeln(t, ' ', pos('c', s, i))
  end;
  writeln(pos('', s), pos('ef', s), pos('efg', s), high(t), low(t), high(s), length(c));
  u := s; u := 'x'; writeln(u[3]); u[0] := #4; writeln(u); setlength(u, 2); writeln(u:4, u:1);
  u := ''; for i := 1 to 200 do u := u + 'a';
  writeln(length(u + u), u + u = u + u + 'b', 'a' < u, #200 > u, u = 'a');
  a := 'ab'; z := 'ab'; s := a; write(length(s)); s := z; writeln(length(s), z = 'ab', a > z);
  str(123456789, t); str(1.5:8:2, s); str(true, u); writeln(t, s, u); str(x, s); writeln(s);
  Cut(s, 'literal'); Cut(t, u); Outer(c); writeln(t, Days[1], Days[2], n, Greeting[3]);
  writeln(lowercase('ÀBc'), lowercase('Q'), upcase('àbC'), StringOfChar('-', 3), string(c), c in [])
end.
