"""CONVERT. The sizes are Excel's, which differ from today's definitions for u, eV, mmHg, the parsec and admkn."""

import math
from collections import defaultdict
from functools import cache

from xlreliability.headless.builtins.arguments import strict_number, text
from xlreliability.headless.builtins.declaration import supply
from xlreliability.headless.errors import FormulaError

_INCH, _FOOT, _MILE, _POINT, _LIGHT_YEAR = 0.0254, 0.3048, 1609.344, 0.0254 / 72, 9460730472580800.0
_POUND, _POUND_FORCE, _GALLON, _UK_GALLON = 453.59237, 4.4482216152605, 0.003785411784, 0.00454609
_HORSEPOWER = 550 * _FOOT * _POUND_FORCE
# A unit that starts with + takes prefixes. These lengths also have squares and cubes, as in ft2 and ft^3.
_LENGTHS = {"+m": 1, "+ang": 1e-10, "in": _INCH, "ft": _FOOT, "yd": 0.9144, "mi": _MILE, "Nmi": 1852}
_LENGTHS |= {"Pica Picapt": _POINT, "ly": _LIGHT_YEAR}
# fmt: off
_QUANTITIES: dict[str, dict[str, float]] = {
    "mass": {
        "+g": 1, "+u": 1.660538782e-24, "sg": 1000 * _POUND_FORCE / _FOOT, "lbm": _POUND, "ozm": _POUND / 16,
        "grain": _POUND / 7000, "stone": 14 * _POUND, "cwt shweight": 100 * _POUND, "ton": 2000 * _POUND,
        "uk_cwt lcwt hweight": 112 * _POUND, "uk_ton LTON brton": 2240 * _POUND,
    },
    "length": _LENGTHS | {
        "+ly": _LIGHT_YEAR, "+parsec +pc": 3.0856775812815532e16, "ell": 1.143, "pica": _INCH / 6,
        "survey_mi": 6336000 / 3937,
    },
    "area": {"+ar": 100, "ha": 1e4, "Morgen": 2500, "uk_acre": 4046.8564224, "us_acre": (6336000 / 3937) ** 2 / 640},
    "volume": {
        "+l +L +lt": 1e-3, "tspm": 5e-6, "tsp": _GALLON / 768, "tbs": _GALLON / 256, "oz": _GALLON / 128,
        "cup": _GALLON / 16, "pt us_pt": _GALLON / 8, "qt": _GALLON / 4, "gal": _GALLON, "barrel": 42 * _GALLON,
        "+uk_pt": _UK_GALLON / 8, "uk_qt": _UK_GALLON / 4, "uk_gal": _UK_GALLON, "bushel": 0.03523907016688,
        "GRT regton": 100 * _FOOT**3, "MTON": 40 * _FOOT**3,
    },
    "time": {"+s +sec": 1, "mn min": 60, "hr": 3600, "d day": 86400, "yr": 31557600},
    "speed": {"+m/s +m/sec": 3600, "+m/h +m/hr": 1, "+mph": _MILE, "kn": 1852, "admkn": 1853.184},
    "force": {"+N": 1, "+dyn +dy": 1e-5, "lbf": _POUND_FORCE, "+pond": 0.00980665},
    "pressure": {
        "+Pa +p": 1, "+atm +at": 101325, "+mmHg": 133.322, "psi": _POUND_FORCE / _INCH**2, "Torr": 101325 / 760,
    },
    "energy": {
        "+J": 1, "+e": 1e-7, "+c": 4.184, "+cal": 4.1868, "+eV +ev": 1.602176487e-19, "+Wh +wh": 3600,
        "HPh hh": 3600 * _HORSEPOWER, "flb": _FOOT * _POUND_FORCE, "BTU btu": 1055.05585262,
    },
    "power": {"+W +w": 1, "HP h": _HORSEPOWER, "PS": 735.49875},
    "magnetism": {"+T": 1, "+ga": 1e-4},
    "information": {"+bit": 1, "+byte": 8},
    "temperature": {"+K +kel C cel": 9, "F fah Rank": 5, "Reau": 11.25},
}
# fmt: on
_FREEZING = {"K": 273.15, "kel": 273.15, "C": 0, "cel": 0, "F": 32, "fah": 32, "Rank": 491.67, "Reau": 0}
_POWERS_OF_TEN = dict(zip("yzafpnum kMGTPEZY", range(-24, 25, 3), strict=True)) | {"c": -2, "d": -1, "h": 2}
_PREFIXES = {prefix: float(f"1e{power}") for prefix, power in _POWERS_OF_TEN.items() if power} | {"da": 10, "e": 10}
_BINARY_PREFIXES = {f"{letter}i": 1024.0**power for power, letter in enumerate("kMGTPEZY", 1)}


@cache
def _units() -> dict[str, dict[str, tuple[float, float]]]:
    """By name and quantity, the size, and for a temperature the reading at which water freezes."""
    rows = [(quantity, names, size, "", 1) for quantity, sizes in _QUANTITIES.items() for names, size in sizes.items()]
    for quantity, power in (("area", 2), ("volume", 3)):
        rows += [
            (quantity, *length, ending, power) for length in _LENGTHS.items() for ending in (f"{power}", f"^{power}")
        ]
    units: dict[str, dict[str, tuple[float, float]]] = defaultdict(dict)
    for quantity, names, size, ending, power in rows:
        prefixes = _PREFIXES | (_BINARY_PREFIXES if quantity == "information" else {})
        for name in names.split():
            unit, freezing = name.lstrip("+") + ending, _FREEZING.get(name.lstrip("+"), 0)
            units[unit][quantity] = size**power, freezing
            for prefix, factor in prefixes.items() if name.startswith("+") else ():
                units[prefix + unit].setdefault(quantity, ((size * factor) ** power, freezing / factor))
    return dict(units)


@supply("CONVERT", strict_number, text, text)
def convert(x: float, given: str, wanted: str) -> float:
    first, second = _units().get(given, {}), _units().get(wanted, {})
    if not (quantity := next(filter(second.get, first), "")):  # pc is a parsec, or a picocalorie
        raise FormulaError("#N/A", f"CONVERT cannot turn {given} into {wanted}; check their spelling and letter case")
    (size, zero), (other_size, other_zero) = first[quantity], second[quantity]
    if math.isclose(zero * size, other_zero * other_size):  # no offset, which would round a small value away
        return x if size == other_size else x * size / other_size
    return (x - zero) * (size / other_size) + other_zero
