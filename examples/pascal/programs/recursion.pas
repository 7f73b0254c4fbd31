program Recursion;
var moves, i: integer;

function Factorial(n: integer): int64;
begin if n < 2 then Factorial := 1 else Factorial := n * Factorial(n - 1) end;

function Fibonacci(n: integer): integer;
begin if n < 2 then result := n else result := Fibonacci(n - 1) + Fibonacci(n - 2) end;

function Ackermann(m, n: integer): integer;
begin
  if m = 0 then Ackermann := n + 1
  else if n = 0 then Ackermann := Ackermann(m - 1, 1)
  else Ackermann := Ackermann(m - 1, Ackermann(m, n - 1))
end;

function IsOdd(n: integer): boolean; forward;
function IsEven(n: integer): boolean;
begin IsEven := (n = 0) or IsOdd(n - 1) end;
function IsOdd(n: integer): boolean;
begin IsOdd := (n <> 0) and IsEven(n - 1) end;

procedure Hanoi(n: integer; source, target, spare: char);
begin
  if n = 0 then exit;
  Hanoi(n - 1, source, spare, target);
  inc(moves);
  write(source, '>', target, ' ');
  Hanoi(n - 1, spare, target, source)
end;

begin
  for i := 18 to 21 do writeln(i, '! = ', Factorial(i));
  writeln(Fibonacci(15), ' ', Ackermann(2, 3), ' ', IsEven(5001), IsOdd(5001):6);
  Hanoi(3, 'A', 'C', 'B');
  writeln('in ', moves, ' moves')
end.
