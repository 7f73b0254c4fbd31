"""Tables on disk, kept as byte code is: in `__pycache__`, and only where that works.

A file is a header, the grammar in full, a checksum and the marshalled tables. Nothing
in it is run, and it is not unmarshalled unless all that comes before fits.
"""

import marshal
import os
import sys
from contextlib import suppress
from zlib import crc32

from lexyacc import _VERSION
from pyacc.ply._tables import Packed

MAX_FILES = 8  # for one module: it may build several grammars, or be edited

_HEADER = f"pyacc.ply tables 1, {_VERSION}, marshal {marshal.version}\n"
_SUFFIX = ".lrtab"


def key_of(essence: object) -> bytes:
    return f"{_HEADER}{essence!a}\n".encode()


def path_for(source: str | None, key: bytes) -> str | None:
    """`source` is the module that has the grammar."""
    if not isinstance(source, str) or not os.path.isfile(source):
        return None
    folder, name = os.path.split(os.path.abspath(source))
    if sys.pycache_prefix:
        inside = os.path.splitdrive(folder)[1].lstrip("/\\")
        folder = os.path.join(sys.pycache_prefix, inside)
    else:
        folder = os.path.join(folder, "__pycache__")
    stem = os.path.splitext(name)[0]
    return os.path.join(folder, f"{stem}.{crc32(key):08x}{_SUFFIX}")


def _checksum(data: bytes) -> bytes:
    return crc32(data).to_bytes(4)


def read(path: str, key: bytes) -> Packed | None:
    with suppress(OSError, ValueError, EOFError, TypeError), open(path, "rb") as file:
        if file.read(len(key)) == key:
            checksum, data = file.read(4), file.read()
            if checksum == _checksum(data):
                return Packed(*marshal.loads(data))
    return None


def write(path: str, key: bytes, packed: Packed) -> None:
    draft = f"{path}.{os.urandom(4).hex()}"
    with suppress(OSError, ValueError):
        data = marshal.dumps(tuple(packed))
        os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
        try:
            with open(draft, "xb") as file:
                file.write(key + _checksum(data) + data)
            os.replace(draft, path)
        finally:
            with suppress(OSError):
                os.remove(draft)


def prune(path: str) -> None:
    """Remove the oldest tables of the module that `path` is for."""
    folder, name = os.path.split(path)
    stem = name.rsplit(".", 2)[0]
    with suppress(OSError):
        own = [
            os.path.join(folder, other)
            for other in os.listdir(folder)
            if other.endswith(_SUFFIX) and other.rsplit(".", 2)[0] == stem
        ]
        for old in sorted(own, key=os.path.getmtime)[:-MAX_FILES]:
            os.remove(old)
