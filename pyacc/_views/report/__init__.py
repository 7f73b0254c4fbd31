"""The HTML report of a grammar."""
