"""A transformed grammar. As text it is a grammar file, with its working as comments."""

from collections.abc import Sequence

from lexyacc._views.model import Text, View
from pyacc._grammar.transform.draft import Outcome
from pyacc._spec.book.writer import write_book
from pyacc._views.notation import Notation


def transform_view(
    steps: Sequence[str], outcomes: Sequence[Outcome], working: bool
) -> View:
    grammar = outcomes[-1].grammar
    names, text = Notation(grammar).names, write_book(grammar)
    rules = {
        names[symbol]: [
            [names[s] for s in grammar.rules[number].rhs]
            for number in grammar.rules_of[symbol]
        ]
        for symbol in grammar.nonterminals[1:]
    }
    data = {"start": names[grammar.starts[0].symbol], "rules": rules, "text": text}
    if not working:
        return View((Text(text),), data)
    comments, done = [], []
    for step, outcome in zip(steps, outcomes, strict=True):
        result = write_book(outcome.grammar)
        done.append({"step": step, "working": outcome.working, "text": result})
        comments += [f"{step}:", *(f"  {line}" for line in outcome.working)]
        if outcome is not outcomes[-1]:
            comments += ["  result:", *(f"    {line}" for line in result.splitlines())]
    remarks = "".join(f"# {line}\n" for line in "\n".join(comments).split("\n"))
    return View((Text(remarks + text),), {**data, "steps": done})
