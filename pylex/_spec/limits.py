"""How large a spec may be."""

MAX_NESTING = 200  # operators within operators, with definitions expanded
MAX_REPETITION = 32_767  # the counts in {m,n}
MAX_EXPANSION = 500_000  # characters and operators in all rules, written out in full
MAX_RULES = 20_000
MAX_ACTIVE_RULES = 2_000_000  # a rule counts once for each of its start conditions
MAX_ERRORS = 200  # after these the rest of the file is not read
