"""The two interpreters, and the machine that they share."""
