"""Assets and parts ranked by failures, downtime and cost."""

from xlreliability.templates.kit import UNIT, Axis, Book, Chart, Field, Series, Sheet
from xlreliability.templates.kit.style import BLUE, ORANGE, RED, TEXT, WHOLE
from xlreliability.templates.kit.words import quoted, typed_percent
from xlreliability.templates.work_orders.calls import FIGURE, LIFE, SHOWN, Size, call, figure, labels

_WIDTHS = (170, 60, 76, 76, 76, 66, 66, 66, 54, 74, 74, 50)
_FEWEST_BARS, _MOST_BARS = 5, 10
_TOTALS = {
    "failures": ("Failures", WHOLE),
    "downtime": ("Downtime, h", FIGURE),
    "cost": ("Cost", WHOLE),
    "exposure": (f"Running, {UNIT}", LIFE),
    "mtbf": (f"MTBF, {UNIT}", LIFE),
    "mtbf_lower": ("Lower bound", LIFE),
    "mtbf_upper": ("Upper bound", LIFE),
    "mttr": ("MTTR, h", FIGURE),
    "downtime_ratio": ("Downtime ratio", "0.00%"),
    "downtime_rank": ("By downtime", WHOLE),
    "cost_rank": ("By cost", WHOLE),
}
_PEERS = {
    "expected": ("Failures at their rate", FIGURE),
    "p_value": ("p-value", '[<0.001]"<0.001";0.000'),
    "worse": ("Verdict", '[=1]"worse";""'),
    "main_part": ("Part that failed most", TEXT),
    "main_part_failures": ("Times", WHOLE),
}
_MEASURES = {"failures": ("failures", ""), "downtime": ("downtime", " h"), "cost": ("cost", "")}
_NOTE = (
    "Downtime is that of failures, and cost that of all orders. The downtime ratio is the share of time under repair."
)
_BANDS = [("", 5), (f'="MTBF, with "&{typed_percent("confidence_level")}&" bounds"', 3), ("", 2), ("Rank", 2)]


def assets_sheet(book: Book) -> Sheet:
    about = "Where the failures, the downtime and the money go, asset by asset."
    return book.sheet("Assets", "The assets", about, (*_WIDTHS, 72, 58, 58, 130, 48))


def parts_sheet(book: Book) -> Sheet:
    about = "Where the failures, the downtime and the money go, part by part."
    return book.sheet("Parts", "The parts", about, (*_WIDTHS, 72))


def pareto(group: str, measure: str) -> Chart:
    """The chart of the assets or the parts that have the most of one measure."""
    key, (noun, unit), total = f"{group}_{measure}", _MEASURES[measure], figure(measure)
    lead = f'[{key}.name:1]&" leads, with "&FIXED([{key}.value:1],0)&"{unit} of "&FIXED({total},0)&"{unit}"'
    if group == "parts":
        lead = f'IF({figure("named_parts")}=0,"The log names no parts",{lead})'
    return Chart(
        f"{group.capitalize()} by {noun}",
        Axis(group.capitalize()[:-1], "@"),
        Axis(f"{noun.capitalize()}{unit and ', h'}", WHOLE, low=0),
        [
            Series(noun, f"{key}.name", f"{key}.value", colour=BLUE, named="nowhere"),
            Series("Cumulative share", f"{key}.name", f"{key}.running", "marked line", ORANGE, "nowhere"),
        ],
        "column",
        f'=IF({SHOWN},IF(N({total})>0,{lead},"The log gives no {noun}"),"")',
        Axis("Cumulative share (line)", "0%", 0, 1),
    )


def add(assets: Sheet, parts: Sheet, workings: Sheet, size: Size, example: bool) -> None:
    for sheet, group, count, rows in (
        (assets, "assets", size.assets, size.asset_rows),
        (parts, "parts", len(size.parts), size.part_rows),
    ):
        sheet.charts("", [pareto(group, "downtime"), pareto(group, "cost")], height=320)
        for measure in _MEASURES:
            _add_bars(workings, group, measure, _MOST_BARS if example else min(max(count, _FEWEST_BARS), _MOST_BARS))
        sheet.book.warn(
            f"N({figure(group)})>{rows}",
            f'"the tables list the leading {rows:,} of "&FIXED({figure(group)},0)&'
            + quoted(f" {group}. To list them all, put the orders in a file and choose Reliability > Import a log."),
        )

    headings, formats = zip(("Asset", TEXT), *(_TOTALS | _PEERS).values(), strict=True)
    table = Field("all", headings, call("ORDERS_BY_ASSET", size.asset_rows), formats, columns=labels("ORDERS_BY_ASSET"))
    note = (
        f"{_NOTE} Some asset must come first, so one is marked worse only where chance does not explain its failures, "
        "allowing for the number of assets. That compares like with like only if the assets are of one kind."
    )
    bands = [*_BANDS, ("Against the others", 3), ("", 2)]
    printed = max(size.assets + 5, 45)
    note += f" The first {printed:,} rows are printed."
    assets.table("assets", "By failures", size.asset_rows, [table], note, bands=bands, printed=printed)
    assets.mark("assets.asset", "[@assets.worse]=1", len(headings), font_color=RED, bg_color="#FCEBEA")

    columns = {"part": ("Part", TEXT), **_TOTALS, "assets": ("Assets with it", WHOLE)}
    fields = [Field(key, heading, f"=[@parts.{key}]", shown) for key, (heading, shown) in columns.items()]
    note = f"{_NOTE} The MTBF is that of the part on one asset."
    parts.table("ranked", "By failures", size.part_rows, fields, note, SHOWN, [*_BANDS, ("", 1)])


def _add_bars(sheet: Sheet, group: str, measure: str, bars: int) -> None:
    total, names = f"N({figure(measure)})", f"[{group}.{group[:-1]}]"
    row = "[#]" if measure == "failures" else f"IFERROR(MATCH([#],[{group}.{measure}_rank],0),[#])"
    fields = [
        Field("row", "Row", f"={row}", WHOLE),
        Field("value", "Amount", f"=IF({SHOWN},MAX(0,N(INDEX([{group}.{measure}],[@row]))),0)", FIGURE),
        Field("name", "Name", f'=IF([@value]>0,INDEX({names},[@row])&""," ")', TEXT),
        Field("running", "Share so far", f"=IF({total}>0,MIN(1,N([^running])+[@value]/{total}),0)", "0%"),
    ]
    sheet.table(f"{group}_{measure}", f"{group.capitalize()} by {measure}", bars, fields)
