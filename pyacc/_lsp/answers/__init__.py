"""What an editor is told about the names in a spec."""
