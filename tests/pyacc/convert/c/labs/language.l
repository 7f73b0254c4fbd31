%{
#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <limits.h>
#define SIZE 4
#define GREETING "hello"
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define SHOW(x) printf(#x " = %d\n", x)
#if SIZE > 3 && !defined(SMALL)
#define KIND 'L'
#else
#define KIND 'S'
#endif
typedef struct node { int value; char name[8]; struct node *next; } Node;
struct pair { int a; double b; char tag[4]; };
enum colour { RED, GREEN = 5, BLUE };
int stack[SIZE * 4], top, sum, len, in, print;
int grid[3][3] = {{1, 2}, {3}, {4, 5, 6}};
char *words[] = {"if", "else", NULL};
char names[SIZE][10];
struct pair pairs[] = {{1, 2.5, "ab"}, {.b = 1, .a = 7}};
static unsigned hash;
float ratio = 1.1f;
%}
%option noyywrap
%%
[0-9]+  { sum += atoi(yytext) * 1000003; stack[top++ % 16] = yyleng; }
"!"     { int id = 3; top += id; }
[a-z]+  { for (char *p = yytext; *p; p++) hash = hash * 31 + *p; }
.|\n    { if (*yytext == ' ') continue; len++; }
%%
int next_id() { static int id = 10; return id++; }
void swap(int *a, int *b) { int t = *a; *a = *b; *b = t; }
int total(int items[], int n) { int i, s = 0; for (i = 0; i < n; i++) s += items[i]; return s; }
long factorial(n) int n; { return n < 2 ? 1 : n * factorial(n - 1); }
int depth(int n) { return n ? 1 + depth(n - 1) : 0; }
struct pair doubled(struct pair p) { p.a *= 2; p.tag[0] = 'X'; return p; }

void push(Node **head, int value, const char *name) {
    Node *node = (Node *)malloc(sizeof(Node));
    node->value = value; strcpy(node->name, name); node->next = *head; *head = node;
}

int classify(int c) {
    int score = 0;
    switch (c) {
    case 'a': case 'e': score += 1;   /* falls through */
    case 'x': score += 10; break;
    default: score = -1;
    case 7: if (score < 0) break; score = 99; break;
    case BLUE: { return 42; }
    }
    return score;
}

void loops(void) {
    int i, j, k = 0;
    for (i = 0; i < 5; i++) { if (i == 1) continue; if (i == 3) break; k += i; }
    SHOW(i);
    for (j = 0; j < k; j++) k -= j;
    for (i = 0, j = 9; i < j; i += 2, j--) printf("%d:%d ", i, j);
    do { if (k++ % 2) continue; putchar('0' + k); } while (k < 6);
    while (i-- > 2 && ++j) switch (i) { case 3: continue; default: printf("[%d]", j); }
    for (int m = 0; m <= 2; m++) for (int n = m; n < 3; n++) k += grid[m][n];
    i = 0; k = i++ ? 5 : (j = 3, j + i);
    if (k > 100 || (j = 8) > 1) SHOW(j); else if (--k) SHOW(k);
    SHOW(k);
}

void strings(void) {
    char a[40] = "abc", b[40], *p, line[] = "one,two;;three";
    strcpy(b, a); strcat(b, GREETING); strncat(b, "123456", 2);
    p = b; b[1] = toupper(b[1]); printf("%s %zu %s\n", p, strlen(p), p + 3);
    for (int i = 0, j = strlen(b) - 1; i < j; i++, j--) { char c = b[i]; b[i] = b[j]; b[j] = c; }
    strncpy(a, b, 2); puts(a);
    for (p = strtok(line, ",;"); p != NULL; p = strtok(NULL, ",;")) printf("<%s>", p);
    p = strchr(b, 'l'); printf("%ld %s %d\n", p - b, strstr("haystack", "st"), !strrchr(b, '?'));
    snprintf(names[1], sizeof names[1], "%s-%05d", "long", 42);
    sprintf(names[2], "%c%c", KIND, 0);
    printf("%s|%-6s|%6s|%.2s\n", names[1], names[2], names[0], words[1]);
    for (char **w = words; *w; w++) if (strcmp(*w, "else") >= 0) puts(*w);
    a[strcspn(a, "c")] = 0; SHOW((int)strspn(a, "12"));
    SHOW(strncmp(b, "21x", 2)); SHOW(!strcasecmp(a, "21C"));
    p = malloc(8); memset(p, '-', 7); p[7] = '\0'; memcpy(p + 1, "ok", 2); puts(p); free(p);
    printf("{%s} 100%% \"q\" \\ é $1 %s\n", "it's", "naïve");
    SHOW((int)strlen("naïve")); SHOW(isalpha('a')); SHOW(ispunct('[') && !isspace('_'));
}

void numbers(void) {
    char c = 100; unsigned char u = 200; short s = 32767; unsigned n = 0; bool flag = 7;
    c += 100; u += 100; s++; n--;
    printf("%d %d %d %u %x %d\n", c, u, s, n, -1, flag);
    printf("%d %d %d %d\n", -7 / 2, -7 % 2, 7 / -2, (int)-2.9);
    printf("%d %d %d\n", n > 1, -1 < n, INT_MAX / 2 * (top + 3));
    printf("%.10f %g %e %5.1f\n", ratio * 3, 1e-5, 12345.678, (float)7 / 2);
    double zero = top - top;
    printf("%f %f %f %f\n", 1 / zero, zero / zero, sqrt(zero - 1), log(zero));
    printf("%f %f %f %f\n", log(zero - 1), log10(zero - 1), asin(zero + 2), pow(zero - 8, .5));
    printf("%f %f %f %f\n", pow(zero, -1), fmod(1, zero), exp(zero + 999), round(zero - 2.5));
    printf("%d %f %f\n", (int)(1e20 + zero), floor(zero - .5), ceil(zero - .5));
    printf("%ld %ld %f %d\n", factorial(25), strtol(" -0x1fg", NULL, 0), atof("1.5e2x"), atoi("99999999999"));
}

int main(void) {
    int x = 1, y = 2;
    Node *list = NULL;
    struct pair one = pairs[0], two;
    yylex();
    printf("%d %u %d %d\n", sum, hash, len, total(stack, 16));
    swap(&x, &y); swap(&stack[0], stack + 1); SHOW(x - y); SHOW(stack[0]);
    push(&list, next_id(), "a"); push(&list, next_id(), "b");
    for (Node *n = list; n; n = n->next) printf("%s=%d ", n->name, (*n).value);
    two = doubled(one); one.b = 9;
    printf("%d %s %d %s %.1f %zu\n", one.a, one.tag, two.a, two.tag, two.b, sizeof pairs);
    for (struct pair *p = pairs; p < &pairs[2]; ++p) SHOW(p->a);
    int *heap = calloc(2, sizeof(int));
    heap[1] = 5; heap = realloc(heap, 4 * sizeof *heap); heap[3] = MAX(heap[1], BLUE); SHOW(heap[3]);
    memset(grid[0], 0, sizeof grid[0]); in = print = grid[0][1] + GREEN;
    for (x = 0; x < 6; x++) printf("%d ", classify("aex\a\6?"[x]));
    SHOW(depth(5000) + in);
    loops(); strings(); numbers();
    return len + 250;
}
