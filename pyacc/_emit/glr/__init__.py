"""What a GLR parser has beyond the LR one: see templates/pyacc/glr/."""
