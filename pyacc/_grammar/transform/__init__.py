"""The textbook transformations. Each keeps the language and shows its working."""
