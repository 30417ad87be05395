"""The two stresses, each with its inputs and the pieces of formula that speak of it."""

from dataclasses import replace
from typing import NamedTuple

from xlreliability.cells.arguments import Choice, Labels, Number
from xlreliability.models.life.stresses import RELATIONS
from xlreliability.templates.kit import Book, Input
from xlreliability.templates.kit.layout import Layout
from xlreliability.templates.kit.words import quoted

_RELATION = Choice("arrhenius for °C; power for voltage, load or speed; or linear", tuple(RELATIONS))
_OTHER_TEMPERATURES = '{"K","kelvin","F","°F","degF","fahrenheit"}'


class Stress(NamedTuple):
    """`prefix` begins its names, `title` its labels, and `present` is the condition that the log has it."""

    number: int
    prefix: str
    title: str
    present: str

    @property
    def relation(self) -> str:
        return f"{self.prefix}relation"

    @property
    def unit(self) -> str:
        return f"{self.prefix}stress_unit"

    @property
    def use(self) -> str:
        """The level in use, as given or assumed."""
        return f"[use.stress{self.number}:1]"

    def inputs(self, unit: str | None, relation: str, use: float | None) -> list[Input]:
        level = Number("Its level in service. Empty: that of the mildest level tested")
        label = Labels("A label, such as °C, V or MPa" if self.number == 1 else "Only for a test with two stresses")
        units = ("°C", "V", "kV", "% RH", "MPa", "N", "rpm")
        return [
            Input(self.unit, f"{self.title}: unit", unit, label, "label", "General", True, None, units),
            Input(self.relation, f"{self.title}: relation to life", relation, _RELATION, "choice"),
            Input(f"{self.prefix}use_stress", f"{self.title} in use", use, level, self.unit_cell, optional=True),
        ]

    @property
    def unit_cell(self) -> str:
        return f'=IF(ISBLANK({self.unit}),"as tested",{self.unit})'

    def check(self, book: Book) -> None:
        """The faults that the stress's inputs make together."""
        arrhenius, use = self.is_a("arrhenius"), f"{self.prefix}use_stress"
        unit = f"ISNUMBER(MATCH(TRIM({self.unit}),{_OTHER_TEMPERATURES},0))"
        book.check(
            f"AND({self.present},{arrhenius},{unit})",
            quoted(f"The Arrhenius relation takes °C: convert the {self.title.lower()}, and change its unit."),
        )
        book.check(
            f"AND({self.present},ISNUMBER({use}),OR(AND({arrhenius},{use}<=-273.15),AND({self.is_a('power')},{use}<=0)))",
            quoted(
                f"{self.title} in use ({use}) must be above 0 for the power relation, and −273.15 °C for Arrhenius."
            ),
        )

    def is_a(self, relation: str) -> str:
        return f'TRIM({self.relation})="{relation}"'

    def x(self, level: str) -> str:
        """The regression's variable at a level."""
        return f"IF({self.is_a('arrhenius')},11604.518/({level}+273.15),IF({self.is_a('power')},LN({level}),{level}))"

    def told(self, level: str) -> str:
        """Such as `85 °C`."""
        return f'TRIM(IF(ABS({level})<1,{level},ROUND({level},3))&" "&{self.unit})'

    @property
    def coefficient_name(self) -> str:
        otherwise = f'IF({self.is_a("power")},"Exponent","Slope of ln(life)")'
        return f'IF({self.is_a("arrhenius")},"Activation energy, eV",{otherwise})'


FIRST = Stress(1, "", "Stress", "TRUE")
SECOND = Stress(2, "second_", "Second stress", "[two]=1")
BOTH = (FIRST, SECOND)


def level_name(first: str, second: str) -> str:
    """Such as `85 °C` or `85 °C, 12 V`."""
    return f'{FIRST.told(first)}&IF([two]=1,", "&{SECOND.told(second)},"")'


def name_pair(book: Layout, key: str, first: str) -> None:
    """Gives one key to the column `first` and the next. The functions pass over a second column that is blank."""
    book.places.add(key, replace(book.places[first], width=2))
