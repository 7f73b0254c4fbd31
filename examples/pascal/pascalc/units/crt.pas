{ The screen and the keyboard. Where the output is no terminal, only text is written. }

const
  Black = 0; Blue = 1; Green = 2; Cyan = 3; Red = 4; Magenta = 5; Brown = 6;
  LightGray = 7; DarkGray = 8; LightBlue = 9; LightGreen = 10; LightCyan = 11;
  LightRed = 12; LightMagenta = 13; Yellow = 14; White = 15; Blink = 128;

procedure _control(const code: string);
begin
  if _terminal <> 0 then write(#27'[', code)
end;

procedure ClrScr;
begin
  _control('H');
  _control('2J')
end;

procedure ClrEol;
begin
  _control('K')
end;

procedure GotoXY(x, y: byte);
begin
  _control(IntToStr(y) + ';' + IntToStr(x) + 'H')
end;

function _colour(colour: byte): string;  { a terminal has red and blue the other way }
begin
  result := copy('04261537', colour mod 8 + 1, 1) + 'm'
end;

procedure TextColor(colour: byte);
begin
  if colour and 8 = 0 then _control('3' + _colour(colour))
  else _control('9' + _colour(colour))
end;

procedure TextBackground(colour: byte);
begin
  _control('4' + _colour(colour))
end;

procedure NormVideo;
begin
  _control('m')
end;

procedure CursorOff;
begin
  _control('?25l')
end;

procedure CursorOn;
begin
  _control('?25h')
end;

procedure Delay(milliseconds: word);
begin
  _sleep(milliseconds)
end;

var _ahead: integer;  { one more than the code of a key that KeyPressed has seen }

function KeyPressed: boolean;
begin
  if _ahead = 0 then _ahead := _key(false) + 1;
  result := _ahead > 0
end;

function ReadKey: char;
begin
  if _ahead = 0 then _ahead := _key(true) + 1;
  result := chr(_ahead - 1);
  _ahead := 0
end;

begin
end.
