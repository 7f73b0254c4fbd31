"""The edits that a conflict's advice spells out: see pyacc/_explain/advice.py."""

import re
from collections.abc import Iterator

from pyacc._lsp.answers.rename import Edit
from pyacc._lsp.outline.model import Outline, Stretch

_STEP = re.compile(
    r"""(?P<how>add\ before\ the\ rules | add\ before | add\ after | extend
          | add\ to\ the\ rule\ on | change\ %precedence\ on)
        (?:\ line\ (?P<line>\d+))?(?P<tail>[^\n]*)(?P<texts>(?:\n\ \ [^\n]+)*)""",
    re.VERBOSE,
)
_TAILS = ("", " with", " to %left or %right")
_INLINE = re.compile(r"write %inline before the rules of ([^\s,]+)")
_BY_HAND = re.compile(r"move the action|non-empty, and|write each rule")


def precedence_fixes(
    outline: Outline, note: str, rule: Stretch
) -> Iterator[tuple[str, list[Edit]]]:
    """`rule` is the alternative that the conflict is reported at."""
    steps, inlined = list(_STEP.finditer(note)), _INLINE.findall(note)
    if not (steps or inlined) or _BY_HAND.search(note):
        return
    has_choice = any(step["how"].startswith("change") for step in steps)
    for side in ("%left", "%right") if has_choice else ("",):
        edits = [_edit(outline, step, rule, side) for step in steps]
        edits += (_inlining(outline, name) for name in inlined)
        words = [f"%inline for {name}" for name in inlined]
        words += (
            ", ".join(_texts(step)) or f"{side} for %precedence" for step in steps
        )
        if all(edits):
            yield f"Add {' and '.join(words)}", list(filter(None, edits))


def new_declaration(outline: Outline, lines: list[str]) -> Edit | None:
    at = outline.rules_start
    return None if at is None else _before(outline, at, lines)


def _before(outline: Outline, offset: int, lines: list[str]) -> Edit:
    begins_line = offset == 0 or outline.source.text[offset - 1] == "\n"
    text = "".join(f"{line}\n" for line in lines)
    return Edit(offset, offset, text if begins_line else f"\n{text}")


def _texts(step: re.Match[str]) -> list[str]:
    return step["texts"].split("\n  ")[1:]


def _edit(
    outline: Outline, step: re.Match[str], rule: Stretch, side: str
) -> Edit | None:
    how, texts = step["how"], _texts(step)
    if step["tail"] not in _TAILS:  # the line is in another file
        return None
    if not step["line"]:
        return new_declaration(outline, texts)
    line = int(step["line"])
    if how == "add to the rule on":
        return _prec(outline, rule, line, texts[0])
    found = _precedence_declaration(outline, line)
    if found is None:
        return None
    if how == "add before":
        return _before(outline, found.start, texts)
    if how == "add after":
        return _after(outline, found.end, texts)
    if how == "extend":
        return Edit(found.end, found.end, "".join(f" {text}" for text in texts))
    return Edit(found.start, found.start + len("%precedence"), side)


def _after(outline: Outline, offset: int, lines: list[str]) -> Edit:
    """Past a comment that ends the line, which belongs to the declaration."""
    text = outline.source.text
    rest = text[offset : text.index("\n", offset)]
    if re.fullmatch(r"[\s;]*(?:(?:#|//).*|/\*.*\*/\s*)?", rest):
        return _before(outline, offset + len(rest) + 1, lines)
    return _before(outline, offset, lines)


def _precedence_declaration(outline: Outline, line: int) -> Stretch | None:
    """None too if the line has several."""
    found = {
        outline.part_at(mention.start)
        for mention in outline.mentions
        if mention.role == "precedence"
        and outline.source.position(mention.start)[0] == line
    }
    return found.pop() if len(found) == 1 else None


def _prec(outline: Outline, rule: Stretch, line: int, text: str) -> Edit | None:
    written = outline.text_of(rule)
    if outline.source.position(rule.start)[0] != line or "%prec" in written:
        return None
    action = outline.block_at(rule.end - 1) if written.endswith("}") else None
    if action:
        return Edit(action.start - 1, action.start - 1, f"{text} ")
    output = re.search(r"\s*(?:=>|⇒)", written) if outline.notation == "book" else None
    end = rule.start + output.start() if output else rule.end
    return Edit(end, end, f" {text}")


def _inlining(outline: Outline, name: str) -> Edit | None:
    heads = (m for m in outline.mentions if m.role == "rule" and m.name == name)
    head = next(heads, None)
    return head and Edit(head.start, head.start, "%inline ")
