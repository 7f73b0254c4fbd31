program routines(input, output);
uses SysUtils;
type Pair = array[boolean] of integer; Grid = array[-2..-1, 'x'..'y'] of real;
const Start: Grid = ((1, 2), (3, 4.5)); Hello = 'Hello, ' + 'world' + '!'; Vowels: array[1..3] of char = 'aei';
var g: integer = 5; p: Pair; q: Grid;
function Counter: integer; const calls: integer = 0; begin inc(calls); Counter := calls end;
function Fresh: integer; var n: integer = 10; begin inc(n); Fresh := n end;
procedure Alias(var a, b: integer); begin a := 1; b := 2; g := g + a; write(a, b, g, ' '); a := 7; write(g + b, ' ') end;
function Swapped(v: Pair): Pair; begin Swapped[false] := v[true]; result[true] := v[false]; v[true] := 0 end;
function Outer(n: integer): integer;
  var total: integer;
  procedure Middle(var m: integer; depth: integer);
    procedure Inner;
    begin
      total := total + n * depth; m := m + 1; Outer := total;
      if depth > 0 then Middle(m, depth - 1) else if n > 1 then total := total + Outer(n - 1)
    end;
  begin Inner end;
begin total := 0; Middle(g, 2); result := result + total end;
function Mixed(a: real; b: char; c: extended; d: single; var e: extended; f: byte): extended;
begin e := a + d; Mixed := c * f + ord(b) end;
procedure rax(exit, mov: integer); var rip, forward: integer; begin rip := exit; forward := mov; writeln(rip, forward) end;
var e: extended;
begin
  writeln(Counter, Counter, Fresh, Fresh, Hello, length(Hello), Vowels[2]);
  Alias(g, g); Alias(p[true], p[true]); Alias(p[false], g); writeln;
  p[true] := 3; p := Swapped(p); writeln(p[false], p[true], Swapped(Swapped(p))[true]); Swapped(p);
  q := Start; q[-2] := q[-1]; writeln(q[-2, 'y']:4:1, Start[-2]['y']:4:1, low(q), high(q[-1]), length(p));
  writeln(Outer(3), ' ', g);
  writeln(Mixed(1, 'a', 0.1, 2, e, g * 100), e);
  rax(1, 2);
  { a { nested } comment } (* and (* another *) { one *) // and { the third
  writeln(output, '{not} (*a*) //comment "quoted" \n %s %d; # é');
  halt(3)
end. What follows is not read: ' { ?
