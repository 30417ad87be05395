"""What a column of stresses measures, by its header and by a unit written after its numbers."""

import re
from typing import NamedTuple

from xlreliability.cells.words import unaccented
from xlreliability.filling.columns.headings import Heading

CELSIUS = "°C"
_DEGREES = r"(?:deg(?:rees?)? ?|grad |o)?"
_SCALES = {
    CELSIUS: rf"celsius|centigrade|цельс\w*|{_DEGREES}[cс]",
    "°F": rf"fahrenheit|{_DEGREES}f",
    "K": rf"kelvins?|кельвин\w*|кельвін\w*|{_DEGREES}[kк]",
}
_TEMPERATURE = r"temp\w{0,3}(?<!tempo)(?<!temps)(?<!tempi)|temperatu?\w+|teplota|sicaklik|suhu|температур\w*|.*温度.*"
_TEMPERATURE += r"|celsius|centigrade|fahrenheit|kelvins?|deg(?:rees?)? ?[cfk]?"
_HUMIDITY = r"humid\w*|r ?h|\w*feucht\w*|humedad|umid\w+|wilgot\w+|влажн\w+|волог\w+|.*湿度.*"
_LOAD = (
    r"\w*stress(?:es)?|\w*strain|\w*load|(?:kilo)?volt\w*|kv|[kmg]pa|[kp]si|pressure|force|torque|current|amplitude"
    r"|speed|rpm|vibration|grms|\w*spannung|belastung|druck|tensi?on\w?|tensao|carga|carico|contrainte|pres+[ia]\w+"
    r"|napiecie|obciazenie|напруг\w*|напряжени\w*|навантажен\w*|нагрузк\w*|тиск|давлени\w*|.*(?:电压|電圧|应力|応力).*"
)
_UNITS = {unit.lower(): unit for unit in ("V", "kV", "mA", "MPa", "kPa", "GPa", "ksi", "psi", "bar", "kN", "rpm")}
_UNITS |= {"volts": "V", "volt": "V", "kilovolts": "kV", "rh": "% RH"}
# A code, or what became of the unit, is no stress: "Load case", "Voltage at failure".
_NO_STRESS = r"id|code|case|no|nr|type|class|index|fail\w*|final|drop|hours?|time|cycles|count"


class Kind(NamedTuple):
    """The likeliest relation, and the unit: "" where none is given. `named` is false for a header of unknown words."""

    relation: str
    unit: str
    named: bool = True

    @property
    def is_temperature(self) -> bool:
        return self.relation == "arrhenius"

    def converted(self, level: float) -> float:
        """A temperature in °C, and any other stress as it is."""
        if not self.is_temperature or self.unit in ("", CELSIUS):
            return level
        return round(level - 273.15 if self.unit == "K" else (level - 32) / 1.8, 10)


def kind_of(heading: Heading, suffix: str = "") -> Kind:
    """`suffix` is the unit in the cells, such as the `°C` of `85 °C`."""
    text = f"{heading.text} {suffix}"
    plain = " ".join([*heading.words, *Heading(suffix).words])

    def says(pattern: str) -> bool:
        return any(re.search(rf"\b(?:{pattern})\b", spelling) for spelling in (plain, unaccented(plain)))

    named = not says(_NO_STRESS)
    if says(_TEMPERATURE) or re.search("[°º] ?[CFKС]|℃|℉", text) or suffix == "C":
        if re.search(r"1(?:0+)? ?/|inv|recip", text, re.IGNORECASE):
            return Kind("linear", "", named)
        return Kind("arrhenius", next((scale for scale, spelling in _SCALES.items() if says(spelling)), ""), named)
    note = re.search(r"[(\[,] ?([^()\[\],]{1,12})[)\]]?$", heading.text)
    unit = suffix or (note[1] if note else next((_UNITS[word] for word in heading.words if word in _UNITS), ""))
    relation = "linear" if says(f"ln|log|{_HUMIDITY}") else "power"
    return Kind(relation, unit, named and (says(f"{_HUMIDITY}|{_LOAD}") or unit in _UNITS.values()))
