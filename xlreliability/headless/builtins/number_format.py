"""Writes a value by a format code such as `#,##0.00` or `yyyy-mm-dd`, as Excel in English does."""

import operator
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache

from xlreliability.headless.builtins import dates
from xlreliability.headless.builtins.arguments import require
from xlreliability.headless.builtins.coercion import MONTHS
from xlreliability.headless.builtins.context import CallContext

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|am/pm|a/p|e[+-]|y+|m+|d+|h+|s+|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<>|<=|>=|[<>=]) *(-?\d+\.?\d*)\]")
_DATE_CODE = re.compile(r"y+|m+|d+|h+|s+|am/pm|a/p|\[(?:h+|m+|s+)\]", re.IGNORECASE)
# What `_outline` gives for the layouts of digits that are written here just as in Excel.
_USUAL = re.compile(r"x*(?:(?:0+,)*(?:0+,000)|[0x]*)(?:\.0*)?,*(?:e0+)?x*")
_BRACKETS = re.compile(rf"{_CONDITION.pattern}|\[(?:[a-z]+ ?\d*|\$.*)\]", re.IGNORECASE)
# Text, perhaps a whole number and the text after it, the numerator, the bar, the denominator or its places, and text.
_FRACTION = re.compile(r"(x*)(?:([0#?,x]*[0#?])(x+))?([0#?]+)(x*/x*)([0#?]+|[1-9]\d*)(x*)")
_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne}
_PADDING = {"0": "0", "#": "", "?": " "}
_OUTLINES = {**dict.fromkeys(_PADDING, "0"), ".": ".", ",": ",", "/": "/", "e+": "e", "e-": "e"}
_DAYS = ("Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday")
_EXACT = Context(prec=700, rounding=ROUND_HALF_UP)
_UNUSUAL = "the format {!r} is unusual or regional, and Excel may write other text; check it there"

Tokens = tuple[str, ...]


def rounded(x: float | Decimal, places: int) -> Decimal:
    """Half away from zero, from the 15 digits that Excel sees, so that 2.675 gives 2.68."""
    return _EXACT.quantize(Decimal(f"{x:.15g}"), Decimal(1).scaleb(-places))


@lru_cache(maxsize=256)
def _sections(code: str) -> list[Tokens]:
    sections: list[Tokens] = [()]
    for token in _TOKEN.findall(code):
        require(token != '"', "#VALUE!")
        if token == ";":
            sections.append(())
        else:
            sections[-1] += (token,)
    return sections


def formatted(context: CallContext, content: float | str, code: str) -> str:
    sections = _sections(code)
    if isinstance(content, str):
        if len(sections) < 4 and "@" not in sections[-1]:
            return content
        return "".join(content if token == "@" else _literal(token) for token in sections[-1])
    tokens, signed = _section_for(content, [each for each in sections[:3] if "@" not in each] or [("General",)])
    is_date, is_usual = _kind(tokens)
    if not is_usual:
        context.warn(_UNUSUAL.format(code))
    if is_date:
        return _as_date(context, content, tokens)
    written, is_zero = _as_number(abs(content), tokens)
    return "-" + written if signed and content < 0 and not is_zero else written


@lru_cache(maxsize=256)
def _kind(tokens: Tokens) -> tuple[bool, bool]:
    """Whether a section writes a date, and whether it is known to be written here as in Excel."""
    is_date = any(map(_DATE_CODE.fullmatch, tokens))
    regional = any(token.startswith("[$-") or (token.isalpha() and not token.isascii()) for token in tokens)
    regional = regional or (is_date and any(token in "jJtTaA" for token in tokens))  # as in TT.MM.JJJJ
    odd = any(token[0] == "[" and not _BRACKETS.fullmatch(token) for token in tokens)
    if is_date:
        return True, not (regional or odd or "#" in tokens or "?" in tokens)
    return False, not (regional or odd) and bool(_fraction(tokens) or _USUAL.fullmatch(_outline(tokens)))


