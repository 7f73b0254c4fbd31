"""The automata as tables and pictures."""
