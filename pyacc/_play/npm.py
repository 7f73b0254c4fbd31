"""Pyodide, CodeMirror and Graphviz, fetched once by npm, which checks them by the lock."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from lexyacc._text.diagnostics import fail

MAX_FETCH_SECONDS = 600

_PINS = Path(__file__).resolve().parent / "packages"
_COMMAND = "pyacc play"
_NOT_FOR_A_PAGE = ("ws", "@types/emscripten")
# Every module ends in .js, which all hosts know to be JavaScript.
_PARTS = {
    "pyodide": {
        "index.js": "pyodide.mjs",
        "pyodide.asm.js": "pyodide.asm.js",
        "pyodide.asm.wasm": "pyodide.asm.wasm",
        "python_stdlib.zip": "python_stdlib.zip",
        "pyodide-lock.json": "pyodide-lock.json",
    },
}


def cache_folder() -> Path:
    own = os.environ.get("PYACC_CACHE")
    common = os.environ.get(
        "LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"
    )
    return Path(own) if own else Path(common or Path.home() / ".cache") / "pyacc"


def installed(announce: Callable[[str], None]) -> Path:
    """The folder of the pinned packages. It exists only once it is whole."""
    digest = hashlib.sha256((_PINS / "package-lock.json").read_bytes()).hexdigest()
    folder = cache_folder() / f"play-{digest[:16]}"
    if folder.is_dir():
        return folder
    npm = shutil.which("npm")
    if npm is None:
        fail(
            _COMMAND,
            "the playground's first start needs npm, which is not on PATH",
            "npm fetches Pyodide, CodeMirror and Graphviz; it comes with Node.js: try\n"
            "'apt install npm', 'brew install node' or 'winget install OpenJS.NodeJS'",
        )
    announce(f"fetching Pyodide, CodeMirror and Graphviz into {folder}")
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            _fetch(npm, Path(scratch))
            os.rename(Path(scratch, "node_modules"), folder)
    except OSError as error:
        if not folder.is_dir():  # or else another run was faster
            fail(
                str(folder),
                f"cannot keep the playground's packages here: {error.strerror}",
                "name another folder in the variable PYACC_CACHE",
            )
    return folder


def _fetch(npm: str, folder: Path) -> None:
    for name in "package.json", "package-lock.json":
        shutil.copyfile(_PINS / name, folder / name)
    try:
        done = subprocess.run(
            [npm, "ci", "--ignore-scripts", "--no-audit", "--no-fund"],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=MAX_FETCH_SECONDS,
        )
    except subprocess.TimeoutExpired:
        fail(_COMMAND, f"npm did not finish within {MAX_FETCH_SECONDS} seconds")
    if done.returncode or not (folder / "node_modules").is_dir():
        said = done.stderr.decode(errors="replace").strip().splitlines()
        fail(
            _COMMAND,
            "npm could not fetch the playground's packages",
            "\n".join(said[:12]) or f"its exit status is {done.returncode}",
        )


def library_files(folder: Path) -> tuple[dict[str, bytes], dict[str, str]]:
    """The site's files below lib/, and the import map that leads to them."""
    lock = json.loads((_PINS / "package-lock.json").read_bytes())
    files, imports, credits = {}, {}, []
    for key, pin in lock["packages"].items():
        name = key.removeprefix("node_modules/")
        if not key or name in _NOT_FOR_A_PAGE:
            continue
        place = f"lib/{name.lstrip('@').replace('/', '-')}-{pin['version']}"
        try:
            about = json.loads((folder / name / "package.json").read_bytes())
            parts = _PARTS.get(name) or {"index.js": _entry(about)}
            parts = parts | {p.name: p.name for p in (folder / name).glob("LICEN*")}
            for ours, theirs in parts.items():
                files[f"{place}/{ours}"] = (folder / name / theirs).read_bytes()
        except (OSError, ValueError) as error:
            fail(
                str(folder),
                f"the playground's packages are damaged: {error}",
                "delete this folder, and they are fetched again",
            )
        imports[name] = f"./{place}/index.js"
        credits.append(f"{name} {pin['version']}: {pin['license']}\n")
    files["lib/LICENSES.txt"] = "".join(credits).encode()
    return files, imports


def _entry(about: dict[str, Any]) -> str:
    exports = about["exports"]
    return str(exports.get("import") or exports["default"])
