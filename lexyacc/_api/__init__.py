"""What the two Python interfaces share."""
