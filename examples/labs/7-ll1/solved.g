E  -> T E'
E' -> + T E' | ε
T  -> id T'
T' -> ( E ) | ε
