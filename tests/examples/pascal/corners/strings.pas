{ Strings that are indexed, compared, and stored in arrays of char. }
const digits = '0123456789ABCDEF'; greeting = 'hi' + '!';
  days: array[1..2, 1..3] of char = ('Mon', 'Tu');
  letters: array[1..2] of char = ('x', 'y');
type name = packed array[1..5] of char;
var s, t: name; z: array[0..5] of char; names: array[1..2] of name; i: integer;
procedure hex(n: integer);
begin if n > 15 then hex(n div 16); write(digits[n mod 16 + 1]) end;
procedure show(copy: name; var original: name);
var own: array[1..3] of char = greeting;
begin original[1] := '*'; write(copy:7, original:i, own); own[1] := '?' end;
begin
  hex(48879); writeln(digits[11], length(digits));
  for i := 1 to 2 do begin s := 'hello'; write(s); s[i] := 'j'; t := s; writeln(t) end;
  s := 'ab'; writeln(ord(s[3]), ord(s[5])); s := 'c'; writeln(s[1], ord(s[2]));
  z := 'abc'; writeln(z, '|', z:5, '|'); z := 'abcdef'; writeln(z); z := ''; writeln(z);
  names[1] := 'Niels'; names[2] := 'Wirth';
  for i := 1 to 2 do show('const', names[i]);
  writeln(names[2], days[1], days[2, 2], letters);
  writeln('abc' < 'abd', 'a' = 'ab', greeting = 'hi!', 'b' >= 'ab')
end.
