"""The functions of the standard library that a lab may call."""
