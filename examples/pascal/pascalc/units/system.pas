{ What every program may use. The checker turns `s < t`, `copy`, `val` and the like into
  calls of the routines whose names begin with an underscore. }

function _compare(const a, b: string): integer;  { negative if a < b }
var i: integer;
begin
  for i := 1 to length(a) do
    if i > length(b) then exit(1)
    else if a[i] <> b[i] then exit(ord(a[i]) - ord(b[i]));
  result := length(a) - length(b)
end;

function _copy(const s: string; start, count: int64): string;
var i: int64;
begin
  if start < 1 then start := 1;
  if count > length(s) - start then count := length(s) - start + 1;
  for i := 1 to count do result := result + s[start + i - 1]
end;

function _pos(const part, s: string; start: int64): int64;
var i, same: int64;
begin
  if (start >= 1) and (length(part) > 0) then
    for i := start to length(s) - length(part) + 1 do
    begin
      same := 0;
      while (same < length(part)) and (s[i + same] = part[same + 1]) do inc(same);
      if same = length(part) then exit(i)
    end;
  result := 0
end;

{ insert(t, s, i) is s := _before(s, i) + t + _from(s, i). }
function _before(const s: string; index: int64): string;
begin
  if index > 1 then result := copy(s, 1, index - 1)
end;

function _from(const s: string; index: int64): string;
begin
  result := copy(s, index)
end;

{ delete(s, i, n) is s := _without(s, i, n). }
function _without(const s: string; start, count: int64): string;
begin
  if (start < 1) or (start > length(s)) or (count < 1) then exit(s);
  result := _before(s, start);
  if count <= length(s) then result := result + _from(s, start + count)
end;

function _upcase(const s: string): string;
var i: integer;
begin
  for i := 1 to length(s) do result := result + upcase(s[i])
end;

function _lowercase(const s: string): string;
var i: integer;
begin
  result := s;
  for i := 1 to length(s) do
    if s[i] in ['A'..'Z'] then inc(result[i], 32)
end;

function StringOfChar(c: char; count: int64): ansistring;
begin
  while length(result) < count do result := result + c
end;

{ setlength(s, n) is s[0] := _fitting(n, the limit of s). }
function _fitting(count, limit: int64): char;
begin
  if count > limit then count := limit;
  result := chr(length(StringOfChar(' ', count)))  { which fails if it is too long }
end;

function _read_string(limit: integer): ansistring;
var c: char;
begin
  while (length(result) < limit) and not eoln do
  begin
    read(c);
    result := result + c
  end
end;

{ Numbers in text. `code` is where the text goes wrong, or 0. }

function _at(const s: string; index: integer): char;
begin
  if index <= length(s) then result := upcase(s[index]) else result := #0
end;

function _skip_sign(const s: string; var index: integer): boolean;  { was it a minus? }
begin
  result := _at(s, index) = '-';
  if _at(s, index) in ['+', '-'] then inc(index)
end;

function _val_integer(const s: string; signed: boolean; var code: integer): int64;
const tenth = high(int64) div 10;
var negative, full: boolean; base, digit: integer;
begin
  code := 1;
  while _at(s, code) in [' ', #9] do inc(code);
  negative := _skip_sign(s, code);
  if (_at(s, code) = '0') and (_at(s, code + 1) = 'X') then inc(code);
  case _at(s, code) of
    '$', 'X': base := 16;
    '&': base := 8;
    '%': base := 2
    else base := 10
  end;
  if base <> 10 then inc(code);
  while (code < length(s)) and (s[code] = '0') do inc(code);
  if negative and not signed then exit(0);
  repeat
    digit := pos(_at(s, code), '0123456789ABCDEF') - 1;
    if base = 10 then full := result > tenth - ord(digit > 7 + ord(negative))
    else full := result > high(int64) div (base div 2);
    if (digit < 0) or (digit >= base) or full or (result < 0) then exit(0);
    result := result * base + digit;
    inc(code)
  until _at(s, code) = #0;
  if negative then result := -result;
  code := 0
end;

function _raised(base: extended; exponent: int64): extended;
begin
  result := 1;
  while exponent > 0 do
  begin
    if odd(exponent) then result := result * base;
    exponent := exponent div 2;
    if exponent > 0 then base := sqr(base)
  end
end;

function _val_real(const s: string; var code: integer): extended;
var negative, small, fraction: boolean; scale, exponent: integer;
begin
  code := 1;
  while _at(s, code) = ' ' do inc(code);
  negative := _skip_sign(s, code);
  if code > length(s) then exit(0);
  while (_at(s, code) in ['0'..'9']) or (_at(s, code) = '.') and not fraction do
  begin
    if fraction then dec(scale);
    if s[code] = '.' then fraction := true
    else result := result * 10 + (ord(s[code]) - ord('0'));
    inc(code)
  end;
  if _at(s, code) = 'E' then
  begin
    inc(code);
    if code > length(s) then exit(0);
    small := _skip_sign(s, code);
    while _at(s, code) in ['0'..'9'] do
    begin
      if exponent < 9999 then exponent := exponent * 10 + ord(s[code]) - ord('0');
      inc(code)
    end;
    if small then dec(scale, exponent) else inc(scale, exponent)
  end;
  if code <= length(s) then exit(0);
  if (result = 0) or (scale < -4900) then result := 0
  else if scale < 0 then result := result / _raised(10, -scale)
  else result := result * _raised(10, scale);
  if negative then result := -result;
  code := 0
end;

{ Random numbers, by the Mersenne Twister (Matsumoto and Nishimura, 1998). Free Pascal
  uses it too, so the same RandSeed gives the same numbers. }

var
  RandSeed: cardinal;
  _seen_seed: cardinal;
  _seeded: boolean;
  _next: integer;
  _state: array[0..623] of cardinal;

procedure Randomize;
begin
  RandSeed := _clock
end;

function _random_bits: int64;
var i: integer; y: int64;
begin
  if not _seeded or (RandSeed <> _seen_seed) then
  begin
    _state[0] := RandSeed;
    for i := 1 to 623 do
      _state[i] := 1812433253 * (_state[i - 1] xor (_state[i - 1] shr 30)) + i;
    RandSeed := not RandSeed;  { so that setting the same seed again is noticed }
    _seen_seed := RandSeed;
    _seeded := true;
    _next := 0
  end;
  i := _next;
  _next := (i + 1) mod 624;
  y := _state[i] and $80000000 or _state[_next] and $7fffffff;
  y := _state[(i + 397) mod 624] xor (y shr 1) xor (y mod 2 * $9908b0df);
  _state[i] := y;
  y := y xor (y shr 11);
  y := y xor (y shl 7) and $9d2c5680;
  y := y xor (y shl 15) and $efc60000;
  result := y xor (y shr 18)
end;

function _random(bound: integer): integer;
begin
  result := _random_bits * (bound + ord(bound < 0)) shr 32
end;

function _random_int64(bound: int64): int64;
begin
  result := _random_bits;
  result := result or (_random_bits shl 32) and high(int64);
  if bound = 0 then result := 0 else result := result mod bound
end;

function _random_real: extended;
begin
  result := _random_bits;
  result := result / 4294967296
end;

begin
end.
