%option nodefault noyywrap
%%
[a-z]+      printf("<%s>", yytext);
[ \n]       ECHO;
%%
main() {
    char name[20], line[10], letter;
    int count = -1, c;
    float price = 0;
    printf("%d fields\n", scanf("%d %f %c,%19s", &count, &price, &letter, name));
    if (count < 0) exit(3);
    printf("%d %.8f %c %s\n", count, price, letter, name);
    if ((c = getchar()) != '\n') ungetc(c, stdin);
    while (count-- && fgets(line, sizeof line, stdin) != NULL) printf("[%s]", line);
    if (sscanf(line, "%[a-c]%x", name, &c) == 2) printf("%s %d\n", name, c);
    yylex();
    printf("%d %d\n", getchar() == EOF, !!feof(stdin));
}
