%{
lines = words = characters = 0
%}
%%
[^ \t\n]+   { words += 1; characters += yyleng }
[ \t]+      { characters += yyleng }
\n          { lines += 1; characters += 1 }
<<EOF>>     { print(lines, words, characters); yyterminate() }
