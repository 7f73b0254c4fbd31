"""What the two commands share: flags, printing diagnostics, exit statuses."""
