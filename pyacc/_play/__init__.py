"""The playground: `site` assembles it, `browser` is the part that runs on Pyodide."""
