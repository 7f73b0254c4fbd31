"""The pylex command."""
