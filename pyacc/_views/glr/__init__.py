"""GLR parses as they are shown: the steps, and the forest."""
