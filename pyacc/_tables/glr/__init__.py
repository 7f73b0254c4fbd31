"""GLR: where a parser splits, the graph of its stacks, and the forest."""
