"""The standard routines that are written in Pascal, and Crt on a terminal."""

import os
import select
import subprocess
import sys

import pytest
from pascalc.front import units

from tests.support.pascal import PASCAL, build, emit, messages

KEYS = """uses Crt; var n: integer;
begin
  ClrScr; GotoXY(3, 12); TextColor(LightRed);
  write('?'); read(n); write(n, KeyPressed, '?');
  write(ord(ReadKey), '?'); write(ord(ReadKey), '.')
end."""


@pytest.mark.parametrize("unit", units.NAMES)
def test_every_name_that_a_unit_offers_compiles(unit):
    names = [name for name in units.declarations(unit) if units.offers(unit, name)]
    found = messages(f"uses {unit}; begin {'; '.join(names)} end.")
    assert names and not any("not declared" in message for message in found)


def test_a_program_gets_only_the_routines_that_it_needs():
    lines = emit("var s: string; begin s := s + 'a'; write(s < 'b') end.", "rpn")
    assert lines[::2] == ["standard function _compare:", "program:"]
    assert lines[-1].startswith("s 'a' append ")


def shown(terminal):
    assert select.select([terminal], [], [], 60)[0], "the program writes nothing"
    return os.read(terminal, 100)


@pytest.mark.parametrize("way", ["native", "rpn"])
def test_keys_come_from_a_terminal_at_once_and_unseen(way, tmp_path):
    termios = pytest.importorskip("termios")
    source = tmp_path / "keys.pas"
    source.write_text(KEYS, encoding="utf-8")
    interpreter = [sys.executable, PASCAL, source, "--run", way]
    command = [build(KEYS, tmp_path)] if way == "native" else interpreter
    user, terminal = os.openpty()
    usual, screen = termios.tcgetattr(terminal), b""
    process = subprocess.Popen(command, stdin=terminal, stdout=terminal)
    try:
        for prompts, typed in enumerate([b"7\n", b"q", b"\r"], 1):
            while screen.count(b"?") < prompts:
                screen += shown(user)
            while prompts > 1 and termios.tcgetattr(terminal) == usual:
                assert process.poll() is None
            os.write(user, typed)
        while not screen.endswith(b"."):
            screen += shown(user)
        assert process.wait(60) == 0 and termios.tcgetattr(terminal) == usual
    finally:
        process.kill()
        os.close(user)
        os.close(terminal)
    assert screen == b"\x1b[H\x1b[2J\x1b[12;3H\x1b[91m?7\r\n7FALSE?113?13."
