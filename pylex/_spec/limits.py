"""How large a spec's patterns may be."""

MAX_NESTING = 200  # operators within operators, with definitions expanded
MAX_REPETITION = 32_767  # the counts in {m,n}
MAX_EXPANSION = 500_000  # characters and operators in all rules, written out in full
MAX_ERRORS = 200  # after these the rest of the file is not read
