"""Finds the encoding that a file declares. Generated scripts carry a copy of this."""


def _yy_marked_encoding(head: bytes) -> str | None:
    """What a byte-order mark, the zeros of UTF-16 or a coding comment says."""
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
    comment = rb"(?:.*\n)??[ \t]*(?:#|//|/\*|--|\(\*|\{ ).*?coding[:=][ \t]*(\w[-\w]*)"
    found = re.match(comment, head)
    return found[1].decode() if found else None
