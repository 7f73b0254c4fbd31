"""Opens a report in headless Chromium, and notices what a page must never do."""

from contextlib import contextmanager

from tests.support.tools import missing, require

_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
_FAULTY_LINKS = """() => {
  const ids = [...document.querySelectorAll("[id]")].map((node) => node.id);
  const known = new Set(ids);
  const links = [...document.querySelectorAll("[href], [src]")];
  const targets = links.map((node) => node.getAttribute("href") ?? "src");
  return [
    ...targets.filter((href) => href[0] !== "#" || !known.has(href.slice(1))),
    ...(known.size < ids.length ? ids.filter((id, n) => ids.indexOf(id) < n) : []),
  ];
}"""


@contextmanager
def chromium():
    program = require("chromium")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        missing("playwright")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=_FLAGS)
        yield browser
        browser.close()


@contextmanager
def opened(browser, path, **settings):
    """Fails on a script error, a dialog, a request, a dead link or a doubled id."""
    faults = []
    page = browser.new_page(offline=True, **settings)
    page.on("pageerror", faults.append)
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda r: r.url == path.as_uri() or faults.append(r.url))
    try:
        page.goto(path.as_uri())
        faults += page.evaluate(_FAULTY_LINKS)
        yield page
    finally:
        page.close()
    assert not faults
