"""PLY 3.11, which wants each language in a file of its own.

It counts no lines here, which spares it work that pylex can do.
"""
