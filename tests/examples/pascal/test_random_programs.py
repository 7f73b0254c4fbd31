"""Seeded random programs. TEST_SCALE=100 makes a campaign of them."""

import random
import struct

import pytest
from pascalc.optimiser.passes import PASSES

from tests.oracles.fpc import run_with_fpc
from tests.support.pascal import ROUTES, Outcome, run
from tests.support.random_pascal import random_program
from tests.support.random_text_pascal import random_text_program
from tests.support.tools import examples


@pytest.mark.parametrize("seed", range(examples(6)))
def test_every_route_agrees_with_free_pascal(seed, tmp_path):
    text = random_program(seed)
    expected = Outcome(*run_with_fpc(text, tmp_path))
    for route in ROUTES:
        assert run(text, route, tmp_path) == expected, route


@pytest.mark.parametrize("seed", range(examples(3)))
def test_strings_and_records_agree_with_free_pascal(seed, tmp_path):
    text = random_text_program(seed)
    expected = Outcome(*run_with_fpc(text, tmp_path))
    shuffled = random.Random(seed).choices(list(PASSES), k=6)
    assert run(text, "rpn") == expected
    assert run(text, "triads", passes=shuffled) == expected, shuffled
    assert run(text, "native-O2", tmp_path) == expected


@pytest.mark.parametrize("seed", range(examples(6)))
def test_no_pass_changes_behaviour_alone_or_in_any_order(seed, tmp_path):
    """These programs may also fail, and must then fail alike."""
    text = random_program(-1 - seed, like_fpc=False)
    expected = run(text, "rpn")
    for name in PASSES:
        assert run(text, "triads", passes=[name]) == expected, name
    shuffled = random.Random(seed).choices(list(PASSES), k=12)
    for way in ("triads", "native"):
        assert run(text, way, tmp_path, passes=shuffled) == expected, (way, shuffled)
        assert run(text, f"{way}-O2", tmp_path) == expected, way


FORMATS = """
var x: real; s: single; e: extended; w, d: integer;
begin
  while not eof do
  begin
    readln(x, w, d);
    writeln(x, x:w, x:w:d);
    if abs(x) < 1e30 then begin s := x; e := x * 0.1; writeln(s, s:w, s:w:d, e:w, e:w:d) end
  end
end.
"""


def random_real(chance):
    kind = chance.randrange(4)
    if kind == 0:
        return struct.unpack("d", struct.pack("Q", chance.randrange(0x7FE << 52)))[0]
    if kind == 1:
        return chance.uniform(-1000, 1000)
    ending = chance.choice(["5", "", "4999", "49998", "995", "25", "75"])
    return float(f"{chance.randrange(-9999, 9999)}{ending}e{chance.randrange(-9, 3)}")


@pytest.mark.parametrize("seed", range(examples(1)))
def test_reals_are_read_and_written_as_by_free_pascal(seed, tmp_path):
    chance = random.Random(seed)
    lines = [
        f"{random_real(chance)!r} {chance.randrange(25)} {chance.randrange(9)}\n"
        for _ in range(500)
    ]
    stdin = "".join(lines).encode()
    expected, _ = run_with_fpc(FORMATS, tmp_path, stdin)
    for route in ("rpn", "native"):
        assert run(FORMATS, route, tmp_path, stdin).output.split(
            b"\n"
        ) == expected.split(b"\n")
