"""Grammars in several files."""

import os

import pytest

import pyacc
from lexyacc._text.imports import MAX_DEPTH, supplying
from pyacc._build.config import read_targets
from pyacc._build.targets import inputs
from pyacc._cli.main import main
from tests.support.parsers import SCANNER

BASE = """%lexer "base.l"
%token NUM
%left '+'
%left '*'
%output "base_out.py"
%{
def double(n): return 2 * n
%}
%%
expr: expr '+' expr { $$ = f"({$1}+{$3})" }
    | expr '*' expr { $$ = f"({$1}*{$3})" }
    | atom ;
atom: NUM ;
%%
def triple(n): return 3 * n
if __name__ == "__main__":
    print("the base's own program")
"""


@pytest.fixture(autouse=True)
def write(tmp_path, monkeypatch):
    def write(name, text, encoding="utf-8"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding=encoding)

    monkeypatch.chdir(tmp_path)
    write("lib/base.y", BASE)
    write("lib/base.l", '%import "digits.l"\n%import <common.l>\n' + SCANNER)
    write("lib/digits.l", "D  [0-9]\n")
    return write


def load(text, imported="lib/base.y"):
    return pyacc.load(f'%import "{imported}"\n{text}', "g.y", on_warning=pytest.fail)


def said(text):
    found = pyacc.check(text, "g.y").diagnostics
    return [
        f"{d.filename.replace(os.sep, '/')}:{d.line}:{d.column}: {d.message}"
        for d in found
    ]


@pytest.mark.parametrize(
    "text, sentence, value",
    [
        ("", "1+2*3", "(1+(2*3))"),
        ("%%\natom: '#' NUM { $$ = double(triple($2)) }", "1+#2", "(1+12)"),
        ("%%\ngroup: '(' expr ')' { $$ = $2 }; atom: group", "1*(2)", "(1*2)"),
        ("%%\ntop: expr* ';'", "1 2+3;", [1, "(2+3)"]),
        ("%start atom\n%%", "4", 4),
        ("%%\n%override atom: '#' NUM { $$ = -$2 }", "#1+#2", "(-1+-2)"),
        ("%%\natom: '?'; %override atom: '#'; atom: '!'", "?+#+!", "((?+#)+!)"),
        ("%%\n%override expr: '-' NUM { $$ = -$2 }", "-1", -1),
    ],
)
def test_what_an_importer_makes_of_it(text, sentence, value):
    assert load(text).parse(sentence) == value


def test_an_overridden_rule_is_gone():
    m = load("%%\n%override atom: '#'")
    with pytest.raises(m.ParseError):
        m.parse("1")


@pytest.mark.parametrize(
    "levels, value",
    [
        ("%left '@'", "(1+((2@3)*4))"),
        ("%left '@'\n%left '+'", "((1+2)@(3*4))"),
        ("%left '@'\n%left '*'", "(1+(2@(3*4)))"),
        ("%left '+'\n%left '@'\n%left '*'", "(1+(2@(3*4)))"),
        ("%left '+' '@'", "((1+2)@(3*4))"),
        ("%left '@' '*'", "(1+((2@3)*4))"),
    ],
)
def test_a_new_operator_can_go_at_any_level(levels, value):
    rule = """expr: expr '@' expr { $$ = f"({$1}@{$3})" }"""
    assert load(f"{levels}\n%%\n{rule}").parse("1+2@3*4") == value


def test_a_diamond_is_read_once_and_overrides_reach_only_their_own_imports(write):
    write("left.y", """%import "lib/base.y"\n%%\natom: '<' ;""")
    write("right.y", """%import "./lib/../lib/base.y"\n%%\n%override atom: '>' ;""")
    for order in ("left", "right"), ("right", "left"):
        m = load(f'%import "{order[1]}.y"', f"{order[0]}.y")
        assert m.parse("<+>") == "(<+>)"
        with pytest.raises(m.ParseError):
            m.parse("1")


def test_classes_templates_and_declarations_come_along(write):
    write("tokens.y", "%token NUM\n")
    write(
        "n.y",
        '%import "tokens.y"\n%%\ne: NUM[n] -> Num | two(NUM)[n] -> Old;\n'
        "two(X): '<' X X; spare(X): X;",
    )
    m = load(
        "%lexer \"lib/base.l\"\n%%\n%override e: NUM[v] -> Num | two ('!')[v] -> New",
        "n.y",
    )
    assert (m.parse("1"), m.Old.__base__, m.New.__base__) == (m.Num(v=1), m.E, m.E)


