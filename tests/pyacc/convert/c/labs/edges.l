%{
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct node { int value; struct node *next; char name[4]; };
char shared[9] = "old";
char *renew() { strcpy(shared, "new"); return "renewed"; }
void set(int *place) { *place = 3; }
void skip();
%}
%x OPEN
%%
{
"#"         { skip(); printf("[%s] %d", yytext, yyleng); }
}
\"[^"]*\"   { char copy[30]; strcpy(copy, yytext + 1);
              printf("%s %s %d %d", copy, strchr(yytext, 'z'), yyleng, (int)strlen(yytext)); }
"!"         yyout = stderr;
"?"         yyout = stdout;
";"         return 0;
"("         BEGIN OPEN;
<OPEN><<EOF>> { printf("open [%s] %d\n", yytext, yyleng); BEGIN 0; yyterminate(); }
[^ -~\n]    { char c = toupper(*yytext);
              printf("<%s %d %d %d>", yytext, c, tolower(c), toupper(c) == c); }
%%
void skip() { int c; while ((c = input()) != '\n' && c) ; }

void partly_set() {
    int x, m[2][2], q;
    char b[9], c[9];
    struct node one, *list = NULL;
    set(&x);
    m[1][0] = one.value = x;
    b[0] = 'b', b[1] = 0;
    memcpy(c, b, sizeof b);
    if (x && (q = 4)) q++;
    for (int i = 0; i < 3; i++) {
        struct node *made = malloc(sizeof *made);
        made->value = i, made->next = list, list = made;
    }
    while (list) { struct node *gone = list; x += list->value; list = list->next; free(gone); }
    printf("%d %d %d %s %d\n", x, m[1][0], one.value, c, q);
}

void strings() {
    char kept[9] = "kept", a[9], *p = strcpy(a, "x");
    int none = 0;
    snprintf(kept, none, "lost");
    sprintf(kept, "%s%d", kept, snprintf(NULL, 0, "%d", 123));
    printf("%s %s %s %s\n", kept, p, a, strcat(a, "y"));
    printf("%s %s\n", renew(), shared);
    printf("%d %d %lu\n", strcmp("a", "d"), (int)sizeof "a\0", (unsigned long)(1e19 + none));
    FILE *both = fopen("both.txt", "w+");
    fputs("é", both);
    rewind(both);
    printf("%d\n", getc(both));
}

int main() {
    char line[20], word[20];
    double real = 0;
    partly_set();
    strings();
    fgets(line, sizeof line, stdin);
    scanf("%s", word);
    printf("%d %s %s\n", (int)strlen(line), line, word);
    for (int i = 0; i < 4; i++) { int n = scanf("%lf", &real); printf("%d %f\n", n, real); }
    for (int i = 0; i < 3; i++) { yylex(); printf("ended [%s] %d\n", yytext, yyleng); }
}
