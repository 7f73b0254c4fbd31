"""Generated LR parsers at work, beside Bison's and beside one another."""

import random
from collections import Counter
from contextlib import suppress
from itertools import islice, product

from lexyacc._text.diagnostics import Log
from pyacc._tables.lr.build import build_lr
from tests.oracles.bison_parsers import bison_events, python_events, random_subject
from tests.support.grammars import random_grammar, read
from tests.support.lr_machine import run_table, terminals_of
from tests.support.tools import examples


def loaded_subjects(name, count, **options):
    seed = 0
    while count:
        rng = random.Random(f"{name} {(seed := seed + 1)}")
        subject = random_subject(rng, **options)
        if module := subject.load():
            count -= 1
            yield subject, subject.grammar.inputs(rng, 40), module


def test_actions_reads_and_errors_come_in_bisons_order(tmp_path):
    subjects, endings = loaded_subjects("order", examples(50)), Counter()
    while batch := list(islice(subjects, 50)):
        results = bison_events([case[:2] for case in batch], tmp_path)
        for (subject, words, module), runs in zip(batch, results, strict=True):
            for word, expected in zip(words, runs, strict=True):
                # Where Bison's recovery never ends, ours only has to.
                events = python_events(module, word)
                if expected[-1] != "endless":
                    assert events == expected, f"{word!r}\n{subject.text(in_c=False)}"
                endings[expected[-1], "error" in expected] += 1
    print(endings)
    assert min(endings["accepted", False], endings["accepted", True]) > 50
    assert endings["failed", True] > 50


def errors_by_position(module, word):
    found, position = {}, -1

    def tokens():
        nonlocal position
        for position, letter in enumerate(word):  # noqa: B007
            yield letter, 1
        position = len(word)

    with suppress(module.ParseError):
        module.parse(
            tokens(),
            extra=lambda event: None,
            on_error=lambda error: found.setdefault(position, error),
        )
    return found


def test_expected_tokens_are_those_that_would_have_been_taken():
    checked = 0
    for subject, words, module in loaded_subjects("next", examples(40), controls=False):
        for word in words:
            for at, error in errors_by_position(module, word).items():
                # %nonassoc can leave a state that fails without reading.
                if error.token is None and not error.expected:
                    continue
                taken = [
                    letter or "$end"
                    for letter in ("", *subject.grammar.terminals)
                    if at not in errors_by_position(module, word[:at] + letter)
                ]
                assert sorted(error.expected) == taken, (word, subject.text(in_c=False))
                checked += 1
    assert checked > 200


def test_ielr_accepts_what_lr1_accepts_with_the_same_trees():
    lalr_differs = 0
    for seed in range(examples(250)):
        rng = random.Random(seed)
        subject = random_grammar(rng, precedence=seed % 3 > 0, size=rng.randint(2, 5))
        grammar = read(subject.text())
        tables = [build_lr(grammar, m, Log()) for m in ("lr1", "ielr", "lalr")]
        for word in [*subject.inputs(rng, 30), *product(subject.terminals, repeat=2)]:
            runs = [run_table(table, terminals_of(grammar, word)) for table in tables]
            lr1, ielr, lalr = (run.outcome == "accepted" and run.rules for run in runs)
            assert ielr == lr1, (word, subject.text())
            lalr_differs += lalr != lr1
    assert lalr_differs, "no grammar here needed more than LALR"
