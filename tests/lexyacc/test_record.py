from dataclasses import field, replace

import pytest

from lexyacc._base.record import record


@pytest.mark.parametrize("slots", [False, True])
def test_records_compare_and_print_as_dataclasses_do(slots):
    @record(slots=slots)
    class Point:
        x: int
        y: int = 0
        note: str = field(default="", compare=False, repr=False)

    @record(slots=slots)
    class Other:
        x: int
        y: int = 0

    assert {Point(1), Point(1, note="same"), Point(1, 2)} == {Point(1), Point(1, 2)}
    assert Point(1) != Other(1) and Point(1) != Point(2)
    assert repr(replace(Point(1), y=2)).endswith("Point(x=1, y=2)")


def test_identity_and_a_repr_of_its_own_are_kept():
    @record(eq=False)
    class Once:
        x: int

        def __repr__(self):
            return "once"

    assert Once(1) != Once(1) and repr(Once(1)) == "once"
