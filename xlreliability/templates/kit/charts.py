"""Native charts, all in one look."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import cycle
from typing import Any, Literal

from xlsxwriter import Workbook

from xlreliability.templates.kit.content import Content, Field
from xlreliability.templates.kit.places import Places
from xlreliability.templates.kit.style import GREY, NAVY, RULE, SERIES_COLOURS, TEXT

_SMALL = {"name": "Calibri", "size": 10, "color": GREY, "bold": False}


@dataclass(frozen=True)
class Axis:
    """An axis. Leave its ends open unless no input can move the data beyond them.

    `marks` is the key of a table of `mark_fields`, which then rule and label the axis. Both axes run from 0 to 1,
    and whatever lies outside is not drawn. The format "@" says that the categories of columns are names.
    """

    title: str
    format: str = "General"
    low: float | None = None
    high: float | None = None
    marks: str = ""
    log: bool = False


@dataclass(frozen=True)
class Series:
    """The keys of a series' cells. An empty `name` takes the heading of `y`; each of its columns is a series."""

    name: str
    x: str
    y: str
    look: Literal["line", "dashes", "points", "marked line"] = "line"
    colour: str = ""
    named: Literal["in the legend", "at its end", "nowhere"] = "in the legend"


@dataclass(frozen=True)
class Chart:
    """A scatter chart, or bars or stacked columns over the categories in `x`; a marked line may cross columns, on `y2`.

    Calc does not update a title that is linked to a cell. So a title is fixed, but for the unit of time in an axis',
    and `caption`, a formula in the cell above the chart, holds the words that depend on the inputs.
    """

    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    kind: Literal["scatter", "bar", "column"] = "scatter"
    caption: str = ""
    y2: Axis | None = None


def mark_fields(label: str | Sequence[Content], at: str) -> list[Field]:
    """The last fields of a table of an axis' marks: each one's text, and where it is, from 0 to 1."""
    return [
        Field("label", "Label", label, TEXT),
        Field("at", "At", at),
        Field("again", "At", "=[@at]"),
        Field("start", "From", "=0"),
        Field("end", "To", "=1"),
    ]


def draw(chart: Chart, workbook: Workbook, places: Places, width: int, height: int) -> Any:
    """XlsxWriter's chart."""
    drawn = workbook.add_chart({"type": chart.kind, "subtype": "straight" if chart.kind == "scatter" else "stacked"})
    marks = [*_marks(chart.x, places, upright=True), *_marks(chart.y, places, upright=False)]
    for mark in marks:
        drawn.add_series(mark)
    if chart.kind == "column" and any(series.look == "marked line" for series in chart.series):
        lines = workbook.add_chart({"type": "line"})
        if chart.y2:
            lines.set_y2_axis(_axis(chart.y2, places, grid=False) | {"label_position": "next_to"})
    columns = [(series, across) for series in chart.series for across in range(places[series.y].width)]
    for (series, across), next_colour in zip(columns, cycle(SERIES_COLOURS)):
        colour = series.colour or next_colour
        values = places.column(series.y, across)
        heading = f"={values.cell(-1).address()}"
        cells: dict[str, Any] = {
            "name": series.name or heading,
            "categories": f"={places[series.x].address()}",
            "values": f"={values.address()}",
            # Stand-ins until the book is calculated: they make XlsxWriter mark these cells as text.
            "name_data": None if series.name else ["?"],
            "categories_data": ["?"] if chart.kind == "bar" or chart.x.format == "@" else None,
        }
        if series.named == "at its end":
            last = [*[{"delete": True}] * (values.height - 1), None]
            font = _SMALL | {"color": colour, "bold": True}
            cells["data_labels"] = {"series_name": True, "position": "right", "font": font, "custom": last}
        solid = {"fill": {"color": colour}, "gap": 45}
        if chart.kind == "column" and series.look == "marked line":
            lines.add_series(cells | _stroke(series, colour) | {"y2_axis": bool(chart.y2)})
            drawn.combine(lines)
        else:
            drawn.add_series(cells | (_stroke(series, colour) if chart.kind == "scatter" else solid))

    x, y = _axis(chart.x, places, grid=chart.kind == "scatter"), _axis(chart.y, places, grid=True)
    if chart.kind == "bar":  # XlsxWriter's x axis is the horizontal one; the first category belongs at the top
        x, y = y | {"label_position": "next_to"}, x | {"reverse": True, "crossing": "max", "interval_unit": 1}
    if marks:
        named_ends = any(series.named == "at its end" for series in chart.series)
        _leave_room_for_marks(drawn, x, y, (width, height), right=100 if named_ends else 44)
    drawn.set_x_axis(x)
    drawn.set_y_axis(y)
    drawn.set_title({"name": chart.title, "name_font": _SMALL | {"size": 12, "color": NAVY, "bold": True}})
    unlisted = [n for n, (series, _) in enumerate(columns, len(marks)) if series.named != "in the legend"]
    legend = {"position": "bottom", "font": _SMALL, "delete_series": [*range(len(marks)), *unlisted]}
    drawn.set_legend(legend if len(columns) > 1 else {"none": True})
    drawn.set_chartarea({"border": {"color": RULE}})
    drawn.set_size({"width": width, "height": height})
    return drawn


