"""Reading and editing the Python of a PLY program, none of which is run."""
