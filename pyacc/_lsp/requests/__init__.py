"""The requests that the server answers, in the protocol's terms."""
