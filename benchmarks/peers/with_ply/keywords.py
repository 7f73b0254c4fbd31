from benchmarks.inputs import keywords
from benchmarks.peers.with_ply.base import Words

KEYWORDS = {word: word.upper() for word in keywords()}


class Keywords(Words):
    tokens = ("NAME", "NUMBER", *KEYWORDS.values())
    literals = "(),;=*"

    def t_NAME(self, t):
        "[A-Za-z_][A-Za-z0-9_]*"
        t.type = KEYWORDS.get(t.value.lower(), "NAME")
        return t
