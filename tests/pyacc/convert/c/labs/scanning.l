%{
#define WORD 1
#define NUMBER 2
enum { OTHER = 300 };
int saved, nesting;
%}
  int quotes = 0;  /* indented code */
%option yylineno stack
%x COMMENT str
DIGIT   [0-9]
%%
"/*"            { saved = YY_START; BEGIN COMMENT; }
<COMMENT>{
    "/*"        nesting++;
    "*/"        { if (nesting-- > 0) break; nesting = 0; BEGIN(saved); }
    .           ;
}
\"              yy_push_state(str);
<str>[^"\n]+    { yytext[0] = '_'; printf("(%s)", yytext); ECHO; }
<str>\"         { if (YY_START == str) quotes++; yy_pop_state(); }
"//"            { int c; while ((c = input()) != '\n' && c != 0) putchar(c); }
she             { printf("!"); REJECT; }
"=>"            { unput('='); unput('<'); }
да|é+           printf("[%d bytes]", yyleng);
[\200-\377]     printf("<%d>", yytext[0]);
\d\s            |
[a-z]+          return WORD;
{DIGIT}+?x      { yyless(yyleng - 1); if (yyleng) return NUMBER; input(); }
{DIGIT}+        return NUMBER;
;               return 0;
[<=]            return *yytext;
'[a-z]*'        { yytext[yyleng - 1] = 0; return WORD; }
#               return OTHER;
%%
int yywrap() { return 1; }

int main(int argc, char *argv[]) {
    int token, rounds;
    if (argc < 3) { fprintf(stderr, "usage\n"); return 2; }
    if (!fopen("absent", "r")) perror("absent");
    yyin = fopen(argv[1], "r");
    yyout = fopen(argv[2], "w");
    for (rounds = 0; rounds < 3; rounds++)
        while ((token = yylex()) != 0)
            switch (token) {
            case WORD: printf("word %s on %d\n", yytext, yylineno); break;
            case NUMBER: fprintf(yyout, "number %s\n", yytext); break;
            default: printf("other %d\n", token);
            }
    printf("%d quotes\n", quotes);
    fclose(yyin);
}
