"""LL(1) tables, for the table-driven parser and for recursive descent."""
