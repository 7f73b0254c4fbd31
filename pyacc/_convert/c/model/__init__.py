"""C's types and values, and what is known of a lab as a whole."""
