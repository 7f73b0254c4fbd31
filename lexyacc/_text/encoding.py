"""Finds the encoding that a file declares. Generated scripts carry a copy of this."""


def _yy_marked_encoding(head: bytes) -> str | None:
    """What a byte-order mark or the zeros of UTF-16 say."""
    import re

    if head.startswith(b"\xef\xbb\xbf"):
        return "utf-8-sig"
    if head.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff")):
        return "utf-32"
    if head.startswith((b"\xff\xfe", b"\xfe\xff")):
        return "utf-16"
    if re.match(rb"(?:[^\0]\0){4}", head):
        return "utf-16-le"
    if re.match(rb"(?:\0[^\0]){4}", head):
        return "utf-16-be"
    return None


def _yy_commented_encoding(head: bytes) -> str | None:
    """The name in a coding comment on one of the first two lines."""
    import re

    found = re.match(
        rb"(?:.*\n)??[ \t]*(?:#|//|/\*|--|\(\*|\{ ).*?coding[:=][ \t]*"
        rb"(\w[-\w]*?)(?:-unix|-dos|-mac)?(?![-\w])([ \t]+\w)?",
        re.sub(rb"\r\n?", b"\n", head),
    )
    # "Huffman coding: a scanner" is prose.
    if found is None or (found[2] and not _yy_extends_ascii(found[1].decode())):
        return None
    return found[1].decode()


def _yy_extends_ascii(encoding: str) -> bool:
    """Only then can a comment in ASCII be telling the truth."""
    try:
        return b"# coding".decode(encoding) == "# coding"
    except (LookupError, ValueError):
        return False
