"""Fills in a Jinja template and formats the result with Black.

Black takes about a millisecond a line, so it sees only what a template marks with
`{% filter black %}`: the spec's code. The rest is written in Black's style already.
"""

import os
import re
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

import jinja2

from lexyacc._code.code import Code
from lexyacc._hygiene import avoid_clashes
from lexyacc._literals import assign, comment, literal
from lexyacc._overrides import check_result, using_overrides

_PACKAGES = ("lexyacc", "pylex", "pyacc")
_ROOT = Path(__file__).resolve().parent.parent
# No spec holds a NUL, and the filters escape one in a name, so these cannot be forged.
_SECTION = re.compile("\0<(.*?)\0>", re.DOTALL)
_PLACEHOLDER = re.compile(r"^_yy_section_(\d+)$", re.MULTILINE)


def template_folder(package: str) -> Path:
    """A wheel holds templates inside each package; a checkout, beside them."""
    installed = _ROOT / package / "templates"
    return installed if installed.is_dir() else _ROOT / "templates" / package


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

    def put_back(placeholder: re.Match[str]) -> str:
        section = sections[int(placeholder[1])]
        return _formatted(section).strip("\n") if format else section

    filled = _fill(
        template, context, None if template_dir is None else os.fspath(template_dir)
    )
    frame = (
        re.sub(r"\n{4,}", "\n\n\n", _SECTION.sub(set_aside, filled)).strip("\n") + "\n"
    )
    if template_dir is not None:
        check_result(frame, os.fspath(template_dir))
    runtime = avoid_clashes(frame, spec_code)
    module = _PLACEHOLDER.sub(put_back, runtime)
    if format and (runtime != frame or template_dir is not None):
        return _formatted(module)
    return module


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
        return _built_in_environment().get_template(template).render(context)
    with using_overrides(template_dir, _built_in_environment().list_templates()):
        return _environment(template_dir).get_template(template).render(context)


@cache
def _built_in_environment() -> jinja2.Environment:
    return _environment(None)


def _environment(template_dir: str | None) -> jinja2.Environment:
    built_in = jinja2.PrefixLoader(
        {name: jinja2.FileSystemLoader(template_folder(name)) for name in _PACKAGES}
    )
    loaders = [built_in, jinja2.PrefixLoader({"built-in": built_in})]
    overrides = (
        [jinja2.FileSystemLoader(template_dir, "utf-8-sig")] if template_dir else []
    )
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader([*overrides, *loaders]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
        optimized=False,  # a template is used once, so folding constants does not pay
    )
    environment.filters.update(
        black=_section, literal=literal, comment=comment, assign=assign
    )
    environment.globals["source_of"] = _source_of
    return environment


def _section(code: str) -> str:
    return f"\0<{code}\0>\n"


def _source_of(module_name: str) -> str:
    """The definitions of a module that both the tools and generated code need."""
    text = (
        _ROOT.joinpath(*module_name.split("."))
        .with_suffix(".py")
        .read_text(encoding="utf-8")
    )
    return text[text.index("\ndef ") :].strip("\n")
