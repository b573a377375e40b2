"""The templates, with an instructor's own in place of those of the same name."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from traceback import extract_tb

from jinja2 import (
    BaseLoader,
    ChoiceLoader,
    Environment,
    FileSystemLoader,
    PackageLoader,
    StrictUndefined,
    TemplateError,
    TemplateNotFound,
    TemplateSyntaxError,
    select_autoescape,
)
from jinja2.sandbox import SandboxedEnvironment

from grader.documents.plots import curve_plot
from grader.errors import InputError

SHIPPED = PackageLoader("grader.templates", "")

_STEPS = re.compile(r"(steps/[\w-]+|statement|table|shared_parts)\.typ")
_MACRO = re.compile(r"^\{% macro (\w+)\(.*?endmacro %\}", re.DOTALL | re.MULTILINE)
_IMPORT = re.compile(r'^\{% import "[\w/.-]+" as (\w+) %\}', re.MULTILINE)
_WITH_SHARED_PARTS = """
{% import "shared_parts.typ" as shared_parts %}
{% set own_statement, own_prompt, own_symbol, own_working = statement, prompt, symbol, working %}
{% macro statement(p) %}{{ shared_parts.statement(p, own_statement(p)) }}{% endmacro %}
{% macro prompt(p, part) %}{{ shared_parts.prompt(p, part, own_prompt) }}{% endmacro %}
{% macro symbol(p, part) %}{{ shared_parts.symbol(p, part, own_symbol) }}{% endmacro %}
{% macro working(w) %}{{ shared_parts.working(w, own_working) }}{% endmacro %}
"""


class _Loader(ChoiceLoader):
    """Adds M, C, K and the table to every task's template, so that an instructor's own need know nothing of them."""

    load = BaseLoader.load  # ChoiceLoader's own would not call get_source

    def get_source(self, environment: Environment, template: str) -> tuple[str, str | None, Callable[[], bool] | None]:
        source, file, is_current = super().get_source(environment, template)
        if len(self.loaders) > 1 and _STEPS.fullmatch(template):
            with suppress(TemplateNotFound):
                source += _macros_missing_from(source, SHIPPED.get_source(environment, template)[0])
        one_task = template.startswith("tasks/") and template != "tasks/combined.typ"
        return source + _WITH_SHARED_PARTS * one_task, file, is_current


def _macros_missing_from(own: str, shipped: str) -> str:
    """A copy from an earlier release lacks the macros added since, which today's other templates may call."""
    defined = re.findall(r"macro\s+(\w+)", own)
    missing = [macro[0] for macro in _MACRO.finditer(shipped) if macro[1] not in defined]
    imports = [line[0] for line in _IMPORT.finditer(shipped) if not re.search(rf"\bas {line[1]}\b", own)]
    return "\n".join(("", *imports, *missing)) if missing else ""


@lru_cache(maxsize=16)
def environment(own: Path | None = None) -> Environment:
    """An instructor's templates run in jinja2's sandbox. Files ending in .html are escaped as HTML."""
    loader = _Loader([FileSystemLoader(own, encoding="utf-8-sig"), SHIPPED] if own else [SHIPPED])
    made = (SandboxedEnvironment if own else Environment)(
        loader=loader,
        autoescape=select_autoescape(["html"], default_for_string=False),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=own is not None,
    )
    made.globals["curve_plot"] = curve_plot  # a sheet may have a graph to be read
    return made


def render(own: Path | None, name: str, /, **context: object) -> str:
    """A fault in one of the instructor's `own` templates is an InputError."""
    try:
        return environment(own).get_template(name).render(context)
    except (TemplateError, ArithmeticError, TypeError, ValueError) as error:
        if own is None:
            raise
        places = [(frame.filename, frame.lineno) for frame in extract_tb(error.__traceback__)]
        if isinstance(error, TemplateSyntaxError):
            places.append((error.filename or "", error.lineno))
        theirs = [f"{file}, line {line}" for file, line in places if Path(file).is_relative_to(own)]
        raise InputError(
            theirs[-1] if theirs else str(own), f"the template fails: {error}", "Fix it, or remove it."
        ) from error
