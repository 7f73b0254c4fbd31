"""Diagnostics, from the pipeline, which runs where it can be stopped."""
