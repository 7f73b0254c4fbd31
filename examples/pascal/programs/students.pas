program students;
{ Reads names and marks, and prints a table of them, best first. }
type
  Student = record
    name: string[20];
    marks: array[1..3] of integer;
    mean: real
  end;
var
  group: array[1..30] of Student;
  count, i: integer;

function Before(const a, b: Student): boolean;
begin
  Before := (a.mean > b.mean) or (a.mean = b.mean) and (a.name < b.name)
end;

procedure Add(next: Student);
var place: integer;
begin
  inc(count);
  place := count;
  while (place > 1) and Before(next, group[place - 1]) do
  begin
    group[place] := group[place - 1];
    dec(place)
  end;
  group[place] := next
end;

function ReadStudent: Student;
begin
  with result do
  begin
    readln(name);
    readln(marks[1], marks[2], marks[3]);
    mean := (marks[1] + marks[2] + marks[3]) / 3
  end
end;

begin
  while not eof do Add(ReadStudent);
  for i := 1 to count do
    with group[i] do
      writeln(i, '. ', name, '':22 - length(name), mean:4:2)
end.
