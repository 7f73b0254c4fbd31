"""Both reports, written by their commands and driven in a browser."""

import re
import shutil
from contextlib import contextmanager

import pytest

from pyacc._cli.main import main as pyacc
from pyacc._pipeline import METHODS
from pylex._cli.main import main as pylex
from tests.support.browser import chromium, opened
from tests.support.tools import ROOT, require, run_python, run_tool, shared

EXPRESSIONS = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | a\n"
AMBIGUOUS = "%token NUM\n%%\nexpr : expr '+' expr\n     | NUM\n     ;\n"
SCANNER = '%%\n[0-9]+("."[0-9]+)?  { return NUM }\n".."  { return DOTS }\n.|\\n ;\n'
AWKWARD = ["<script>", '"', "</script><b>", "<!--", "&amp;", "<img src=x>", "{{7*7}}"]


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def written(tool, text, *flags):
        (tmp_path / "spec").write_text(text, encoding="utf-8")
        assert tool(["report", "spec", "-o", "report.html", *flags]) == 0
        return tmp_path / "report.html"

    return written


@pytest.fixture
def report(browser, write):
    @contextmanager
    def shown(tool, text, *flags, **settings):
        with opened(browser, write(tool, text, *flags), **settings) as page:
            yield page

    return shown


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def target(page):
    return page.evaluate("document.querySelector(':target').id")


def test_stepping_through_a_parse(report):
    with report(pyacc, EXPRESSIONS, "-e", "a*a") as page:
        assert page.inner_text("#counter") == "step 1 of 9"
        assert page.is_disabled("#back")
        page.click("#next")
        assert texts(page, "#stack span") == ["0", "a", "5"]
        assert page.inner_text("#input .at") == "*"
        assert page.inner_text("#focus h3") == "State 5"
        assert texts(page, "#stepper .tree :is(a, g):not(.later)") == ["F", "a"]
        page.keyboard.press("ArrowRight")
        assert "T → F" in page.inner_text("#action")
        assert page.inner_text("#trace-table .now td") == "3"
        page.click("#last")
        assert page.inner_text("#action") == "accept"
        assert not page.locator(".later").count()
        page.locator("#trace-table tbody td").first.click()
        assert page.inner_text("#counter") == "step 1 of 9"
        page.click("#play")
        page.wait_for_selector("#trace-table tr.now:not(:first-child)")


def test_rules_states_and_conflicts_link_to_one_another(report):
    with report(pyacc, AMBIGUOUS) as page:
        assert "NUM '+' NUM • '+' NUM" in page.inner_text("#conflict-1")
        assert page.locator("#conflict-1 .tree").count() == 2
        page.click("#conflict-1 a[href^='#state-']")
        assert target(page) == "state-4"
        page.click("#state-4 .moves a[href^='#rule-']")
        assert target(page) == "rule-1"
        page.click("#rule-1 a[href^='#conflict-']")
        assert target(page) == "conflict-1"
        page.click("#table .clash")
        assert target(page) == "conflict-1"
        page.click("#rule-2 a[href^='#line-']")
        assert page.inner_text(":target").strip() == "| NUM"


def test_pictures_link_too(report):
    require("dot")
    with report(pyacc, EXPRESSIONS) as page:
        page.click("#automaton a[href='#state-5']")
        assert target(page) == "state-5"
        page.click(".railroad-diagram a.terminal")
        assert page.inner_text(":target td") == "+"


def test_pointing_previews_and_the_box_finds(report):
    with report(pyacc, EXPRESSIONS) as page:
        page.hover("#rule-6 a[href='#state-5']")
        assert page.inner_text("#preview h3") == "State 5"
        for typed, found in ("7", "state-7"), ("rule 3", "rule-3"):
            page.fill("#find", typed)
            page.press("#find", "Enter")
            assert target(page) == found
        page.fill("#find", "F")
        page.press("#find", "Enter")
        assert page.inner_text(":target h3 code") == "F"


@pytest.mark.parametrize("method", [*METHODS, "pda"])
def test_every_method_has_a_page_with_a_trace(report, method):
    with report(pyacc, "S -> ( S ) | a", "--method", method, "-e", "((a))") as page:
        assert page.inner_text("#trace .lead").startswith("Accepted")
        assert page.locator("#pda table" if method == "pda" else "#table table").count()
        assert page.locator(".later").count()
        page.click("#last")
        assert page.inner_text("#action") == "accept"


