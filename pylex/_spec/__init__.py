"""From the text of a .l file to a Spec."""
