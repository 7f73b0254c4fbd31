"""An exported site, in a folder of a plain file server. Python starts only twice."""

import base64
import json
import zlib
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

import pyacc
from pyacc._cli.main import main
from tests.support.browser import chromium
from tests.support.parsers import CALC
from tests.support.playground import require_packages, serving

MARKUP = "</pre></script><img src=x onerror=alert(1)>"


class PlainHost(SimpleHTTPRequestHandler):
    extensions_map = {".wasm": "application/octet-stream"}

    def log_message(self, *arguments):
        pass


@pytest.fixture
def site(tmp_path):
    require_packages()
    assert main(["play", "--export", str(tmp_path / "course/play")]) == 0
    handler = partial(PlainHost, directory=tmp_path)
    with serving(ThreadingHTTPServer(("127.0.0.1", 0), handler)) as url:
        yield f"{url}course/play/"


def fragment(grammar, text):
    state = {"files": {"g.y": grammar, "s.l": ""}, "grammar": "g.y", "scanner": "s.l"}
    state |= {"input": text, "method": "", "start": ""}
    packed = base64.urlsafe_b64encode(zlib.compress(json.dumps(state).encode()))
    return f"#1={packed.decode().rstrip('=')}"


def settle(page):
    page.wait_for_selector("body[aria-busy=false] #view:not(.stale)")


def shows(page, selector, text):
    page.locator(selector, has_text=text).first.wait_for()
    settle(page)


def retype(page, pane, text):
    page.click(f"#{pane} .cm-content")
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text(text)


def report(page, tab):
    page.click(f"#tab-{tab}")
    settle(page)
    return page.frame_locator("iframe:not(.covered)")


def follow(page, link):
    page.evaluate("link => { location.hash = link }", link)


def test_a_visit(site):
    faults, requests = [], []
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(180_000)
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog), dialog.dismiss()))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(site)
        for step in STEPS:
            step(page)
            assert not faults, step.__name__
    assert any(url.endswith(".wasm") for url in requests)
    assert [url for url in requests if not url.startswith((site, "blob:"))] == []


def results_follow_the_input(page):
    shows(page, "#output", "= 14")
    retype(page, "input", "6 * 7\n1 +\n")
    shows(page, "#output", "= 42")
    assert "2:4: error: unexpected" in page.inner_text("#output .stderr")
    assert page.locator("#input :is(.cm-lintRange, .cm-lintPoint)").count() == 1
    assert "NUM '6'" in page.get_attribute("#plain img", "alt")
    assert page.evaluate("document.querySelector('#plain img').naturalWidth")
    page.click("#tab-tokens")
    assert page.inner_text("#plain tr:nth-child(2)").split() == [
        "1:1",
        "NUM",
        "'6'",
        "6",
    ]


def the_report_is_embedded(page):
    frame = report(page, "trace")
    frame.locator("#next").click()
    assert frame.locator("#counter").inner_text().startswith("step 2 of")
    assert not frame.locator("#table").is_visible()
    assert report(page, "table").locator("#table").is_visible()
    frame.locator("#table a[href^='#state-']").first.click()
    page.wait_for_selector("#tab-report[aria-selected=true]")
    assert frame.locator("#automaton svg").count()  # drawn by Graphviz
    report(page, "conflicts")
    assert page.inner_text("#plain") == "There are no conflicts."


def the_module_can_be_downloaded(page):
    with page.expect_download() as download:
        page.click("#download")
    assert download.value.suggested_filename == "calc_parser.py"
    grammar, scanner = (CALC.with_suffix(s).read_text() for s in (".y", ".l"))
    written = pyacc.generate(grammar, "calc.y", lexer=scanner, lexer_filename="calc.l")
    assert download.value.path().read_text(encoding="utf-8") == written


def back_returns_from_an_example(page):
    mine = page.url
    page.select_option("#example", label="5. Precedence: the task")
    shows(page, "#messages", "shift/reduce")
    assert (
        "has two trees" in report(page, "conflicts").locator("#conflicts").inner_text()
    )
    page.select_option("#method", "ll1")
    shows(page, "#messages .error", "left")
    page.go_back()
    shows(page, "#output", "= 42")
    assert page.url == mine and not page.is_visible("#distrust")


def a_link_waits_for_trust_and_its_text_stays_text(page):
    grammar = f'%%\ns: "{MARKUP}" {{ print("ran", $1) }};\n'
    follow(page, fragment(grammar, MARKUP) + ").")
    shows(page, "#output", "The input is accepted. No code was run.")
    assert MARKUP in report(page, "report").locator("#source").inner_text()
    retype(page, "input", f"{MARKUP} ?")
    shows(page, "#output", "No code was run.")
    page.click("#tab-tokens")
    retype(page, "input", MARKUP)
    page.click("#trust")
    shows(page, "#output", f"ran {MARKUP}")
    assert (
        MARKUP in page.inner_text("#plain") and not page.locator("img[src=x]").count()
    )


def a_damaged_link_is_explained(page):
    follow(page, fragment("%%", "x" * 8_000_000))
    shows(page, "#notice", "damaged or too large")
    shows(page, "#output", "= 14")


def a_loop_can_be_stopped(page):
    retype(
        page,
        "grammar",
        "%token NUM\n%%\ns: NUM {\n  while $1 == 2: pass\n  $$ = -$1\n};",
    )
    page.click("#stop")
    shows(page, "#output", "Stopped.")
    retype(page, "input", "5")
    shows(page, "#output", "-5")


def a_phone_needs_no_scrolling_sideways(page):
    page.set_viewport_size({"width": 400, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 400


STEPS = [
    results_follow_the_input,
    the_report_is_embedded,
    the_module_can_be_downloaded,
    back_returns_from_an_example,
    a_link_waits_for_trust_and_its_text_stays_text,
    a_damaged_link_is_explained,
    a_loop_can_be_stopped,
    a_phone_needs_no_scrolling_sideways,
]
