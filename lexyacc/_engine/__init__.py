"""The compiled engine's door: see docs/engine.md.

Every generated module imports this as it starts, so it imports next to nothing.
"""

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

FOLDER = os.path.dirname(__file__)
MAIN = (
    "_yyengine"  # each NAME.pyx here is an extension; this one runs generated modules
)
# A stamp holds the digest of the sources that were compiled, or one of these.
INSTALLED = "installed"
FAILED = "failed: "


def wanted() -> str | None:
    """What PYACC_ENGINE asks for: "python", "compiled", or None for the best there is."""
    value = os.environ.get("PYACC_ENGINE") or None
    if value not in (None, "python", "compiled"):
        raise ImportError(f"PYACC_ENGINE must be python or compiled, not {value!r}")
    return value


def load(name: str = MAIN) -> "Any":
    """An extension. ImportError says why, if it is missing or older than its sources."""
    module = f"{__name__}.{name}"
    if module not in sys.modules:
        if problem := problem_with(name):
            raise ImportError(problem)
        __import__(module)
    return sys.modules[module]


def describe() -> str:
    """The line for --version."""
    try:
        if wanted() == "python":
            return "engine: python, since PYACC_ENGINE asks for it"
        load()
    except ImportError as error:
        return f"engine: python, since {error}"
    return "engine: compiled"


def problem_with(name: str) -> str | None:
    remedy = f"`python -m {__name__}` builds it"
    try:
        with open(os.path.join(FOLDER, stamp_name(name)), encoding="utf-8") as file:
            stamp = file.read()
    except FileNotFoundError:
        return f"the compiled engine is not built for this Python; {remedy}"
    if stamp.startswith(FAILED):
        return f"the engine could not be compiled: {stamp.removeprefix(FAILED)}"
    if stamp != INSTALLED and stamp != digest(name):
        return f"the compiled engine is older than its sources; {remedy}"
    return None


def stamp_name(name: str) -> str:
    return f"{name}.{sys.implementation.cache_tag}.stamp"


def digest(name: str) -> str:
    """Of an extension's source, and of all the parts that it includes."""
    from zlib import crc32

    text = _read(f"{name}.pyx")
    lines = [line for line in text.split(b"\n") if line.startswith(b"include ")]
    text += b"".join(_read(line.split(b'"')[1].decode()) for line in lines)
    return f"{len(text):x}-{crc32(text):08x}"


def _read(name: str) -> bytes:
    with open(os.path.join(FOLDER, name), "rb") as file:
        return file.read()
