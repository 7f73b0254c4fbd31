"""From `t_` rules to a .l file."""
