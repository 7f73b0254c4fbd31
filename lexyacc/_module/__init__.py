"""Writing a generated module: its frame, its templates, its file, and loading it."""
