"""From a Spec to a minimal DFA."""
