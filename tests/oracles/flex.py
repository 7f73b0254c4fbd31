"""Runs a scanner with actions in C through flex and a C compiler."""

import subprocess

from tests.support.tools import require


def flex_logs(spec, texts, folder):
    """What the scanner prints for each text, or None if flex doubts its own result.

    The spec's main() takes the texts as arguments, and prints a NUL after each.
    """
    (folder / "scan.l").write_text(spec, encoding="utf-8")
    complaints = _run([require("flex"), "-o", "scan.c", "scan.l"], folder).stderr
    if "dangerous trailing context" in complaints:
        return None
    _run([require("cc"), "-w", "-o", "scan", "scan.c"], folder)
    return _run([folder / "scan", *texts], folder).stdout.split("\0")[:-1]


def _run(command, folder):
    return subprocess.run(
        command,
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
        check=True,
        timeout=120,
    )
