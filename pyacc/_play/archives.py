"""The Python that the browser needs, zipped from what is installed here."""

import io
import re
import tempfile
import zipfile
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from lexyacc._module.templates import COMPILED, compile_templates, template_folder
from lexyacc._text.diagnostics import fail

_ROOT = Path(__file__).resolve().parents[2]
_PACKAGES = "lexyacc", "pylex", "pyacc"
_LIBRARIES = "jinja2", "markupsafe", "railroad-diagrams", "wcwidth"
# Each of these libraries has the same in Python.
_NATIVE = (".pyc", ".so", ".pyd", ".dylib", ".exe", ".c", ".pyi")


def tools_archive() -> bytes:
    """Laid out as a wheel is."""
    files = _distributions(_LIBRARIES)
    for package in _PACKAGES:
        for pattern in "*.py", "*.[ly]":
            files |= _folder(_ROOT / package, package, pattern)
        files |= _folder(template_folder(package), f"{package}/templates", "*.*")
    if not (_ROOT / COMPILED).is_dir():
        with tempfile.TemporaryDirectory() as folder:
            compile_templates(folder)
            files |= _folder(Path(folder), COMPILED, "*.py")
    return _zipped(files)


def black_archive() -> bytes:
    """Apart, since only a download of the module needs it."""
    return _zipped(_distributions(["black"]))


def _folder(folder: Path, name: str, pattern: str) -> dict[str, bytes]:
    return {
        f"{name}/{path.relative_to(folder).as_posix()}": path.read_bytes()
        for path in folder.rglob(pattern)
        if path.is_file() and path.suffix not in _NATIVE
    }


def _distributions(names: Iterable[str]) -> dict[str, bytes]:
    """With their licences, and all that they depend on."""
    files, pending, seen = {}, list(names), set()
    while pending:
        name = pending.pop()
        if name.lower() in seen:
            continue
        seen.add(name.lower())
        found = next(iter(metadata.distributions(name=name)), None)
        if found is None or not found.files:
            fail(
                "pyacc play",
                f"cannot tell which files belong to {name}, which the browser needs",
                "install pyacc with pip, in a virtual environment of its own",
            )
        for path in found.files:
            if _travels(path) and (file := Path(str(path.locate()))).is_file():
                files[path.as_posix()] = file.read_bytes()
        # Those with a marker are for extras, for Windows, or for Pythons before ours.
        needs = (need for need in found.requires or () if ";" not in need)
        pending += (re.split(r"[^\w.-]", need)[0] for need in needs)
    return files


def _travels(path: metadata.PackagePath) -> bool:
    """An installer's own records may name folders of this machine."""
    if path.parts[0].endswith(".dist-info"):
        return bool(re.search("licen[sc]e|copying|metadata", str(path), re.IGNORECASE))
    return path.parts[0] != ".." and path.suffix not in _NATIVE


def _zipped(files: dict[str, bytes]) -> bytes:
    """With no dates, so that the same files give the same bytes."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in sorted(files.items()):
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return data.getvalue()
