program words;
{ Takes a line apart into words: adds up the numbers and marks the palindromes. }
var
  line, word, summary: string;
  gap, number, code, sum: integer;

function Reversed(s: string): string;
begin
  if length(s) <= 1 then Reversed := s
  else Reversed := Reversed(copy(s, 2, length(s))) + s[1]
end;

begin
  readln(line);
  line := line + ' ';
  while line <> '' do
  begin
    gap := pos(' ', line);
    word := copy(line, 1, gap - 1);
    delete(line, 1, gap);
    val(word, number, code);
    if code = 0 then sum := sum + number
    else if word <> '' then
    begin
      if upcase(word) = upcase(Reversed(word)) then insert('*', word, 1);
      writeln(word:10)
    end
  end;
  str(sum, summary);
  writeln(concat('The numbers make ', summary, '.'))
end.