def _marks(axis: Axis, places: Places, upright: bool) -> Iterator[dict[str, Any]]:
    """A grid line for each mark, labelled with its series' name: the only label that Calc takes from a cell."""
    for down in range(places[f"{axis.marks}.label"].height if axis.marks else 0):
        at, extent = (replace(places[f"{axis.marks}.{key}"].cell(down), width=2) for key in ("at", "start"))
        x, y = (at, extent) if upright else (extent, at)
        yield {
            "name": f"={places[f'{axis.marks}.label'].cell(down).address()}",
            "name_data": ["?"],
            "categories": f"={x.address()}",
            "values": f"={y.address()}",
            # Calc draws these lines over the data.
            "line": {"color": GREY, "width": 0.5, "transparency": 75},
            "marker": {"type": "none"},
            "data_labels": {
                "series_name": True,
                "position": "below" if upright else "left",
                "font": _SMALL | {"size": 9},
                "custom": [None, {"delete": True}],
            },
        }


def _leave_room_for_marks(drawn: Any, x: dict[str, Any], y: dict[str, Any], size: tuple[int, int], right: int) -> None:
    """A spreadsheet does not know that these labels are an axis', and would put its title on top of them."""
    width, height = size
    left, top, bottom = 100, 44, 84
    x["name_layout"] = {"x": 0.5, "y": 1 - (bottom - 26) / height}
    y["name_layout"] = {"x": 12 / width, "y": 0.38}
    layout = {"x": left / width, "y": top / height}
    layout |= {"width": 1 - (left + right) / width, "height": 1 - (top + bottom) / height}
    drawn.set_plotarea({"layout": layout, "border": {"color": RULE}})


def _stroke(series: Series, colour: str) -> dict[str, Any]:
    marker = {"type": "circle", "size": 6, "fill": {"color": colour}, "border": {"color": colour}}
    line = {"color": colour, "width": 1.75}
    looks: dict[str, dict[str, Any]] = {
        "line": {"line": line, "marker": {"type": "none"}},
        "dashes": {"line": line | {"width": 1.25, "dash_type": "dash"}, "marker": {"type": "none"}},
        "points": {"line": {"none": True}, "marker": marker},
        "marked line": {"line": line, "marker": marker},
    }
    return looks[series.look]


def _axis(axis: Axis, places: Places, grid: bool) -> dict[str, Any]:
    return {
        "name": places.resolve(axis.title),
        "data": ["?"],
        "name_font": _SMALL,
        "num_font": _SMALL | {"size": 9},
        "num_format": axis.format,
        "log_base": 10 if axis.log else None,
        "min": 0 if axis.marks else axis.low,
        "max": 1 if axis.marks else axis.high,
        "label_position": "none" if axis.marks else "low",
        "major_tick_mark": "none",
        "line": {"color": RULE},
        "major_gridlines": {"visible": grid and not axis.marks, "line": {"color": RULE, "width": 0.5}},
    }
