"""From `p_` functions to a .y file."""
