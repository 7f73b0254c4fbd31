"""What pylex and pyacc share. Nothing here is public: import from those two."""

__all__: list[str] = []

_VERSION = "0.1.0"