@pytest.mark.parametrize("method", ["ll1", "descent", "simple-precedence"])
def test_a_grammar_outside_the_class_gets_the_reasons(report, method):
    with report(pyacc, EXPRESSIONS, "--method", method, "-e", "a") as page:
        assert page.locator("#conflict-1 a[href^='#rule-']").count()
        assert "There is no trace" in page.inner_text("main > .message")


def test_a_rewritten_grammar_is_shown_beside_its_table(report):
    with report(pyacc, EXPRESSIONS, "--method=ll1", "--rewrite", "-e", "a+a") as page:
        assert "As rewritten" in page.inner_text("#table")
        assert page.inner_text("#trace .lead").startswith("Accepted")


def test_the_search_shows_two_trees(report):
    with report(pyacc, "S -> S + S | a", "--method", "pda", "-e", "a+a+a") as page:
        assert page.locator("#trace details .tree:visible").count() == 2


def test_a_rejected_input_and_useless_rules(report):
    with report(pyacc, "S -> U | a b\nU -> U c", "-e", "aa") as page:
        assert "At 1:2: unexpected a, expected b" in page.inner_text("#trace .lead")
        assert "never reduced" in page.inner_text("#rule-1")
        assert texts(page, "#states .moves a[href^='#rule-']") == ["2"]
        assert "useless" in page.inner_text("#messages")


@pytest.mark.parametrize("method", ["lalr", "ll1", "weak-precedence", "pda"])
def test_awkward_symbols_stay_text(report, method):
    names = [f"'{name}'" if name == '"' else f'"{name}"' for name in AWKWARD]
    spec = f"%%\ns : {' '.join(names)} t ;\nt : '<' | '>' ; /* </script> */\n"
    text = " ".join([*AWKWARD, "<"])
    with report(pyacc, spec, "--method", method, "-e", text) as page:
        assert page.locator("script").count() == 2
        assert not page.locator("img, main b b").count()
        assert texts(page, "#input span") == [*AWKWARD, "<", "$"]
        assert texts(page, ".railroad-diagram .terminal")[:-2] == names
        assert texts(page, "#stepper .tree .terminal")[:-1] == names
        if shutil.which("dot"):
            assert set(names) < set(texts(page, "#symbols text"))
        page.click("#last")
        assert page.inner_text("#action") == "accept"


def test_awkward_nonterminals_in_a_conflict(report):
    with report(pyacc, "<script> -> <script> '\"' <script> | x", "-e", 'x"x') as page:
        assert page.locator("script").count() == 2
        assert "<script>" in texts(page, "#conflict-1 .tree text")[0]
        assert '"' in page.inner_text("#conflict-1 h3")


def test_stepping_through_a_scan(report):
    with report(pylex, SCANNER, "-e", "1..2") as page:
        actions = []
        for _ in range(5):
            actions.append(
                re.sub(r"(to|state) \d+", r"\1 N", page.inner_text("#action"))
            )
            page.click("#next")
        assert actions == [
            "start in state N",
            "read '1' and go to N, which is final",
            "read '.' and go to N",
            "back up over '.' to N",
            """'1': rule 1, line 2: [0-9]+("."[0-9]+)?""",
        ]
        if shutil.which("dot"):
            assert page.text_content("#stepper .graph .now").strip() == "0"
        page.click("#rule-2 a[href^='#min-']")
        page.click(":target a[href^='#dfa-']")
        page.click(":target a[href^='#nfa-']")
        page.click(":target a[href^='#rule-']")
        assert target(page) == "rule-2"


@pytest.mark.parametrize(
    "subject",
    [
        '%%\n"</script><img src=x>"  { return "<script>" }\n\\" ;\n',
        """S -'</script>'-> A, B; A -'"'-> N; B -'<img src=x>'-> N; N final""",
        """<script> -> '"' <script> | "</script>" """,
    ],
)
def test_awkward_automata_stay_text(report, subject):
    with report(pylex, subject, "-e", '</script>"') as page:
        assert page.locator("script").count() == 2
        assert not page.locator("img").count()
        assert "".join(texts(page, "#input span")) == '</script>"'


def test_without_scripts_and_on_paper_every_step_is_there(report):
    with report(pyacc, EXPRESSIONS, "-e", "a*(a+a)", java_script_enabled=False) as page:
        assert not page.is_visible("#stepper")
        page.emulate_media(media="print")
        assert not page.is_visible("nav")
        box = page.locator("#trace-table .scroll").bounding_box()
        last = page.locator("#trace-table tr").last.bounding_box()
        assert last["y"] < box["y"] + box["height"]


