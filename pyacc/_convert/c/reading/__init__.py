"""From the text of C to syntax trees that know where each word stood."""
