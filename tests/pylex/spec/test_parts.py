"""A file of definitions, which is for %import, can be checked on its own."""

import pytest

import pylex


def test_it_passes_but_gives_no_scanner():
    part = "%option nodefault\n%x STRING\n%{\nx = {\n 1: 2}\n%}\nDIGIT [0-9]\n"
    assert pylex.check(part).diagnostics == ()
    with pytest.raises(pylex.SpecError, match="no %% line"):
        pylex.generate(part)


@pytest.mark.parametrize(
    "text, message",
    [
        ("D [0-9", "never closed"),
        ("D {E}+", "undefined definition"),
        ("D [0-9]\nif return IF", "no %% line"),
        ("a ECHO", "no %% line"),
        ("", "no %% line"),
    ],
)
def test_its_faults_are_found(text, message):
    [error] = pylex.check(text).diagnostics
    assert message in error.message
