"""Tables as a LaTeX fragment that needs no package."""

import re
from collections.abc import Iterable, Sequence

from lexyacc._views.model import Table, Text
from lexyacc._views.text import visible

_GREEK = {
    "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "varepsilon",
    "ζ": "zeta", "η": "eta", "θ": "theta", "ι": "iota", "κ": "kappa", "λ": "lambda",
    "μ": "mu", "ν": "nu", "ξ": "xi", "π": "pi", "ρ": "rho", "σ": "sigma", "τ": "tau",
    "υ": "upsilon", "φ": "varphi", "χ": "chi", "ψ": "psi", "ω": "omega",
    "Γ": "Gamma", "Δ": "Delta", "Λ": "Lambda", "Π": "Pi", "Σ": "Sigma", "Ω": "Omega",
}  # fmt: skip
_SIGNS = {
    "→": "rightarrow", "←": "leftarrow", "⇒": "Rightarrow", "↦": "mapsto",
    "↑": "uparrow", "↓": "downarrow", "•": "bullet", "·": "cdot", "…": "ldots",
    "∅": "emptyset", "∈": "in", "∉": "notin", "∪": "cup", "∩": "cap", "×": "times",
    "⊂": "subset", "⊆": "subseteq", "⊢": "vdash", "⊣": "dashv", "⊥": "bot",
    "≐": "doteq", "≠": "neq", "≤": "leq", "≥": "geq", "≡": "equiv", "¬": "neg",
    "∧": "wedge", "∨": "vee", "⟨": "langle", "⟩": "rangle", "␣": "sqcup",
    "✓": "surd",
}  # fmt: skip
_ESCAPES = {
    **{c: "\\" + c for c in "#$%&_{}"},
    **{c: rf"$\{name}$" for c, name in (_GREEK | _SIGNS).items()},
    **dict.fromkeys("├└┌┐┘┬┴┼┤╭╮╯╰", "+"),
    "─": "{-}",
    "│": r"\textbar{}",
    "|": r"\textbar{}",
    "\\": r"\textbackslash{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    "'": r"\textquotesingle{}",
    "⋖": r"$<\!\!\cdot$",
    "⋗": r"$\cdot\!\!>$",
    "′": "$'$",
}
_TRANSLATION = str.maketrans(_ESCAPES)
# Two hyphens would become a dash, and \\ takes a * or a [ after it for its own.
_NEEDS_A_BREAK = re.compile(r"(?<=-)(?=-)|^(?= *[*\[])")


def to_latex(blocks: Iterable[Table | Text]) -> str:
    parts = []
    for block in blocks:
        if block.title:
            parts.append(rf"\subsubsection*{{{_escaped(block.title)}}}" + "\n")
        if isinstance(block, Table):
            parts.append(_table(block))
        elif block.text:
            parts.append(_lines(block.text))
    return "\n".join(parts)


def _escaped(line: str) -> str:
    text = visible(line).replace("\n", " ").translate(_TRANSLATION)
    return _NEEDS_A_BREAK.sub("{}", text)


def _cell(text: str) -> str:
    if "\n" not in text:
        return _escaped(text)
    lines = r" \\ ".join(map(_escaped, text.split("\n")))
    return r"\begin{tabular}[t]{@{}l@{}}" + lines + r"\end{tabular}"


def _row(cells: Sequence[str], columns: int) -> str:
    return " & ".join([*map(_cell, cells), *[""] * (columns - len(cells))]) + r" \\"


def _table(table: Table) -> str:
    columns = table.column_count
    lines = [rf"\begin{{tabular}}{{|{'l|' * columns}}}", r"\hline"]
    if any(table.header):
        lines += _row(table.header, columns), r"\hline"
    lines += [_row(row, columns) for row in table.rows]
    return "\n".join([*lines, r"\hline", r"\end{tabular}", ""])


def _lines(text: str) -> str:
    """Not `verbatim`, which the text could end and in which ε would be an error."""
    lines = [
        rf"\mbox{{{_escaped(line).replace(' ', '~')}}}"
        for line in text.rstrip("\n").split("\n")
    ]
    body = "\\\\\n".join(lines)
    return f"\\begin{{flushleft}}\\ttfamily\n{body}\n\\end{{flushleft}}\n"
