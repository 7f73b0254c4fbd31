"""A Pascal compiler built with pylex and pyacc. `pipeline.py` lists its phases."""
