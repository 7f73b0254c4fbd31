"""From the text of a .y or .g file to a Grammar."""