def test_jq_stays_usable(report):
    spec = shared("corpus/jq.y").read_text(encoding="utf-8")
    with report(pyacc, spec, "--ignore-actions", "-e", ". | .") as page:
        assert page.locator("#states .card").count() == 311
        assert page.evaluate("document.querySelectorAll('*').length") < 100_000
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        page.click("#last")
        assert page.inner_text("#action") == "accept"
        page.click("#table a[href='#state-310']")
        assert page.locator("#state-310").bounding_box()["y"] < 720


@pytest.mark.parametrize(("tool", "spec"), [(pyacc, EXPRESSIONS), (pylex, SCANNER)])
def test_without_graphviz_the_rest_is_written(
    write, monkeypatch, capsys, tmp_path, tool, spec
):
    monkeypatch.setenv("PATH", str(tmp_path))
    html = write(tool, spec, "-e", "a").read_text(encoding="utf-8")
    assert "apt install graphviz" in html
    assert "apt install graphviz" in capsys.readouterr().err
    assert "<pre>digraph " in html
    assert 'id="stepper"' in html


def test_no_code_of_either_spec_is_run(write, tmp_path):
    touch = "open('ran', 'w').close()"
    (tmp_path / "x.l").write_text(
        f"%{{\n{touch}\n%}}\n%%\n[0-9]+ {{ {touch}; return NUM }}\n"
        '" " ;\n.|\\n return yytext\n',
        encoding="utf-8",
    )
    spec = f"%{{\n{touch}\n%}}\n%lexer \"x.l\"\n%token NUM\n%%\ns: NUM '+' NUM {{ {touch} }};"
    html = write(pyacc, spec, "-e", "12 + 3").read_text(encoding="utf-8")
    assert "Accepted in 5 steps" in html
    assert "a guess" not in html
    assert pylex(["report", "x.l", "-e", "1"]) == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        "report.html",
        "spec",
        "x.l",
        "x_lexer.html",
    ]


def test_tokens_that_an_action_computes_are_guessed_and_the_page_says_so(
    write, tmp_path
):
    scanner = '%%\n[a-z]+ { return {"if": IF}.get(yytext, NAME) }\n.|\\n ;\n'
    (tmp_path / "x.l").write_text(scanner, encoding="utf-8")
    spec = "%token IF NAME\n%%\ns: IF NAME ;"
    html = write(pyacc, spec, "--lexer", "x.l", "-e", "if x").read_text(
        encoding="utf-8"
    )
    assert "Accepted" in html
    assert "a guess" in html


def test_a_report_replaces_only_a_report_and_is_the_same_each_time(write, tmp_path):
    first = write(pyacc, AMBIGUOUS).read_bytes()
    command = "-m", "pyacc", "report", "spec", "-o"
    assert (
        run_python(*command, "report.html", env={"PYTHONHASHSEED": "1"}).returncode == 0
    )
    assert (tmp_path / "report.html").read_bytes() == first
    assert pyacc(["report", "spec", "-o", "spec"]) == 1
    assert (tmp_path / "spec").read_text(encoding="utf-8") == AMBIGUOUS


def test_the_calculators_report_is_fit_to_project(browser, tmp_path):
    path = tmp_path / "calc.html"
    run_tool(
        "pyacc", "report", ROOT / "examples/calc/calc.y", "-e", "1-2\n", "-o", path
    )
    with opened(browser, path, viewport={"width": 1366, "height": 768}) as page:
        heights = "rows => rows.map(row => row.offsetHeight)"
        assert max(page.eval_on_selector_all("#states .items tr", heights)) < 30
        assert page.locator("#input span").all_inner_texts()[-2:] == ["'\\n'", "$"]
        assert page.locator("#stepper .tree rect:visible").count() == 2  # lines, and ε
        shown = "".join(page.locator("section:not(#source)").all_inner_texts())
        assert "→" in shown and "->" not in shown


def test_a_scanners_pictures_are_whole_and_have_one_start(browser, tmp_path):
    require("dot")
    (tmp_path / "s.l").write_text(
        "%%\n" + "".join(f"{c} return X\n" for c in "abcdefghijk")
    )
    run_tool("pylex", "report", "s.l", "-e", "ak", "-o", "s.html", cwd=tmp_path)
    with opened(
        browser, tmp_path / "s.html", viewport={"width": 1366, "height": 768}
    ) as page:
        hidden = "box => box.scrollHeight - box.clientHeight"
        assert page.eval_on_selector("#stepper .picture", hidden) == 0
        first, last, start = (
            page.locator("#nfa-picture")
            .get_by_text(text, exact=True)
            .bounding_box()["y"]
            for text in ("rule 1", "rule 11", "start")
        )
        assert first < start < last
