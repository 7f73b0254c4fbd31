"""The compiled loops, where they are built and wanted. Only speed differs."""

from typing import Any

from lexyacc._engine import load, wanted


def _find() -> Any:
    choice = wanted()
    try:
        return None if choice == "python" else load("_yyply")
    except ImportError as error:
        if choice:
            raise ImportError(f"PYACC_ENGINE is compiled, but {error}") from None
        return None


compiled = _find()
