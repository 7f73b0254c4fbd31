"""Finds the names in a file. It judges nothing: that is for the readers."""
