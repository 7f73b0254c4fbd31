"""What a repair is called, and how the mended line looks."""

from collections.abc import Callable


def _yy_quoted(text: object, name: str) -> str:
    """A token by its text, where that is short, and else by the name of its type."""
    return repr(text) if isinstance(text, str) and 0 < len(text) <= 30 else name


def _yy_changes(edits: list[tuple[str, int]]) -> list[tuple[int, list[int], int]]:
    """For each place: its token's position, what goes before it, how many are deleted."""
    changes: list[tuple[int, list[int], int]] = []
    position, inserted, deleted = 0, [], 0
    for verb, terminal in *edits, ("shift", 0):
        if verb == "insert":
            inserted.append(terminal)
        elif verb == "delete":
            deleted += 1
        else:
            if inserted or deleted:
                changes.append((position, inserted, deleted))
            position, inserted, deleted = position + deleted + 1, [], 0
    return changes


def _yy_listed(words: list[str]) -> str:
    if len(words) > 6:
        words = [*words[:5], f"{len(words) - 5} more tokens"]
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _yy_describe_repair(
    edits: list[tuple[str, int]],
    name: Callable[[int], str],
    called: Callable[[int], str],
) -> str:
    """`name` takes a terminal; `called` takes a position, and may give "" for -1."""
    parts = []
    for position, inserted, deleted in _yy_changes(edits):
        new = [name(terminal) for terminal in inserted]
        old = [called(position + n) for n in range(deleted)]
        if new and old:
            parts.append(f"expected {_yy_listed(new)} instead of {_yy_listed(old)}")
        elif old:
            parts.append(f"unexpected {_yy_listed(old)}")
        elif (before := called(position - 1)) not in ("", repr("\n")):
            parts.append(f"missing {_yy_listed(new)} after {before}")
        else:
            parts.append(f"missing {_yy_listed(new)} before {called(position)}")
    return ", and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def _yy_splice(left: str, words: list[str], right: str) -> str:
    """Put words between two parts of a line, with the blanks that a person would."""
    if words and words[0] in (";", ",") and left.strip():
        left = left.rstrip()
    for word in words:
        is_tight = word in (";", ",", ")", "]", ".", ":") or left[-1:] in " \t([."
        left += word if is_tight else f" {word}"
    if not words and left[-1:] in " \t":
        return left + right.removeprefix(" ")
    is_apart = bool(words) and left[-1] not in "([." and right[:1] not in " \t;,()[]."
    would_join = left[-1:].isalnum() and right[:1].isalnum()
    return left + " " * (is_apart or would_join) + right
