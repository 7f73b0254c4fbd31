import pytest

import pyacc

AMBIGUOUS = "%%\ne: e '+' e | 'x' ;"


def test_check_gives_figures_and_never_raises():
    result = pyacc.check(AMBIGUOUS)
    assert (
        result.ok,
        result.method,
        result.rules,
        result.states,
        result.shift_reduce,
    ) == (True, "lalr", 3, 6, 1)
    broken = pyacc.check("%%\ns: t")
    assert (broken.ok, broken.states, broken.diagnostics[0].line) == (False, None, 2)


def test_the_errors_of_both_specs_come_at_once():
    with pytest.raises(pyacc.SpecError) as caught:
        pyacc.generate(
            "%%\ns: t | 'a' { $2 }", "g.y", lexer="%%\n[z-a] ;", lexer_filename="s.l"
        )
    assert [d.filename for d in caught.value.diagnostics] == ["g.y", "g.y", "s.l"]


def test_warnings_are_pythons_unless_taken():
    with pytest.warns(pyacc.SpecWarning, match="shift/reduce"):
        pyacc.load(AMBIGUOUS)
    seen = []
    pyacc.load(AMBIGUOUS, on_warning=seen.append)
    assert [warning.category for warning in seen] == ["conflicts-sr"]


def test_an_unknown_method():
    with pytest.raises(ValueError, match="must be one of lr0"):
        pyacc.generate(AMBIGUOUS, method="earley")
