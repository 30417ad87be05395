"""The parts in order of what a second one in parallel would gain."""

from xlreliability.templates.kit import Book, Field
from xlreliability.templates.kit.style import PERCENT, TEXT, WHOLE

_HOURS = "[=0]0;[>=0.01]#,##0.00;0.0E+00"
_POINTS = "[=0]0;[>=0.0001]+0.00%;+0.0E+00"


def add(book: Book, room: int) -> None:
    about = "What changing one part would gain, with all the others as they are."
    sheet = book.sheet("Ranking", "Where to improve", about, (60, 250, *[116] * 6))
    columns = (
        ("down_share", "Share of the downtime", PERCENT),
        ("hours_twin", "With a second in parallel", _HOURS),
        ("hours_life", "With twice the life", _HOURS),
        ("failure_share", "Share of the failures", PERCENT),
        ("mission_twin", "With a second in parallel", _POINTS),
        ("mission_life", "With twice the life", _POINTS),
    )
    fields = [
        Field("rank", "Rank", "=[#]", WHOLE),
        Field("name", "Part", "=INDEX([each.name],MATCH([#],[each.rank],0))", TEXT),
        *(
            Field(key, heading, f"=INDEX([each.{key}],MATCH([#],[each.rank],0))", number_format)
            for key, heading, number_format in columns
        ),
    ]
    note = (
        "A share is what a part that never fails would remove (criticality importance). The shares of redundant parts "
        "overlap, so they add up to more than 100%, and so do their gains."
    )
    bands = (("", 2), ("Hours saved a year", 3), ("Chance to last the mission", 3))
    sheet.table("ranked", "", room, fields, note, when='AND([problem]="",[#]<=[part_count])', bands=bands)
