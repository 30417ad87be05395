"""The paper's figures 1 to 7: equation (5) against the repair time, a chart for each part."""

from dataclasses import dataclass

from xlreliability.cells.arguments import Number
from xlreliability.cells.domains import OPEN_PROBABILITY, POSITIVE
from xlreliability.templates.kit import UNIT, Axis, Book, Chart, Field, Input, Series, Sheet
from xlreliability.templates.kit.style import PROBABILITY, TIME

_MOST_FIGURES, _POINTS = 15, 17
_LEVELS = {"first_level": 0.9, "second_level": 0.95, "third_level": 0.98, "fourth_level": 0.99}


@dataclass(frozen=True)
class _Figure:
    """A figure's table, and formulas for its part."""

    key: str
    title: str
    caption: str
    exists: str
    mtbf: str
    shape: str
    scale: str


def _figures(parts: int) -> list[_Figure]:
    """One for each of the first parts, and one for the chosen part, which reaches those that are added later."""
    return [
        *(
            _Figure(
                f"figure{n}",
                f"Figure {n}",
                f'=IF([parts.check:{n}]="OK",[downtime.name:{n}],"No part in place {n} of the table")',
                f'[parts.check:{n}]="OK"',
                f"[parts.mtbf:{n}]",
                f"[part_shapes:{n}]",
                f"[parts.scale:{n}]",
            )
            for n in range(1, min(parts, _MOST_FIGURES) + 1)
        ),
        _Figure("chosen", "The part looked at", "=[part]", "ISNUMBER([part_row])", "[mtbf]", "[shape]", "[scale]"),
    ]


def add(book: Book, parts: int) -> None:
    sheet = book.sheet(
        "Figures",
        "Downtime against repair time",
        "Equation (5), a curve for each survival level P. The last chart is of the part chosen on the Summary.",
    )
    x, y = Axis("Repair time, [time_unit]", low=0), Axis("Downtime ratio K", low=0)
    charts = [
        Chart(figure.title, x, y, [Series("", f"{figure.key}.repair", f"{figure.key}.k")], caption=figure.caption)
        for figure in _figures(parts)
    ]
    level = Number("The survival level P of one curve", OPEN_PROBABILITY)
    inputs = [
        Input(name, name.replace("_", " ").capitalize(), p, level, "of parts", "0.0##%") for name, p in _LEVELS.items()
    ]
    span = Number("Where the curves end", POSITIVE)
    sheet.inputs("Inputs", [*inputs, Input("longest_plotted_repair", "Longest repair plotted", 50, span, UNIT)])
    sheet.charts("", charts, height=320)


def add_curves(sheet: Sheet, parts: int) -> None:
    levels = [Field(name, f"Level {n}", f"={name}", PROBABILITY) for n, name in enumerate(_LEVELS, 1)]
    sheet.table("levels", "Survival levels", 1, levels)
    headings = tuple(f'="P = "&{name}' for name in _LEVELS)
    for figure in _figures(parts):
        arguments = f"{figure.mtbf},[levels.first_level]:[levels.fourth_level],{figure.shape},{figure.scale}"
        fields = [
            Field("repair", "Repair time, [time_unit]", f"=longest_plotted_repair*(([#]-1)/{_POINTS - 1})^2", TIME),
            Field("k", headings, f"{{=IF({figure.exists},DOWNTIME_K([repair],{arguments}),0)}}", PROBABILITY),
        ]
        sheet.table(figure.key, figure.title, _POINTS, fields, figure.caption)
