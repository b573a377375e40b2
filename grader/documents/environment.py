"""The templates, with an instructor's own in place of those of the same name."""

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
    TemplateSyntaxError,
    select_autoescape,
)
from jinja2.sandbox import SandboxedEnvironment

from grader.errors import InputError

SHIPPED = PackageLoader("grader.templates", "")


@lru_cache(maxsize=16)
def environment(own: Path | None = None) -> Environment:
    """An instructor's templates run in jinja2's sandbox. Files ending in .html are escaped as HTML."""
    loader: BaseLoader = ChoiceLoader([FileSystemLoader(own, encoding="utf-8-sig"), SHIPPED]) if own else SHIPPED
    return (SandboxedEnvironment if own else Environment)(
        loader=loader,
        autoescape=select_autoescape(["html"], default_for_string=False),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=own is not None,
    )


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
            theirs[-1] if theirs else str(own), f"the template fails: {error}", "Mend it, or remove it."
        ) from error
