"""What all phases share: source text, types, symbols and the meaning of operations."""