@pytest.mark.parametrize(
    "other, text, expected",
    [
        ("%%\na: b;", "%%\ns: a;", "a.y:2:4: undefined symbol b"),
        ("%%\na: 'x' { 1 + };", "%%\ns: a;", "a.y:2:"),
        ("%%\na: 'x'; b: 'y';", "%%\ns: a;", "a.y:2:9: nonterminal b is useless"),
        ('%import "a.y"', "%%\ns: a;", "a.y:1:9: a file cannot import itself"),
        (
            '%import "g.y"',
            "%%\ns: a;",
            "a.y:1:9: these imports make a cycle: g.y imports a.y imports g.y",
        ),
        ('%import "none.y"', "%%\ns: a;", "a.y:1:9: cannot read none.y"),
        ('%import "lib"', "%%\ns: a;", "a.y:1:9: cannot read lib: it is not a regular"),
        ('%import "-"', "%%\ns: a;", "a.y:1:9: cannot read ./-"),
        ('%import ""', "%%\ns: a;", "a.y:1:9: this is not a file name"),
        ('%import "lib/base.l"', "%%\ns: a;", 'a.y:1:9: "lib/base.l" is not a .y file'),
        ("%import <common.l>", "%%\ns: a;", "a.y:1:9: the library has patterns"),
        ("%import 5", "%%\ns: a;", "a.y:1:9: expected a file name in quotes"),
        (
            "%%\nab: 'x';",
            "%%\n%override abc: ab;",
            "g.y:3:11: no imported file has a rule abc",
        ),
        ("%%\na: 'x';", "%override a: 'y';\n%%", "g.y:2:1: a rule must come after"),
        (
            "%left '+'",
            "%right '+'\n%%\ns: '+';",
            "g.y:2:8: '+' already has a precedence",
        ),
        (
            "%left A\n%left B",
            "%left B\n%left A\n%%\ns: A B;",
            "g.y:3:7: A binds tighter than B here",
        ),
        (
            '%lexer "x.l"',
            '%import "lib/base.y"',
            "lib/base.y:1:1: two imported files disagree on lexer",
        ),
        ("%token A", "%%", "g.y:2:1: the grammar has no rules"),
    ],
)
def test_a_message_names_the_right_file(write, other, text, expected):
    write("a.y", other)
    (found,) = said(f'%import "a.y"\n{text}')
    assert found.startswith(expected)


def test_override_needs_an_import():
    assert said("%%\n%override s: 'a';")[0].startswith("g.y:2:11: no imported file")


def test_a_conflict_names_the_file_of_each_rule(write):
    write("a.y", "%%\n\ns: 'i' s | 'x';")
    (conflict,) = pyacc.check("%import \"a.y\"\n%%\ns: 'i' s 'e' s;", "g.y").diagnostics
    assert "line 3 of a.y" in str(conflict) and "line 3 of g.y" in str(conflict)


def test_expected_conflicts_add_up_unless_the_importer_counts(write):
    for name in "ab":
        rules = f"{name}: '{name}' {name} | '{name}' {name} 'e' | '{name.upper()}';"
        write(f"{name}.y", f"%expect 1\n%%\n{rules}")
    both = '%import "a.y"\n%import "b.y"\n'
    assert said(both + "%%\ns: a | b;") == said(both + "%expect 1\n%%\ns: a;") == []


def test_depth_has_a_limit(write):
    for number in range(MAX_DEPTH + 1):
        write(f"{number}.y", f'%import "{number + 1}.y"')
    (found,) = said('%import "0.y"')
    assert f"nested more than {MAX_DEPTH} deep" in found


def test_a_supplier_comes_before_the_disk():
    with supplying({"new.y": "%%\ns: 'n';"}.get):
        assert load("", "new.y").parse("n") == "n"


def test_an_exception_names_the_imported_file(write):
    write("a.y", "%%\n\ns: 'x' { $$ = 1 / 0 };")
    with pytest.raises(ZeroDivisionError) as caught:
        load("", "a.y").parse("x")
    assert "a.y:3" in "".join(caught.value.__notes__)


def test_the_command_and_the_build_know_the_files(write, capsys):
    write("g.y", '%import "lib/base.y"\n%import "word.y"')
    write("word.y", "%%\natom: 'я';", "cp1251")
    assert main(["g.y", "--encoding", "cp1251"]) == 0
    assert main(["g.y", "--encoding", "cp1251", "--verify"]) == 0
    assert not os.path.exists("base_out.py")
    with open("g_parser.py", encoding="utf-8") as module:
        assert "own program" not in module.read()
    with pytest.raises(SystemExit):
        main(["g.y", "--encoding", "cp1251", "-o", "lib/digits.l", "--force"])
    assert "would replace the spec" in capsys.readouterr().err
    write("word.y", "%%\natom: 'z';")
    with pytest.raises(SystemExit):
        main(["g.y", "--verify"])
    assert "out of date" in capsys.readouterr().err
    write("pyproject.toml", '[tool.pyacc]\nspecs = ["g.y"]')
    (target,) = read_targets("pyproject.toml")
    found = {os.path.relpath(path).replace(os.sep, "/") for path in inputs(target)}
    assert found == {"g.y", "lib/base.y", "word.y", "lib/base.l", "lib/digits.l"}
    os.remove("word.y")
    assert "word.y" in map(os.path.basename, inputs(target))
