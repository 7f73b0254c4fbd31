"""Writes terminals as a text that scans back to just those terminals.

Where the first try does not, as when two tokens run into one, the texts and gaps around
the first difference are drawn again.
"""

from collections.abc import Sequence

from pyacc._sample.derive import Pick
from pyacc._sample.lexicon import Lexicon
from pyacc._sample.trial import Trial

_PATIENCE = 24  # tries at one place
_MARGIN = "    "


def spell(
    terminals: Sequence[int], lexicon: Lexicon, trial: Trial, pick: Pick
) -> str | None:
    def draw(terminal: int) -> str:
        texts = lexicon.texts[terminal]
        return texts[pick(len(texts))] if len(texts) > 1 else texts[0]

    def attempt(words: list[str], gaps: list[str | None]) -> tuple[str, int]:
        text = _joined(terminals, words, gaps, lexicon)
        found = [terminal for terminal, _ in trial.scan(text, len(terminals) + 1)]
        pairs = enumerate(zip([*found, None], [*terminals, None], strict=False))
        return text, next((at for at, (a, b) in pairs if a != b), len(terminals) + 1)

    words = [draw(terminal) for terminal in terminals]
    gaps: list[str | None] = [None] * (len(words) + 1)  # before each; None is the usual
    text, good = attempt(words, gaps)
    tries = 0
    while good <= len(terminals):
        if (tries := tries + 1) > _PATIENCE:
            return None
        new_words, new_gaps = words.copy(), gaps.copy()
        for at in range(good, min(good + 2, len(gaps))):
            # First no gap at all, as inside a string; then a new line, as after $.
            gap = lexicon.gaps[pick(len(lexicon.gaps))] if tries > 2 else ""
            new_gaps[at] = gap if tries != 1 or at == good else new_gaps[at]
        for at in range(max(0, good - tries % 2), min(good + 1, len(words))):
            new_words[at] = draw(terminals[at]) if tries > 2 else words[at]
        new_text, further = attempt(new_words, new_gaps)
        if further > good:
            text, good, words, gaps, tries = new_text, further, new_words, new_gaps, 0
    return text


def _joined(
    terminals: Sequence[int],
    words: Sequence[str],
    gaps: Sequence[str | None],
    lexicon: Lexicon,
) -> str:
    pieces: list[str] = []
    depth, last = 0, "\n"
    for terminal, word, gap in zip(terminals, words, gaps, strict=False):
        depth += {"INDENT": 1, "DEDENT": -1}.get(lexicon.layout.get(terminal, ""), 0)
        if not word:
            continue
        if lexicon.layout and last.endswith("\n"):
            gap = _MARGIN * depth
        elif gap is None:
            gap = "" if last.endswith("\n") or word[0] == "\n" else lexicon.gaps[0]
        pieces += gap, word
        last = word
    return "".join(pieces) + (gaps[-1] or "")
