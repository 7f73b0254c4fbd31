"""Good Pascal that is outside this subset is refused by name.

The grammar has rules for some of it. Here is the rest.
"""

import re
from typing import Any

from pascalc.model.source import Log

# Names that Free Pascal knows, so that "not declared" would be a puzzle.
NAMES = {
    "files": "text textfile assign assignfile reset rewrite append close closefile "
    "stderr ioresult seekeof seekeoln",
    "pointers": "pointer pchar new dispose nil getmem freemem",
    "objects": "tobject class object",
    "set variables": "include exclude",
    "unsigned 64-bit integers": "qword uint64",
    "wide characters": "widechar widestring unicodestring",
    "fixed-point types": "comp currency",
    "access to raw memory": "sizeof fillchar move lo hi",
    "command-line arguments": "paramcount paramstr",
    "windows, sound or cursor queries": "window wherex wherey screenwidth "
    "screenheight sound nosound textmode",
    "Format or FloatToStr; use str": "format formatfloat floattostr floattostrf",
}

# Runs of tokens that give a construct away. Each token is followed by one blank.
_PHRASES = {
    "units": r"^(unit|library) ",
    "objects": r"(?<== )(packed )?(object|class|interface) ",
    "exceptions": r"(?<= )(try|raise) (?=[a-z_])(?!(then|do|of|to|and|or|end) )",
    "assembler blocks": r"(?<= )asm (?=[a-z_])",
    "routine types": r"(?<=[=:] )(procedure|function) (?=[(;:])",
    "'for ... in' loops": r"(?<= )for \w+ in ",
    "out parameters": r"(?<=[(;] )out \w+ (?=[,:] )",
    "overloaded routines": r"(?<=; )overload (?=;)",
    "routine directives": r"(?<=; )(inline|cdecl|stdcall|far|near|external) (?=;)",
    "names qualified by their unit": r"(?<= )(system|crt|sysutils|math) \. \w+ \( ",
    "operator **": r"(?<= )\* \* ",
    "default parameters": r"(?<= : )\w+ = \S+ (?=\) )",
}


def explain(log: Log, tokens: list[Any]) -> bool:
    """If one of these has caused the syntax errors, says so in their stead."""
    text = "".join(
        f"{token.text.lower() if token.type == 'NAME' else token.type} "
        for token in tokens
    )
    for feature, phrase in _PHRASES.items():
        if match := re.search(phrase, text):
            token = tokens[text.count(" ", 0, match.start())]
            log.messages[:] = [m for m in log.messages if m.at.line < token.line]
            log.guessed_lines.clear()
            log.unsupported(token, feature)
            return True
    return False
