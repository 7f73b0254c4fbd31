{ The part of Math that a first course uses. For Min and Max, see front/overloads.py. }

function _min(a, b: int64): int64;
begin
  if a < b then result := a else result := b
end;

function _max(a, b: int64): int64;
begin
  if a > b then result := a else result := b
end;

function _min_real(a, b: extended): extended;
begin
  if a < b then result := a else result := b
end;

function _max_real(a, b: extended): extended;
begin
  if a > b then result := a else result := b
end;

function Floor(x: extended): integer;
begin
  result := trunc(x) - ord(frac(x) < 0)
end;

function Ceil(x: extended): integer;
begin
  result := trunc(x) + ord(frac(x) > 0)
end;

function IntPower(base: extended; exponent: integer): extended;
begin
  if exponent < 0 then result := _raised(1 / base, -exponent)
  else result := _raised(base, exponent)
end;

function Power(base, exponent: extended): extended;
begin
  if (abs(exponent) <= maxint) and (frac(exponent) = 0) then
    result := IntPower(base, trunc(exponent))
  else if (base = 0) and (exponent > 0) then result := 0
  else result := exp(exponent * ln(base))
end;

function Tan(x: extended): extended;
begin
  result := sin(x) / cos(x)
end;

function Log10(x: extended): extended;
begin
  result := ln(x) * 0.43429448190325182765
end;

begin
end.
