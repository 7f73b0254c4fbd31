"""Grammars typed as in a book: arrows, BNF, Wirth's EBNF and translation schemes."""
