E -> E + T | T
T -> id | id ( E )
