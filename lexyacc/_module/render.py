"""Fills in a Jinja template and formats the result with Black.

Black takes about a millisecond a line, so it sees only what a template marks with
`{% filter black %}`: the spec's code. The rest is written in Black's style already.
"""

import os
import re
from collections.abc import Mapping, Sequence

from lexyacc._code.code import Code
from lexyacc._module.frame import Frame
from lexyacc._module.hygiene import avoid_clashes
from lexyacc._module.literals import assign
from lexyacc._module.mapping import MappedText
from lexyacc._module.origins import line_tables
from lexyacc._module.overrides import check_result, using_overrides
from lexyacc._module.templates import (
    LATER_LINES,
    SECTION,
    built_in_environment,
    source_environment,
)

_PLACEHOLDER = re.compile(r"^_yy_section_(\d+)$", re.MULTILINE)


def render_module(
    template: str,
    context: Mapping[str, object],
    *,
    spec_code: Sequence[Code] = (),
    format: bool = True,
    template_dir: str | os.PathLike[str] | None = None,
) -> str:
    """`spec_code` is the module-level code in `context`, whose names must be respected."""
    sections: list[str] = []

    def set_aside(section: re.Match[str]) -> str:
        sections.append(section[1].strip("\n"))
        return f"_yy_section_{len(sections) - 1}" if section[1].strip() else ""

    filled = _fill(
        template, context, None if template_dir is None else os.fspath(template_dir)
    )
    frame = (
        re.sub(r"\n{4,}", "\n\n\n", SECTION.sub(set_aside, filled)).strip("\n") + "\n"
    )
    if format:
        sections = [_formatted(section).strip("\n") for section in sections]
    shared = context.get("frame")
    origins = shared.origins if isinstance(shared, Frame) else {}
    frame = LATER_LINES.sub(
        lambda slot: assign(line_tables(sections, origins), slot[1]), frame
    )
    if template_dir is not None:
        check_result(frame, os.fspath(template_dir))
    runtime = avoid_clashes(frame, spec_code)
    pieces = _PLACEHOLDER.split(runtime)
    pieces[1::2] = [sections[int(number)] for number in pieces[1::2]]
    if not format and isinstance(shared, Frame):
        return MappedText.joining(pieces, shared)
    if format and (runtime != frame or template_dir is not None):
        return _formatted("".join(pieces))
    return "".join(pieces)


def _formatted(code: str) -> str:
    import black
    from black.mode import TargetVersion

    mode = black.Mode(target_versions={TargetVersion.PY311})
    try:
        return black.format_str(code, mode=mode)
    except (ValueError, RecursionError):
        return code  # valid Python that is beyond Black still runs


def _fill(
    template: str, context: Mapping[str, object], template_dir: str | None
) -> str:
    if template_dir is None:
        return built_in_environment().get_template(template).render(context)
    with using_overrides(template_dir, source_environment().list_templates()):
        return source_environment(template_dir).get_template(template).render(context)
