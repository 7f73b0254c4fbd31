"""Finds the templates of generated modules, and sets Jinja up for them.

Compiling them takes a third of a small run, so a wheel also holds them compiled.
"""

import re
from functools import cache
from pathlib import Path

import jinja2

from lexyacc._module.literals import assign, comment, literal

# What a template marks for Black. No spec holds a NUL, and the filters escape one in a
# name, so it cannot be forged.
SECTION = re.compile("\0<(.*?)\0>", re.DOTALL)
# Where the table of lines goes, which is known only once Black has laid the code out.
LATER_LINES = re.compile("\0=(.*?)\0")
# Within the wheel. What one version of Jinja compiled is of no use to another.
COMPILED = f"lexyacc/templates/compiled-{jinja2.__version__}"

_PACKAGES = ("lexyacc", "pylex", "pyacc")
_ROOT = Path(__file__).resolve().parents[2]


def template_folder(package: str) -> Path:
    """A wheel holds templates inside each package; a checkout, beside them."""
    installed = _ROOT / package / "templates"
    return installed if installed.is_dir() else _ROOT / "templates" / package


@cache
def built_in_environment() -> jinja2.Environment:
    if (_ROOT / COMPILED).is_dir():
        return _environment(jinja2.ModuleLoader(_ROOT / COMPILED))
    return source_environment()


def source_environment(template_dir: str | None = None) -> jinja2.Environment:
    built_in = jinja2.PrefixLoader(
        {name: jinja2.FileSystemLoader(template_folder(name)) for name in _PACKAGES}
    )
    loaders = [built_in, jinja2.PrefixLoader({"built-in": built_in})]
    overrides = (
        [jinja2.FileSystemLoader(template_dir, "utf-8-sig")] if template_dir else []
    )
    return _environment(jinja2.ChoiceLoader([*overrides, *loaders]))


def compile_templates(folder: str) -> None:
    source_environment().compile_templates(
        folder,
        filter_func=lambda name: name.startswith(_PACKAGES) and name.endswith(".py.j2"),
        zip=None,
        ignore_errors=False,
    )


def _environment(loader: jinja2.BaseLoader) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=loader,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
        optimized=False,  # a template is used once, so folding constants does not pay
    )
    environment.filters.update(
        black=_section,
        later_lines=_later_lines,
        literal=literal,
        comment=comment,
        assign=assign,
    )
    environment.globals["source_of"] = _source_of
    return environment


def _section(code: str) -> str:
    return f"\0<{code}\0>\n"


def _later_lines(target: str) -> str:
    return f"\0={target}\0"


def _source_of(module_name: str) -> str:
    """The definitions of a module that both the tools and generated code need."""
    text = (
        _ROOT.joinpath(*module_name.split("."))
        .with_suffix(".py")
        .read_text(encoding="utf-8")
    )
    return text[text.index("\ndef ") :].strip("\n")
