"""Tables are kept in the process and in __pycache__, and nothing else is written."""

import sys

import pytest

from pyacc.ply import _cache, _store, yacc
from pyacc.ply._build import build
from tests.support.ply_programs import Recorder, grammar_module, real_ply

RULES = ["s : A", "s : s B"]


@pytest.fixture
def builds(monkeypatch, tmp_path):
    """Calls yacc() as a new process would, and tells whether it had to build."""
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    monkeypatch.setattr(sys, "pycache_prefix", None)
    (tmp_path / "program.py").touch()
    real, calls = build.build, []
    monkeypatch.setattr(build, "build", lambda *a: calls.append(a) or real(*a))

    def call(rules=RULES, *, is_new_process=True, spacing=10, **options):
        calls.clear()
        if is_new_process:
            _store._kept.clear()
        module = grammar_module(rules, [], id, spacing=spacing)
        module.__file__ = str(tmp_path / "program.py")
        parser = yacc.yacc(module=module, **{"errorlog": Recorder()} | options)
        assert parser.action[0]["A"] > 0
        return bool(calls)

    return call


def files(folder):
    return sorted(
        p for p in folder.rglob("*") if p.is_file() and p.name != "program.py"
    )


def test_a_grammar_is_built_once(builds, tmp_path):
    assert builds()
    assert not builds()
    assert not builds(spacing=20)
    assert [(p.parent.name, p.suffix) for p in files(tmp_path)] == [
        ("__pycache__", ".lrtab")
    ]
    assert builds([*RULES, "s : C"])
    assert builds(method="SLR")


def test_without_write_tables_it_is_kept_in_the_process_and_warns_each_time(
    builds, tmp_path
):
    log = Recorder()
    assert builds(write_tables=False, errorlog=log)
    said = log.lines[:]
    assert not builds(write_tables=False, errorlog=log, is_new_process=False)
    assert said and log.lines == said * 2
    assert files(tmp_path) == []


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:-1],
        lambda data: data[:-9] + bytes([data[-9] ^ 1]) + data[-8:],
        lambda data: data.replace(b"s : s B", b"s : s C"),
        lambda data: b"cos\nabort\n(tR.",
    ],
)
def test_a_damaged_or_foreign_file_is_replaced(builds, tmp_path, damage):
    builds()
    (path,) = files(tmp_path)
    path.write_bytes(damage(path.read_bytes()))
    assert builds()
    assert not builds()


def test_a_place_that_cannot_be_written_is_passed_over(builds, tmp_path):
    (tmp_path / "__pycache__").touch()
    assert builds()
    assert builds()


def test_it_goes_where_byte_code_goes(builds, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    builds()
    assert files(tmp_path) == []
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    monkeypatch.setattr(sys, "pycache_prefix", str(tmp_path / "elsewhere"))
    builds()
    assert len(files(tmp_path / "elsewhere")) == len(files(tmp_path)) == 1


def test_old_tables_do_not_pile_up(builds, tmp_path):
    for count in range(_cache.MAX_FILES + 3):
        builds([*RULES, "s : C" + " C" * count])
    assert len(files(tmp_path)) == _cache.MAX_FILES


def test_picklefile_names_the_file(builds, tmp_path):
    assert builds(picklefile=str(tmp_path / "tables"))
    assert not builds(picklefile=str(tmp_path / "tables"))
    assert files(tmp_path) == [tmp_path / "tables"]


def test_a_grammar_that_was_shipped_with_plys_tables_is_not_warned_of(builds, tmp_path):
    module, log = grammar_module(RULES, [], id), Recorder()
    options = {"debug": False, "errorlog": Recorder(), "tabmodule": "shipped"}
    real_ply().yacc.yacc(module=module, outputdir=str(tmp_path), **options)
    assert builds(tabmodule="shipped", errorlog=log)
    assert log.lines == []
    assert builds([*RULES, "s : C"], tabmodule="shipped", errorlog=log)
    assert log.lines
