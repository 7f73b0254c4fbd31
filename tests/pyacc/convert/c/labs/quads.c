#include <stdlib.h>
#include "quads.h"
int temporaries;
tree *node(char *label, tree *left, tree *right) {
    tree *made = malloc(sizeof *made);
    *made = (tree){label, left, right};
    return made;
}
