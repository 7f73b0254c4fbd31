import pytest

import pylex

MODULE = "pylex/module.py.j2"


@pytest.mark.parametrize(
    ("path", "text", "message"),
    [
        (MODULE, "\n{% if %}", r"module\.py\.j2:2:1: error: bad template"),
        (MODULE, "a\n{{ nope }}", r"module\.py\.j2:2:1: error: .*'nope' is undefined"),
        (MODULE, f'{{% extends "{MODULE}" %}}', "built-in/PATH"),
        (MODULE, "def (", "do not give valid Python"),
        ("scanner.py.j2", "", r"did you mean pylex/scanner\.py\.j2"),
        ("pylex/modul.py.j2", "", r"did you mean pylex/module\.py\.j2"),
    ],
)
def test_a_fault_in_an_override(tmp_path, path, text, message):
    (tmp_path / "pylex").mkdir()
    (tmp_path / path).write_text(text)
    with pytest.raises(pylex.SpecError, match=message):
        pylex.generate("%%\n", template_dir=tmp_path)
