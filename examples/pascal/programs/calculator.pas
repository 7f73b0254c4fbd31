program Calculator;
{ Recursive descent over the characters of each input line. }
var ch: char;

procedure Advance;
begin
  repeat if eoln then ch := '$' else read(ch) until ch <> ' '
end;

function Expression: integer;
var op: char;
  function Term: integer;
    function Factor: integer;
    begin
      Factor := 0;
      case ch of
        '0'..'9': while ch in ['0'..'9'] do
          begin Factor := Factor * 10 + ord(ch) - ord('0'); Advance end;
        '(', '[': begin Advance; Factor := Expression(); Advance end;
        '-': begin Advance; Factor := -Factor() end
      else
        write('what is ', ch, '? '); Advance
      end
    end;
  begin
    result := Factor;
    while ch in ['*', '/', '%'] do
      case ch of
        '*': begin Advance; result := result * Factor end;
        '/': begin Advance; result := result div Factor end;
        '%': begin Advance; result := result mod Factor end;
      end
  end;
begin
  result := Term;
  while (ch = '+') or (ch = '-') do
  begin
    op := ch; Advance;
    if op = '+' then result += Term else result -= Term
  end
end;

begin
  while not eof do begin Advance; writeln(Expression); readln end
end.
