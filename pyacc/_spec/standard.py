"""The standard parameterised rules, under the names that Menhir and Lrama give them.

Lists are left-recursive and grow in place, so they take linear time and a flat stack.
"""

import re

STANDARD_RULES = """%%
option(X): %empty | X ;
%inline ioption(X): %empty | X ;
boption(X): %empty { $$ = False } | X { $$ = True } ;
loption(X): %empty { $$ = [] } | X ;
list(X): %empty { $$ = [] } | list(X) X { $$.append($2) } ;
nonempty_list(X): X { $$ = [$1] } | nonempty_list(X) X { $$.append($2) } ;
separated_list(S, X): %empty { $$ = [] } | separated_nonempty_list(S, X) ;
separated_nonempty_list(S, X):
    X { $$ = [$1] } | separated_nonempty_list(S, X) S X { $$.append($3) } ;
pair(X, Y): X Y { $$ = ($1, $2) } ;
separated_pair(X, S, Y): X S Y { $$ = ($1, $3) } ;
%inline preceded(L, X): L X { $$ = $2 } ;
%inline terminated(X, R): X R ;
%inline delimited(L, X, R): L X R { $$ = $2 } ;
"""

STANDARD_NAMES = frozenset(re.findall(r"(\w+)\(.*\):", STANDARD_RULES))
SUFFIXES = {"?": "option", "*": "list", "+": "nonempty_list"}
