"""The pieces of a spec's text that the .l and the .y file share."""

from collections.abc import Callable, Iterable

from pyacc._convert.ply.python.text import Text, indented

WIDTH = 100


def with_action(
    head: str, column: int, code: str, margin: str, final: Callable[[str], str] = str
) -> str:
    """`head { code }`: on one line if its `final` form fits, else as a block."""
    if not code:
        return head
    line = f"{head.ljust(column)}  {{ {code} }}"
    text = Text(code)
    if len(text.lines) == 1 and not text.comments and len(final(line)) <= WIDTH:
        return line
    return f"{head}  {{\n{indented(code, margin + '    ')}\n{margin}}}"


def column_of(heads: Iterable[str], most: int) -> int:
    """Where actions line up. A few long heads do not push the rest out."""
    return max((len(head) for head in heads if len(head) <= most), default=0)


def code_block(code: str) -> str:
    return f"%{{\n{code}\n%}}" if code else ""


def joined(*paragraphs: str, gap: int = 1) -> str:
    kept = (each.strip("\n") for each in paragraphs if each.strip())
    return ("\n" * (gap + 1)).join(kept)
