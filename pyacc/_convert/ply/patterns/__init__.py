"""From the patterns of `re` to those of a .l file, with proof that they agree."""
