"""The server, and how it follows the client's documents."""

from typing import Any

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from lexyacc import _VERSION
from pyacc._lsp.answers.names import Names
from pyacc._lsp.checking.checker import Checker
from pyacc._lsp.checking.messages import Problem
from pyacc._lsp.protocol import Translator
from pyacc._lsp.workspace import SPECS, File, Workspace

_OF_SCANNERS = ("pylex", "lex", "flex")


class Server(LanguageServer):
    def __init__(self, defaults: dict[str, Any], warning_flags: list[str]) -> None:
        # Whole texts, since pygls would apply a change to lines of its own reckoning.
        super().__init__("pyacc", _VERSION, types.TextDocumentSyncKind.Full)
        self.specs = Workspace(defaults.get("encoding"))
        self.names = Names(self.specs)
        self.translator = Translator(self.specs)
        self.checker = Checker(self.specs, defaults, warning_flags, self._publish)
        self.was_shut_down = False
        self._versions: dict[str, int] = {}
        for method, handler in {
            types.INITIALIZE: self._begin,
            types.SHUTDOWN: self._shut_down,
            types.TEXT_DOCUMENT_DID_OPEN: self._opened,
            types.TEXT_DOCUMENT_DID_CHANGE: self._changed,
            types.TEXT_DOCUMENT_DID_CLOSE: self._closed,
            types.TEXT_DOCUMENT_DID_SAVE: self._look_again,
            types.WORKSPACE_DID_CHANGE_WATCHED_FILES: self._look_again,
            types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: self._look_again,
        }.items():
            self.feature(method)(_plain(handler))

    def file(self, document: types.TextDocumentIdentifier) -> File:
        path = self.translator.path(document.uri)
        return self.specs.file(path) or File(path, "", False)

    def cursor(self, params: Any) -> tuple[File, int]:
        file = self.file(params.text_document)
        return file, self.translator.offset(file, params.position)

    def wish(self, capability: str) -> Any:
        """What the client has said of it, if anything."""
        found: Any = self.client_capabilities
        for name in capability.split("."):
            found = getattr(found, name, None)
        return found

    def _begin(self, params: types.InitializeParams) -> None:
        encoding = self.workspace.position_encoding
        self.translator.encoding = getattr(encoding, "value", encoding) or "utf-16"

    def _shut_down(self, params: None) -> None:
        self.was_shut_down = True

    def _opened(self, params: types.DidOpenTextDocumentParams) -> None:
        document = params.text_document
        path = self.translator.path(document.uri)
        by_language = document.language_id in _OF_SCANNERS
        self.specs.edit(
            path, document.text, None if path.lower().endswith(SPECS) else by_language
        )
        self._versions[path] = document.version
        self._look_again(params)

    def _changed(self, params: types.DidChangeTextDocumentParams) -> None:
        path = self.translator.path(params.text_document.uri)
        if params.content_changes:
            self.specs.edit(path, params.content_changes[-1].text)
        self._versions[path] = params.text_document.version
        self.checker.update()

    def _closed(self, params: types.DidCloseTextDocumentParams) -> None:
        path = self.translator.path(params.text_document.uri)
        self.specs.open.pop(path, None)
        self._versions.pop(path, None)
        self._look_again(params)

    def _look_again(self, params: object) -> None:
        uris = [*self.workspace.folders, *filter(None, [self.workspace.root_uri])]
        self.specs.folders = list(dict.fromkeys(map(self.translator.path, uris)))
        self.specs.search()
        self.checker.update()

    def _publish(self, path: str, problems: list[Problem]) -> None:
        self.text_document_publish_diagnostics(
            types.PublishDiagnosticsParams(
                uri=self.translator.uri(path),
                diagnostics=list(map(self.translator.diagnostic, problems)),
                version=self._versions.get(path),
            )
        )


def _plain(method: Any) -> Any:
    """pygls marks a handler with attributes, which a bound method cannot have."""
    return lambda params: method(params)
