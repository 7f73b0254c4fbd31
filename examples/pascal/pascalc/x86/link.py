"""Assembles and links with the system's C compiler."""

import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

_INSTEAD = "use --run rpn, --run triads or --emit asm instead"


class LinkError(Exception):
    pass


def link(assembly: str, program: Path) -> None:
    if sys.platform != "linux" or platform.machine() != "x86_64":
        raise LinkError(f"-o makes programs only on x86-64 Linux; {_INSTEAD}")
    cc = shutil.which("cc")
    if cc is None:
        raise LinkError(
            "-o needs a C compiler, but there is no 'cc' on the PATH; "
            f"install gcc or clang, or {_INSTEAD}"
        )
    if program.is_dir():
        raise LinkError(f"-o needs the name of a file, but {program} is a folder")
    if not program.parent.is_dir():
        raise LinkError(f"cannot write {program}: there is no folder {program.parent}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "program.s")
        path.write_text(assembly, encoding="utf-8")
        done = subprocess.run([cc, path, "-o", program.absolute()], capture_output=True)
    if done.returncode:
        raise LinkError(f"cc failed:\n{done.stderr.decode(errors='replace').rstrip()}")
