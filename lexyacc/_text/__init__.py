"""Source text: reading it, pointing into it, and saying what is wrong with it."""
