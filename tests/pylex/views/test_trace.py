import random

import pytest

import pylex
from lexyacc._text.diagnostics import SpecError
from pylex._views import walk
from pylex._views.trace import trace_view, verdict
from pylex._views.walk import walk_text
from tests.support.automata import random_regex, regex, typed
from tests.support.tools import examples


def matches(spec, text):
    return trace_view(walk_text(typed(spec), text)).data["matches"]


def cut(spec, text):
    return [(match["text"], match["rule"]) for match in matches(spec, text)]


def test_a_back_up_is_shown_with_its_text_and_its_state():
    view = trace_view(walk_text(typed('%%\n[0-9]+("."[0-9]+)? ;\n".." ;\n'), "1..2"))
    assert view.blocks[0].rows[0] == (
        "1:1",
        "0 -1-> 2* -.-> 4",
        "over '.' to 2",
        "'1'",
        'rule 1, line 2: [0-9]+("."[0-9]+)?',
    )
    assert [match["backed_up"] for match in view.data["matches"]] == [1, 0, 0]
    assert view.blocks[1].text == "3 matches, 1 back-up."


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(examples(40)))
def test_the_trace_cuts_a_text_as_the_generated_scanner_does(seed):
    rng = random.Random(seed)
    rules = []
    for number in range(1, 6):
        pattern = rng.choice(["", "", "", "^", "<X>", "<*>"])
        pattern += rng.choice("abc") + random_regex(rng, 2)
        pattern += rng.choice(["", "", "", "$", "/" + random_regex(rng, 2)])
        call = rng.choice(["pass"] * 3 + ["BEGIN(X)", "BEGIN(INITIAL)", "yyless(1)"])
        rules.append(f"{pattern}  {{ {call}; return '{number}' }}\n")
    spec = f"%s X\n%%\n{''.join(rules)}.|\\n  {{ return '6' }}\n"
    text = "".join(rng.choices("aaabbbcc\n", k=80))
    tokens = pylex.load(spec).Lexer(text)
    assert cut(spec, text) == [(token.text, int(token.type)) for token in tokens]


def test_reject_tries_the_next_best_rule():
    assert cut("%%\nab REJECT;\na ;\n", "ab") == [("ab", 1), ("a", 2), ("b", None)]


def test_the_stack_of_conditions_is_followed():
    spec = '%x C\n%%\n<*>"(" yy_push_state(C)\n<C>")" yy_pop_state()\n<*>x ;\n'
    conditions = [match["condition"] for match in matches(spec, "(()x)x")]
    assert conditions == ["INITIAL", "C", "C", "C", "C", "INITIAL"]


def test_a_call_that_depends_on_the_code_is_owned_up_to():
    spec = "%x C\n%%\na {\n  if yyextra:\n    BEGIN(C)\n}\n"
    first, second = matches(spec, "aa")
    assert first["remarks"] == ["the action may call BEGIN; the trace assumes not"]
    assert second["condition"] == "INITIAL"


def test_a_rule_that_consumes_nothing_ends_the_trace():
    found = matches("%%\na yyless(0)\n", "aa")
    assert "would repeat for ever" in found[-1]["remarks"][-1]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("ab", "is accepted."),
        ("a", "is rejected: it ends in state 1, which is not final."),
        ("", "is rejected: it ends in state 0, which is not final."),
        ("abb", "is rejected: state 2 has no move on 'b', symbol 3."),
    ],
)
def test_a_regular_expression_gives_a_verdict_on_the_whole_text(text, said):
    assert verdict(walk_text(regex("ab"), text)) == f"The whole text {said}"


def test_a_trace_of_quadratic_length_is_refused(monkeypatch):
    monkeypatch.setattr(walk, "MAX_TRACE_STEPS", 10_000)
    with pytest.raises(SpecError, match="more than 10,000 states"):
        walk_text(regex("a*b"), "a" * 1000)
