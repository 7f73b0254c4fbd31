import black
from hypothesis import given
from hypothesis import strategies as st

from lexyacc._module.literals import assign, comment

TEXTS = st.text("ab \"'\\\n\0{}я名\u2028", max_size=200)
WORDS = st.text("ab \"'\\\nя名", max_size=12) | st.integers(-9, 10**6) | st.none()
TABLES = st.recursive(
    WORDS,
    lambda inner: st.lists(inner, max_size=15)
    | st.lists(inner, max_size=15).map(tuple)
    | st.dictionaries(WORDS, inner),
    max_leaves=60,
)


@given(TEXTS | TABLES)
def test_an_assignment_keeps_its_value_and_is_in_blacks_style(value):
    source = assign(value, "TABLE") + "\n"
    namespace = {}
    exec(source, namespace)
    assert namespace["TABLE"] == value
    assert black.format_str(source, mode=black.Mode()) == source


@given(st.text())
def test_a_comment_stays_a_comment(text):
    source = f"# {comment(text + 'coding: nonesuch')}\nx = 'я'\n"
    namespace = {"__builtins__": {}}
    exec(source.encode(), namespace)
    assert namespace == {"__builtins__": {}, "x": "я"}
