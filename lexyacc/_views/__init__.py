"""Tables, graphs and pages, and the formats that they are written in."""
