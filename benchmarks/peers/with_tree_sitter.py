"""tree-sitter's Python binding, with its own grammars. The time includes encoding."""

from collections.abc import Callable
from importlib import import_module

from tree_sitter import Language, Node, Parser


def tree(language: str) -> Callable[[str], Node]:
    parser = Parser(Language(import_module(f"tree_sitter_{language}").language()))
    return lambda text: parser.parse(text.encode()).root_node


def token_texts(root: Node) -> list[str]:
    """As the other contestants have them: a string is one token, and a comment none."""
    if root.has_error:
        raise SystemExit("tree-sitter refuses the input")
    texts, pending = [], [root]
    while pending:
        node = pending.pop()
        if node.type == "comment":
            continue
        if node.type == "string" or not node.child_count:
            texts.append(node.text.decode())
        else:
            pending += reversed(node.children)
    return texts
