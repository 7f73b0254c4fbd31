"""Generates the modules that a project lists under [tool.pyacc]."""
