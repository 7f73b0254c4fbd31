"""The spec's code joins the rest of a module as Black would have it."""

import black
import pytest

import pylex

ENDINGS = [
    "import os",
    "import os\n# why",
    "if True:\n    import os",
    "def f(): ...",
    "class A:\n    x = 1\n    # more",
    '"""Text."""',
    "# only this",
]


@pytest.mark.parametrize("first", ENDINGS)
def test_code_may_begin_and_end_with_anything(first):
    blocks = "".join(f"%{{\n{first}\n%}}\n%{{\n{each}\n%}}\n" for each in ENDINGS)
    spec = f"{blocks}%{{\n{first}\n%}}\n%%\na print(1)\n%%\n{first}\n"
    module = pylex.generate(spec)
    # The run time is the same each time, and Black is slow.
    head, tail = module.partition("# Run time")[0], module.partition("# Tables")[2]
    for part in head.strip() + "\n", tail.lstrip():
        assert black.format_str(part, mode=black.Mode()) == part
