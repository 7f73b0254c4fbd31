"""Data structures that know nothing of specs."""
