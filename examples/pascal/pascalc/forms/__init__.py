"""The intermediate forms: reverse Polish notation, triads and tetrads."""
