"""What the playground runs on Pyodide. `answers` is all that the page calls."""
