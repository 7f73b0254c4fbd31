"""LR automata and their tables: LR(0), SLR, LALR, IELR and canonical LR(1)."""
