"""Free Pascal, as the judge of what a Pascal program prints."""

import subprocess

from tests.support.tools import require


def build_with_fpc(text, folder):
    """The path of the program."""
    source = folder / "by_fpc.pas"
    source.write_bytes(text.encode("utf-8", "surrogateescape"))
    done = subprocess.run(
        [require("fpc"), "-Mobjfpc", "-Sc", source.name],
        cwd=folder,
        capture_output=True,
    )
    assert done.returncode == 0, done.stdout.decode(errors="replace")
    return source.with_suffix("")


def run_with_fpc(text, folder, stdin=b""):
    """What the program prints, and its exit status."""
    program = build_with_fpc(text, folder)
    done = subprocess.run([program], input=stdin, capture_output=True, timeout=60)
    return done.stdout, done.returncode
