"""Serves the playground's files, from memory, to this machine alone. It runs nothing."""

import sys
from collections.abc import Mapping
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import PurePosixPath
from typing import Any

from lexyacc._text.diagnostics import fail
from pyacc._play.site import INDEX

USUAL_PORT = 8642

_LOOPBACK = "127.0.0.1"
# Not `mimetypes`, which on Windows takes JavaScript's type from the registry.
_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".css": "text/css",
    ".js": "text/javascript",
    ".json": "application/json",
    ".wasm": "application/wasm",
    ".zip": "application/zip",
}


class Server(ThreadingHTTPServer):
    allow_reuse_address = sys.platform != "win32"  # where it would share a busy port
    request_queue_size = 64

    def __init__(self, files: Mapping[str, bytes], port: int) -> None:
        self.files = files
        super().__init__((_LOOPBACK, port), _Handler)

    @property
    def url(self) -> str:
        return f"http://{_LOOPBACK}:{self.server_port}/"

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), OSError):  # as when a page is closed
            super().handle_error(request, client_address)


def listen(files: Mapping[str, bytes], port: int | None) -> Server:
    """With no `port`, the usual one, so that links last; if that is taken, any."""
    try:
        return Server(files, USUAL_PORT if port is None else port)
    except OSError as error:
        if port is None:
            return listen(files, 0)
        fail(
            "pyacc play",
            f"cannot listen on port {port}: {error.strerror}",
            "choose another with --port, or leave the flag out",
        )


class _Handler(BaseHTTPRequestHandler):
    server: Server

    def do_GET(self) -> None:
        self.wfile.write(self._send_head())

    def do_HEAD(self) -> None:
        self._send_head()

    def _send_head(self) -> bytes:
        name = self.path.partition("?")[0].removeprefix("/") or INDEX
        # Another site could point its own name at this address, to read the grammar.
        if self.headers.get("Host", "").partition(":")[0] not in (
            _LOOPBACK,
            "localhost",
        ):
            self.send_error(HTTPStatus.FORBIDDEN, explain=f"Use {self.server.url}")
            return b""
        if name not in self.server.files:
            self.send_error(HTTPStatus.NOT_FOUND)
            return b""
        content = self.server.files[name]
        self.send_response(HTTPStatus.OK)
        kind = _TYPES.get(PurePosixPath(name).suffix, "text/plain; charset=utf-8")
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(len(content)))
        # A library's folder is named after its version.
        lasting = name.startswith("lib/")
        self.send_header("Cache-Control", "max-age=86400" if lasting else "no-store")
        self.end_headers()
        return content

    def log_message(self, format: str, *args: Any) -> None:
        pass
