"""Locations, destructors, parse.lac and assignments to yychar and its kin, beside Bison."""

import random
from collections import Counter

from tests.oracles.bison_classic import classic_events, random_classic
from tests.oracles.bison_parsers import bison_events
from tests.support.tools import examples


def test_the_same_happens_as_in_bisons_parser(tmp_path):
    cases, seen = [], Counter()
    for seed in range(examples(40)):
        rng = random.Random(f"classic {seed}")
        subject = random_classic(rng)
        if module := subject.load():
            cases.append((subject, subject.plain.grammar.inputs(rng, 30), module))
    results = bison_events([case[:2] for case in cases], tmp_path)
    for (subject, words, module), runs in zip(cases, results, strict=True):
        for word, expected in zip(words, runs, strict=True):
            events = classic_events(module, word)
            if expected[-1] != "endless":
                assert events == expected, f"{word!r}\n{subject.text(in_c=False)}"
                seen["destroyed"] += any(event.startswith("a-1") for event in events)
                seen["lac"] += subject.lac and "error" in events
    assert min(seen["destroyed"], seen["lac"]) > 50
