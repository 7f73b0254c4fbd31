"""The pyacc command."""
