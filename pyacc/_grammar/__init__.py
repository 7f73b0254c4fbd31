"""The grammar model, and what follows from the rules alone."""
