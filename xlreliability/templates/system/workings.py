"""The calls of the system functions, and each part's gains."""

from xlreliability.templates.kit import UNIT, Book, Field, Value, array, rows_of
from xlreliability.templates.kit.style import PROBABILITY, TEXT, TIME, WHOLE

_SHOWN = 10
_POINTS = 61
_SYSTEM = "[system_text],[each.name]"
_READY = "[ready]"


def add(book: Book, room: int) -> None:
    sheet = book.workings((220, 116, *[84] * 24))
    sheet.values("The system", _system(room))
    refused = "AND([listed],NOT([ready]))"
    book.check(refused, f'"The "&{book.reason("structure", "SYSTEM_Q", refused, "[probe]")}&"."')
    book.warn(
        "[unneeded]>0",
        '"the system never needs "&INDEX([each.name],[unneeded])&": check the structure, or clear that row of Parts."',
    )
    # The functions take every row, so an empty one stands for a part that the structure does not name.
    used = 'INDEX([parts.check],[#])="OK"'
    quoted_name = "CHAR(91)&SUBSTITUTE([@name],CHAR(93),REPT(CHAR(93),2))&CHAR(93)"  # in square brackets
    series = [f'=IF([@used]=1," AND "&{quoted_name},"")'] + [
        f'=IF(ISBLANK(structure),[^series]&IF([@used]=1," AND "&{quoted_name},""),"")'
    ] * (room - 1)
    hazard = "IFERROR((N(mission_time)/[@scale])^[@shape],1000)"
    sheet.table(
        "each",
        "Each part",
        room,
        [
            Field("used", "Listed", f"=IF({used},1,0)", WHOLE),
            Field("name", "Part", '=IF([@used]=1,TRIM(INDEX(part_names,[#])),"#"&[#])', TEXT),
            Field("series", "In series so far", series, TEXT),
            Field("scale", "Scale", "=IF([@used]=1,INDEX([parts.scale],[#]),1)"),
            Field("shape", "Shape", "=IF([@used]*N(INDEX(part_shapes,[#]))>0,INDEX(part_shapes,[#]),1)"),
            Field("ratio", "Repair over life", "=IF([@used]=1,INDEX(part_repair_times,[#])/INDEX([parts.mean],[#]),0)"),
            Field("up", "Availability", "=1/(1+[@ratio])", PROBABILITY),
            Field("p", "Lasts the mission", f"=EXP(-{hazard})", PROBABILITY),
            _importance("any", "0.9", room),
            _importance("steady", "[each.up]", room),
            _importance("mission", "[each.p]", room),
            _gain("down_share", "[repaired]", "N([@steady_criticality])"),
            _gain("hours_twin", "[repaired]", "annual_hours*[@steady_birnbaum]*[@ratio]*[@up]^2"),
            _gain("hours_life", "[repaired]", "annual_hours*[@steady_birnbaum]*[@ratio]*[@up]/(2+[@ratio])"),
            _gain("failure_share", "TRUE", "N([@mission_criticality])"),
            _gain("mission_twin", "TRUE", "[@mission_birnbaum]*[@p]*(1-[@p])"),
            _gain("mission_life", "TRUE", f"[@mission_birnbaum]*(EXP(-{hazard}/2^[@shape])-[@p])"),
            Field("gain", "Gain", "=IF([@used]=1,N(IF([repaired],[@hours_twin],[@mission_twin])),-1)"),
            Field("key", "Rounded", "=IF([@gain]>0,ROUND([@gain]/MAX([gain]),12),[@gain])"),
            Field("rank", "Rank", "=SUMPRODUCT(1*([key]>[@key]))+SUMPRODUCT(1*([key:1]:[@key]=[@key]))", WHOLE),
        ],
    )
    block = "IFERROR(EXP(-((TRANSPOSE([curve.t])/[each.scale])^[each.shape])),0)"
    sheet.table(
        "curve",
        "Reliability against time",
        _POINTS,
        [
            Field("t", f"Time, {UNIT}", f"=([#]-1)/{_POINTS - 1}*[horizon]", TIME),
            Field("call", "From the call", array(f"TRANSPOSE(SYSTEM_P({_SYSTEM},{block}))", _READY), PROBABILITY),
            Field("p", "No system failure", '=IF([problem]="",N([@call]),0)', PROBABILITY),
        ],
    )
    bars = [("twin", "[ranked.{}_twin]"), ("life", "[ranked.{}_life]")]
    sheet.table(
        "top",
        "The parts in the charts",
        _SHOWN,
        [
            Field("name", "Part", "=INDEX([ranked.name],[#])", TEXT),
            *(
                Field(
                    key,
                    "Share saved",
                    f'=IF([@name]="","",IFERROR(IF([repaired],INDEX({column.format("hours")},[#])/annual_hours/[down],'
                    f"INDEX({column.format('mission')},[#])/[probe]),0))",
                )
                for key, column in bars
            ),
        ],
    )


def _system(room: int) -> list[Value]:
    def call(key: str, label: str, formula: str, when: str = _READY) -> Value:
        return Value(key, label, f'=IF({when},{formula},"")')

    text = f"=IF(ISBLANK(structure),MID([each.series:{room}],6,32767),structure)"
    unneeded = "{=IFERROR(MATCH(1,[each.used]*([each.any_birnbaum]=0),0),0)}"
    return [
        Value("part_count", "Parts", "=SUM([each.used])", WHOLE),
        Value("repaired", "They have repair times", "=COUNT(part_repair_times)>0", TEXT),
        Value("system_text", "The structure", text, TEXT),
        Value("listed", "The parts can be read", "=AND([parts.readable]=1,[part_count]>0,[structure.ok])", TEXT),
        call("probe", "Fails the mission", f"SYSTEM_Q({_SYSTEM},[each.p])", "[listed]"),
        Value("ready", "The structure can be read", "=ISNUMBER([probe])", TEXT),
        call("lasts", "Lasts the mission", f"SYSTEM_P({_SYSTEM},[each.p])"),
        call("down", "Unavailability", f"SYSTEM_Q({_SYSTEM},[each.up])"),
        call("mean", "Mean life", f"SYSTEM_MEAN({_SYSTEM},[each.scale],[each.shape])"),
        Value("horizon", "End of the chart", "=IFERROR(MAX(2.5*[mean],N(mission_time)),1)", TIME),
        Value("unneeded", "First part that is never needed", unneeded, WHOLE),
    ]


def _importance(key: str, probabilities: str, room: int) -> Field:
    call = rows_of(f"SYSTEM_IMPORTANCE({_SYSTEM},{probabilities})", room, _READY)
    columns = (f"{key}_part", f"{key}_birnbaum", f"{key}_criticality")
    return Field(key, ("Part", "Birnbaum", "Criticality"), call, columns=columns)


def _gain(key: str, when: str, formula: str) -> Field:
    return Field(key, key.replace("_", " ").capitalize(), f'=IF(AND({_READY},{when}),IFERROR({formula},""),"")')
