"""From a Grammar to the parse tables of each method."""
