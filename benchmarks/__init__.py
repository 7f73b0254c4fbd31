"""Measures pylex and pyacc beside their peers: python -m benchmarks."""

import os
import sys

# `python -m` puts the checkout first, but it is the installed copy that users run.
sys.path.sort(key=lambda folder: os.path.abspath(folder) == os.getcwd())
