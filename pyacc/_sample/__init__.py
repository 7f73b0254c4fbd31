"""Random sentences of a grammar, as text. The door is `sampler.Sampler`."""
