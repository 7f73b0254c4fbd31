#ifndef QUADS_H
#define QUADS_H
typedef struct { char place[8]; int count; } Operand;
typedef struct tree { char *label; struct tree *left, *right; } tree;
extern int temporaries;
tree *node(char *label, tree *left, tree *right);
#endif
