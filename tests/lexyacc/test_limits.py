import pytest

import pyacc
import pylex
from lexyacc._code.lift import MAX_CODE_LENGTH
from lexyacc._text.diagnostics import MAX_OF_A_KIND, Log

LONG = "x" * (MAX_CODE_LENGTH + 1)


@pytest.mark.parametrize("tool", [pylex, pyacc])
@pytest.mark.parametrize(
    "spec", ["%{\n@\n%}\n%%\na: ;", "%%\na: {@}", "%%\na: ;\n%%\n@"]
)
def test_a_huge_block_of_code_is_refused(tool, spec):
    diagnostics = tool.check(spec.replace("@", LONG)).diagnostics
    (error,) = [each for each in diagnostics if each.severity == "error"]
    assert error.line and "block of code has more than" in error.message


def test_a_flood_of_one_warning_hides_nothing_else():
    log = Log()
    for _ in range(2 * MAX_OF_A_KIND):
        log.warning("f", "again", category="useless")
    log.error("f", "the error")
    *warnings, error = log.diagnostics
    assert (len(warnings), error.message) == (MAX_OF_A_KIND, "the error")
    assert "not shown" in str(warnings[-1])
