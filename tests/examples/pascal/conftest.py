import pytest
from pascalc.pipeline import deep_recursion


@pytest.fixture(autouse=True)
def as_in_the_command():
    with deep_recursion():
        yield
