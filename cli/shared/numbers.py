"""A number on the command line. It arrives as text and is read as a cell is, so that a decimal comma works."""

from ...datasets.core.text import InputError, Text, translated

_SMALL_NUMBER = (0, 999)  # in this range, 1.250 can only be a decimal
_NOT_A_NUMBER = translated("'{cell}' is not a clear number")


def typed_number(
    typed: str,
    option: str,
    *,
    plausible: tuple[float, float] = _SMALL_NUMBER,
    prefix: str = "",
    suffix: str = "",
    refusal: Text = _NOT_A_NUMBER,
) -> float:
    """The number that was typed for `option`, with or without a `prefix` such as € or a `suffix` such as %.

    The range `plausible` decides whether the mark in 1.250 is for decimals or for thousands.
    Raises `InputError` with the words of `refusal` if the text is no number, or has two readings.

    >>> typed_number("1,250", "--depth"), typed_number("€ 1,250", "--cost", plausible=(1000, 1e6), prefix="€")
    (1.25, 1250.0)
    """
    from ...datasets.values.numbers import parse_number

    number = parse_number(typed.strip().removesuffix(suffix).removeprefix(prefix).strip(), plausible=plausible)
    if number is None:
        raise InputError(refusal.format(cell=typed), option)
    return number
