"""The signs that Word, a PDF or a web page puts in place of those that were meant.

Each is overwritten by as many characters, so that a message still points to its place.
What is quoted stays as it is.
"""

import re
import unicodedata

from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Source

QUOTED = (
    r""""(?:\\.|[^"\\\n]){0,99}"|(?<![\w'′’])'(?:\\.|[^'\\\n]){1,99}'"""
    r"|«[^»\n]{1,99}»|[“„][^“”\n]{0,99}[”“]|(?<!\w)‘[^’\n]{0,99}’"
)
# What stands for ε in some books, and for itself in others.
LIKE_EMPTY = frozenset("eе^∈∊єЄ")
LATIN_TWINS = str.maketrans(
    "АВСЕНКМОРТХаеорсухΑΒΕΗΚΜΝΟΡΤΧΖ", "ABCEHKMOPTXaeopcyxABEHKMNOPTXZ"
)

# Word's font Symbol lies in the private use area, from U+F000; E0 is Wingdings' arrow.
_SYMBOL_FONT = {
    **{code: chr(code) for code in b" !#%&()*+,-./0123456789:;<=>?[]_{|}"},
    **dict(zip(b"abdeflDFGLS^", "αβδεφλΔΦΓΛΣ⊥", strict=True)),
    **dict(zip(b"\xa2\xae\xb7\xbc\xc6\xce\xd8\xd9\xda\xde\xe0\xe1\xf1", "′→•…∅∈¬∧∨⇒→⟨⟩", strict=True)),
    **dict.fromkeys(b"\xbd\xe7\xea\xef\xf4\xf7\xfa", "|"),
}  # fmt: skip
_ALIKE = {
    "→": "⟶➔➝➞➜➙➛➡⇾⭢⮕🡒🡢🡪⩴",
    "|": "∣│¦ǀ⏐⎪⎜⎢❘｜",
    "-": "‐‑‒–—―−－",
    ">": "＞",
    "*": "∗",
    "ε": "ϵɛƐℇ",
    "∅": "⌀",
    "\n": "\v\x85\u2028\u2029",
}
_PLAIN = str.maketrans(
    {chr(0xF000 + code): sign for code, sign in _SYMBOL_FONT.items()}
    | {other: sign for sign, others in _ALIKE.items() for other in others}
)
_LATEX = {"to": "→", "rightarrow": "→", "longrightarrow": "→", "mid": "|"}
_LATEX |= {"epsilon": "ε", "varepsilon": "ε", "lambda": "λ", "delta": "δ"}
_UNSEEN = "\xad\u200b-\u200f\u202a-\u202e\u2060-\u2064\ufe0e\ufe0f\ufeff"
_SIGN = re.compile(
    rf"""(?P<quoted>{QUOTED})
    | (?P<prime>(?<=\w)[′’ʹʼ´]+|(?<=[A-ZА-Я𝐀-𝐙𝐴-𝑍])[`‘](?!\w*[`’]))
    | (?P<primes>(?<=[A-Z])”)
    | (?:&[ ]?)?\\(?P<latex>{"|".join(_LATEX)})(?![a-z])
    | (?P<unseen>(?<![\w{_UNSEEN}])[{_UNSEEN}]+|[{_UNSEEN}]{{1,9}}(?![\w{_UNSEEN}]))
    | [^\0-\t\n\f-\x7f]""",
    re.VERBOSE,
)
_MARKUP = re.compile(
    r"^[ \t]*```\w*$|^[ \t]*(?P<around>[$`])(?P<inside>.*(?:→|->|::=).*)(?P=around)$"
    r"|(?<=[ \w])\\\\$",
    re.MULTILINE,
)
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_INDEXED = re.compile(r"[^\W\d₀-₉][\d₀-₉]+")
_NO_SYMBOL = rf"{QUOTED}|(?<!\S)(?:#(?![,)])|//|/\*).*|[<⟨]\w[^<>⟨⟩\n]{{1,99}}[>⟩]"
_WORDS = re.compile(rf"{_NO_SYMBOL}|(\w+)")
_RUSSIAN = re.compile(r"[а-яё]{3}|^и$")


def plain_signs(text: str) -> str:
    is_latex = "\\to" in text or "arrow" in text
    text = _SIGN.sub(_plain, text)
    return _MARKUP.sub(lambda found: _unmarked(found, is_latex), text)


def _plain(found: re.Match[str]) -> str:
    text, kind = found[0], found.lastgroup
    if kind == "quoted":
        return text
    if kind == "latex":
        return _LATEX[found[kind]].ljust(len(text))
    if kind:
        return {"prime": "'", "primes": "″", "unseen": " "}[kind] * len(text)
    if "\U0001d400" <= text <= "\U0001d7ff" or text == "ℎ":  # a formula's italics
        text = unicodedata.normalize("NFKC", text)
    return text.translate(_PLAIN)


def _unmarked(found: re.Match[str], is_latex: bool) -> str:
    if found["around"]:
        return f"{found['inside']} ".rjust(len(found[0]))
    return " " * len(found[0]) if is_latex or "`" in found[0] else found[0]


def one_spelling(source: Source, text: str, log: Log, category: str) -> str:
    """q₀ beside q0 is one name, and so is a Cyrillic А among Latin letters."""
    words = [found for found in _WORDS.finditer(text) if found[1]]
    short = [found for found in words if not _RUSSIAN.search(found[1])]
    indexed = {name for found in short for name in _INDEXED.findall(found[1])}
    table = _twins({*"".join(found[1] for found in short)}, len(short) < len(words))
    if len({name.translate(_SUBSCRIPTS) for name in indexed}) < len(indexed):
        text = text.translate(_SUBSCRIPTS)
    letters = list(text)
    changed = [at for f in short for at in range(*f.span()) if letters[at] in table]
    for at in changed:
        letters[at] = table[letters[at]]
    if changed:
        log.warning(
            source.span(changed[0]),
            f"this {text[changed[0]]} is in another alphabet than the letters around "
            f"it, and is read as the Latin {letters[changed[0]]}",
            "so are any others like it; quotes would keep one apart",
            category=category,
        )
    return "".join(letters)


def _twins(letters: set[str], has_russian: bool) -> dict[str, str]:
    twins = {c: c.translate(LATIN_TWINS) for c in letters if ord(c) in LATIN_TWINS}
    if any("Ё" <= letter <= "ё" and letter != "Є" for letter in letters - twins.keys()):
        return {}
    cases = {c.isupper() for c in letters if c.isascii() and c.isalpha()}
    return {
        letter: twin
        for letter, twin in twins.items()
        if twin in letters or (letter.isupper() in cases and not has_russian)
    }
