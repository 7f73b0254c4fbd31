"""What C does and Python does not. A converted lab gets a copy of those that it calls."""
