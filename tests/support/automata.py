"""The subjects of pylex's views, made from text."""

from itertools import product

from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Source
from pylex._views.subject import file_subject, regex_subject
from pylex._views.walk import walk_text


def typed(text, log=None, name="test.txt"):
    return file_subject(Source.from_text(text, name), log or Log())


def regex(text, log=None):
    return regex_subject(Source.from_text(text, "<regex>"), log or Log())


def strings(alphabet="ab", longest=4):
    lengths = range(longest + 1)
    return ["".join(s) for n in lengths for s in product(alphabet, repeat=n)]


def language(subject, alphabet="ab", longest=4):
    return {s for s in strings(alphabet, longest) if walk_text(subject, s).accepted}


def random_regex(rng, depth=3):
    """One that Python's re reads the same way."""
    if not depth or rng.random() < 0.15:
        return rng.choice(["a", "b", "a", "b", "c", "[ab]"])
    one, other = random_regex(rng, depth - 1), random_regex(rng, depth - 1)
    repeat = rng.choice(["*", "+", "?", "{2}", "{1,2}"])
    return rng.choice(
        [one + other, one + other, f"({one}|{other})", f"({one}){repeat}"]
    )
