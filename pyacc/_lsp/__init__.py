"""The language server.

`outline` finds the names in a file, however broken, and `answers` works from those.
`checking` runs the pipeline in other processes. None of these knows of pygls.
Start reading at `serving`.
"""