def _section_for(x: float, sections: list[Tokens]) -> tuple[Tokens, bool]:
    """The section that applies, and whether a minus sign goes before it."""
    usual = [(">" if len(sections) > 2 else ">=", "0"), ("<", "0")]
    for index, tokens in enumerate(sections):
        stated = [match.groups() for match in map(_CONDITION.fullmatch, tokens) if match]
        if index == len(sections) - 1 and not stated:
            return tokens, index != 1 or any(map(_CONDITION.fullmatch, sections[0]))
        sign, limit = (stated or [usual[index]])[0]
        if _TESTS[sign](x, float(limit)):
            return tokens, not (sign == "<" and float(limit) <= 0)
    return ("General",), True


@lru_cache(maxsize=256)
def _outline(tokens: Tokens) -> str:
    """A character for each token: 0 for a digit's place, e for an exponent, and x for text."""
    return "".join(_OUTLINES.get(token.lower(), "x") for token in tokens)


def _literal(token: str) -> str:
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    return {'"': token[1:-1], "\\": token[1:], "_": " ", "*": "", "[": ""}.get(token[0], token)


def _as_number(x: float, tokens: Tokens) -> tuple[str, bool]:
    """The text, and whether it shows zero."""
    if layout := _fraction(tokens):
        return _as_fraction(x, tokens, layout)
    outline = _outline(tokens)
    if "0" not in outline:
        return "".join(_general(x) if token.lower() == "general" else _literal(token) for token in tokens), not tokens
    end = outline.find("e") if "e" in outline else len(outline)
    point = outline.find(".", 0, end) if "." in outline[:end] else end
    width, places = outline.count("0", 0, point), outline.count("0", point, end)
    thousands = sum(map(len, re.findall(r"(?<=0),+(?![0,])", outline)))
    figure = Decimal(f"{x:.15g}").scaleb(2 * tokens.count("%") - 3 * thousands)
    exponent = ""
    if end < len(outline):
        step = max(width, 1)
        power = rounded(figure, places - figure.adjusted() // step * step).adjusted() // step * step if x else 0
        figure = figure.scaleb(-power)
        sign = "-" if power < 0 else tokens[end][1].strip("-")
        exponent = tokens[end][0] + sign + _whole_part(str(abs(power)), tokens[end + 1 :], False)
    shown = rounded(figure, places)
    whole, _, fraction = f"{shown:f}".partition(".")
    written = _whole_part(whole.lstrip("0"), tokens[:point], "0,0" in outline[:point])
    return written + _fraction_part(fraction.rstrip("0"), tokens[point:end]) + exponent, not shown


def _fraction(tokens: Tokens) -> re.Match[str] | None:
    return (
        _FRACTION.fullmatch("".join(t if t in "0123456789#?,/.%" else "x" for t in tokens)) if "/" in tokens else None
    )


def _as_fraction(x: float, tokens: Tokens, layout: re.Match[str]) -> tuple[str, bool]:
    before, whole, gap, above, bar, below, after = (tokens[slice(*layout.span(group))] for group in range(1, 8))
    if below[0] in _PADDING:
        numerator, denominator = Fraction(x).limit_denominator(10 ** len(below) - 1).as_integer_ratio()
    else:
        numerator, denominator, below = int(rounded(x * int(layout[6]), 0)), int(layout[6]), ()
    units, numerator = divmod(numerator, denominator) if whole else (0, numerator)
    digits = str(units) if units or not (numerator or ("0" in above and "?" not in whole)) else ""
    spare, padded = below[len(str(denominator)) :], "?" in whole + above + below
    between = "".join(map(_literal, gap))
    between = between if digits or "0" in whole else " " * len(between) * ("?" in whole + above)
    fraction = between + _whole_part(str(numerator), above, False) + "".join(map(_literal, bar))
    fraction += "0" * spare.count("0") + str(denominator) + " " * spare.count("?")
    if whole and not numerator and "0" not in above:
        fraction = " " * len(fraction) * padded
    written = _whole_part(digits, whole, "," in whole) if whole else ""
    return "".join([*map(_literal, before), written, fraction, *map(_literal, after)]), not (units or numerator)


def _general(x: float) -> str:
    """As many digits as fit in 11 characters, with an exponent only where that shows more of them."""
    short = f"{x:.6G}"
    if x >= 1e11 or (x < 1e-4 and rounded(x, 9) != Decimal(short)):
        return short
    return f"{rounded(x, max(10 - len(str(int(x))), 0)).normalize():f}"


def _whole_part(digits: str, tokens: Tokens, grouped: bool) -> str:
    """Filled from the right. The leftmost place takes all the digits that are left."""
    places = [index for index, token in enumerate(tokens) if token in _PADDING]
    pieces = [
        _literal(token) if token != "," or not places or index < places[0] else "" for index, token in enumerate(tokens)
    ]
    if not places:
        return "".join(pieces) + digits
    waiting, count = list(digits), 0
    for index in reversed(places):
        pieces[index] = ""
        while True:
            digit = waiting.pop() if waiting else _PADDING[tokens[index]]
            comma = "," if grouped and digit.isdigit() and count and count % 3 == 0 else ""
            pieces[index] = digit + comma + pieces[index]
            count += 1
            if index != places[0] or not waiting:
                break
    return "".join(pieces)


def _fraction_part(digits: str, tokens: Tokens) -> str:
    waiting = iter(digits)
    return "".join(next(waiting, _PADDING[t]) if t in _PADDING else _literal(t) for t in tokens if t != ",")


def _as_date(context: CallContext, moment: float, tokens: Tokens) -> str:
    require(0 <= moment < 2_958_466, "#VALUE!")
    codes = [token.lower() for token in tokens]
    places = len(match[1]) if (match := re.search(r"s\]?\.(0+)", "".join(codes))) else 0
    total = rounded(moment * 86400, places)
    seconds = int(total)
    year, month, day = dates.parts(context, seconds // 86400)
    weekday, name = _DAYS[dates.days_since_sunday(context, seconds // 86400)], MONTHS[month - 1]
    hour = seconds // 3600 % 24
    clock = {
        "h": (hour - 1) % 12 + 1 if {"am/pm", "a/p"} & {*codes} else hour,
        "m": seconds // 60 % 60,
        "s": seconds % 60,
    }
    by_length = {
        "y": [f"{year % 100:02}"] * 2 + [str(year)],
        "m": [str(month), f"{month:02}", name[:3], name, name[0], name],
        "d": [str(day), f"{day:02}", weekday[:3], weekday],
    }
    fraction = iter(f"{total:f}".partition(".")[2])
    pieces = []
    for index, (token, code) in enumerate(zip(tokens, codes, strict=True)):
        if not _DATE_CODE.fullmatch(code):
            pieces.append(next(fraction, "0") if code == "0" else _literal(token))
        elif code[0] == "[":
            pieces.append(str(seconds // {"h": 3600, "m": 60, "s": 1}[code[1]]).zfill(len(code) - 2))
        elif code[0] == "a":
            pieces.append((token if code == "a/p" else "AM/PM").split("/")[hour >= 12])
        elif code[0] in "hs" or _means_minutes(codes, index):
            pieces.append(str(clock[code[0]]).zfill(min(len(code), 2)))
        else:
            pieces.append(by_length[code[0]][: len(code)][-1])
    return "".join(pieces)


def _means_minutes(codes: list[str], index: int) -> bool:
    """`m` and `mm` do after hours, or beside seconds."""
    before, after = (
        [c.strip("[")[0] for c in side if _DATE_CODE.fullmatch(c)] for side in (codes[:index], codes[index + 1 :])
    )
    return codes[index] in ("m", "mm") and (before in (["s"], [*before[:-1], "h"]) or after[:1] == ["s"])
