"""From text to parse trees, beside Lark and tree-sitter."""

import sys
from collections.abc import Iterator
from typing import Any

from benchmarks import inputs, ours
from benchmarks.measuring import Race, race
from benchmarks.peers import with_lark, with_tree_sitter


def trees(size: int, rounds: int) -> Iterator[Race]:
    """Ours and tree-sitter's make objects on demand, so a visit is timed as well."""
    for name, text, grammar, peer in (
        ("JSON", inputs.json_text(size), ours.JSON, with_lark.JSON_TREE),
        ("Lua", inputs.lua_text(), ours.LUA, with_lark.LUA_TREE),
    ):
        if not text:
            print("skipping Lua, which needs the files of Penlight", file=sys.stderr)
            continue
        contestants = {
            **ours.on_both(grammar, tree=True),
            "Lark": with_lark.tree(peer),
            "tree-sitter": with_tree_sitter.tree(name.lower()),
        }
        if name == "JSON":  # lark-rust refuses the Lua that Lark takes
            contestants["lark-rust"] = with_lark.tree(peer, "lark_rust")
        yield race(f"{name} to a tree", text, contestants, rounds, _token_texts)
        title = f"{name} to a tree, and a visit to all of it"
        yield race(title, text, contestants, rounds, _token_texts, _visit)


def _visit(tree: Any) -> Any:
    pending = [tree]
    while pending:
        pending += getattr(pending.pop(), "children", ())
    return tree


def _token_texts(tree: Any) -> list[str]:
    """The grammars differ, and so do the nodes; the tokens must be the same."""
    if isinstance(tree, with_tree_sitter.Node):
        return with_tree_sitter.token_texts(tree)
    texts, pending = [], [tree]
    while pending:
        item = pending.pop()
        if hasattr(item, "children"):
            pending += reversed(item.children)
        elif item is not None:
            texts.append(getattr(item, "text", None) or item.value)
    return texts
