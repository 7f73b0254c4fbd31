PROGRAM Calendar;
VAR year, month, day, weekday: INTEGER;

FUNCTION Days: Integer;
BEGIN
  CASE month OF
    4, 6, 9, 11: Days := 30;
    2: Days := 28 + Ord((year MOD 4 = 0) AND (year MOD 100 <> 0) XOR (year MOD 400 = 0));
    ELSE Days := 31
  END
END;

FUNCTION Zeller(y, m: Integer): Integer;
BEGIN
  IF m < 3 THEN BEGIN m := m + 12; y := Pred(y) END;
  Zeller := (13 * (m + 1) DIV 5 + y + y DIV 4 - y DIV 100 + y DIV 400 + 6) MOD 7
END;

BEGIN
  WHILE TRUE DO
  BEGIN
    Read(year, month);
    IF year = 0 THEN Break;
    weekday := Zeller(year, month);
    WriteLn(' Mo Tu We Th Fr Sa Su', month:4, '/', year);
    Write('':3 * weekday);
    FOR day := 1 TO Days DO
    BEGIN
      Write(day:3);
      IF ((weekday + day) MOD 7 = 0) OR (day = Days) THEN WriteLn
    END
  END
END.
