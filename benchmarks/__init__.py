"""Measures pylex and pyacc beside their peers: python -m benchmarks."""
