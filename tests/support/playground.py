"""The playground's packages, and a way to serve while a test runs."""

from contextlib import contextmanager
from threading import Thread

from lexyacc._text.diagnostics import SpecError
from pyacc._play.npm import installed
from tests.support.tools import missing


def require_packages():
    """npm fetches them once for the machine."""
    try:
        return installed(lambda news: None)
    except SpecError as error:
        missing(f"{error}\nPyodide")


@contextmanager
def serving(server):
    with server:
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()
