"""Numbers that are stored as text."""

import re

_SPACES = str.maketrans(dict.fromkeys("\u00a0\u202f\u2009\u2007'’", " ") | {"−": "-", "\u200b": None, "\ufeff": None})
_NUMBER = re.compile(r"([+-]?) *([\d., ]*\d[.,]?)([eE][+-]?\d+)? *(%?)", re.ASCII)
_PLAIN = re.compile(r"(\d*)(?:[.,](\d*))?")
_GROUPED = re.compile(r"([1-9]\d{0,2}([ ,.])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?")
_TWO_READINGS = re.compile(r"[1-9]\d{0,2},\d{3}")


class AmbiguousNumberError(ValueError):
    """The comma may be a decimal mark or a thousands separator. The message gives both readings."""


def parse_number(text: str) -> float | None:
    """The number that `text` spells, with either decimal mark and any grouping of thousands, or None.

    A lone point is always a decimal point. A lone comma is one too, unless it could equally separate thousands.
    """
    match = _NUMBER.fullmatch(text.translate(_SPACES).strip())
    if match is None:
        return None
    sign, digits, exponent, percent = match.groups("")
    if not exponent and _TWO_READINGS.fullmatch(digits):
        raise AmbiguousNumberError(f"{sign}{digits.replace(',', '.')} or {sign}{digits.replace(',', '')}")
    if plain := _PLAIN.fullmatch(digits):
        whole, fraction = plain.groups("")
    elif grouped := _GROUPED.fullmatch(digits):
        whole, fraction = grouped[1].replace(grouped[2], ""), grouped[3] or ""
    else:
        return None
    # Moving the exponent keeps "7.3%" the same double as 0.073, which dividing by 100 would not.
    power = int(exponent[1:8] or 0) - (2 if percent else 0)
    return float(f"{sign}{whole or 0}.{fraction}e{power}")
