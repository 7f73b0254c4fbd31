"""Python embedded in a spec: finding its end, checking it and rewriting it."""
