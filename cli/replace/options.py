"""What the `replace` commands share: --out, a typed percentage, and refusals that name an option."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from ...datasets.core.text import InputError, translated, verbatim
from ..shared.numbers import typed_number

OutOption = Annotated[Path | None, typer.Option(metavar="DIR", help="Write the report and the workbook here.")]

_LEAST_PLAIN_PERCENT = 0.2  # a smaller number, such as 0.03, is as often meant as a share

_SHARE_OR_PERCENT = translated("is in percent; for {cell} write {percent}% or {cell}%")
_LIMITS = {
    "greater_than_equal": translated("must be at least {ge}, not {given}"),
    "less_than_equal": translated("must be at most {le}, not {given}"),
    "finite_number": translated("must be a finite number"),
}


def typed_percent(typed: str, option: str) -> float:
    """A number in percent. Raises `InputError` for a very small one, unless it was typed with a % sign."""
    number = typed_number(typed, option, suffix="%")
    if "%" not in typed and 0 < abs(number) < _LEAST_PLAIN_PERCENT:
        raise InputError(_SHARE_OR_PERCENT.format(cell=typed.strip(), percent=100 * number), option)
    return number


@contextmanager
def naming_options(flags: Mapping[str, str], otherwise: str = "") -> Iterator[None]:
    """Turn what a record refuses into an `InputError` under the name of the option that gave it.

    `flags` gives the option for each field. A refusal of another field, or of the whole record, names `otherwise`.
    """
    from pydantic import ValidationError

    try:
        yield
    except ValidationError as error:
        detail = error.errors()[0]
        context = detail.get("ctx", {})
        if isinstance(context.get("error"), InputError):
            cause = context["error"].text
        elif detail["type"] in _LIMITS:
            cause = _LIMITS[detail["type"]].format(given=detail["input"], **context)
        else:
            cause = verbatim(detail["msg"])
        field = str(detail["loc"][0]) if detail["loc"] else ""
        raise InputError(cause, flags.get(field, otherwise)) from error
