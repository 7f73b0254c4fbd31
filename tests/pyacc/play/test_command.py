import json
import re
import sys
import zipfile
from http.client import HTTPConnection

import pytest

from lexyacc._text.diagnostics import SpecError
from pyacc._cli.main import main
from pyacc._play.server import listen
from pyacc._play.site import check_destination
from tests.support.parsers import CALC
from tests.support.playground import require_packages, serving
from tests.support.tools import ROOT, require


def test_an_export_holds_the_users_files_and_nothing_of_this_machine(tmp_path):
    require_packages()
    assert main(["play", str(CALC), "-e", "1\n", "--export", str(tmp_path)]) == 0
    first = json.loads((tmp_path / "start.json").read_bytes())["examples"][0]["state"]
    assert ({*first["files"]}, first["input"]) == ({"calc.y", "calc.l"}, "1\n")
    contents = [path.read_bytes() for path in tmp_path.glob("*.*")]
    for path in tmp_path.glob("*.zip"):
        with zipfile.ZipFile(path) as archive:
            contents += map(archive.read, archive.namelist())
            assert not [name for name in archive.namelist() if name.endswith(".so")]
    for folder in ROOT, sys.prefix:
        assert not any(f"{folder}/".encode() in content for content in contents)
    check_destination(str(tmp_path), force=False)  # it may be exported again


@pytest.mark.parametrize("name", ["index.html", "notes.txt"])
def test_an_export_replaces_nobodys_files(name, tmp_path, capsys):
    (tmp_path / name).write_text("mine")
    assert main(["play", "--export", str(tmp_path)]) == 1
    assert "--force" in capsys.readouterr().err
    assert main(["play", "--export", str(tmp_path / name)]) == 1
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    check_destination(str(tmp_path), force=True)


@pytest.mark.parametrize(
    "script, expected",
    [
        (None, "needs npm, which is not on PATH"),
        ("echo EINTEGRITY >&2; exit 1", "EINT"),
    ],
)
def test_trouble_with_npm_is_explained(script, expected, tmp_path, monkeypatch, capsys):
    if script:
        (tmp_path / "npm").write_text(f"#!{require('sh')}\n{script}\n")
        (tmp_path / "npm").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("PYACC_CACHE", str(tmp_path / "cache"))
    assert main(["play", "--export", str(tmp_path / "site")]) == 1
    assert expected in capsys.readouterr().err
    assert not [*tmp_path.glob("cache/*"), *tmp_path.glob("site")]


def test_every_package_is_pinned_by_its_hash_and_names_no_host():
    locks = [ROOT / "pyacc/_play/packages/package-lock.json"]
    for lock in [*locks, *ROOT.glob("editors/*/package-lock.json")]:
        pins = json.loads(lock.read_bytes())["packages"]
        for pin in [pins[name] for name in pins if name]:
            assert re.match("sha512-", pin["integrity"]) and "resolved" not in pin


def test_the_server_gives_its_files_and_nothing_else():
    server = listen({"index.html": b"page", "a.wasm": b"\0"}, 0)

    def get(path, method="GET", **headers):
        connection = HTTPConnection(*server.server_address)
        connection.request(method, path, headers=headers)
        with connection.getresponse() as response:
            return response.status, response.headers["Content-Type"], response.read()

    with serving(server):
        assert server.server_address[0] == "127.0.0.1"
        assert get("/?x")[::2] == (200, b"page")
        assert get("/a.wasm", "HEAD") == (200, "application/wasm", b"")
        assert get("/../pyproject.toml")[0] == get("/pyproject.toml")[0] == 404
        assert get("/", "POST")[0] == 501
        assert get("/", Host="elsewhere.invalid")[0] == 403
        with pytest.raises(SpecError, match="cannot listen on port"):
            listen({}, server.server_port)
