{ The part of SysUtils that a first course uses. }

function IntToStr(n: int64): ansistring;
begin
  str(n, result)
end;

function StrToInt(const s: string): integer;
var code: integer;
begin
  val(s, result, code);
  if code <> 0 then _refuse
end;

function StrToIntDef(const s: string; default: integer): integer;
var code: integer;
begin
  val(s, result, code);
  if code <> 0 then result := default
end;

function UpperCase(const s: string): ansistring;
begin
  result := upcase(s)
end;

function TrimLeft(const s: string): ansistring;
var first: integer;
begin
  first := 1;
  while (first <= length(s)) and (s[first] <= ' ') do inc(first);
  result := copy(s, first)
end;

function TrimRight(const s: string): ansistring;
begin
  result := s;
  while (length(result) > 0) and (result[length(result)] <= ' ') do dec(result[0])
end;

function Trim(const s: string): ansistring;
begin
  result := TrimLeft(TrimRight(s))
end;

procedure Sleep(milliseconds: cardinal);
begin
  _sleep(milliseconds and maxint)
end;

begin
end.
