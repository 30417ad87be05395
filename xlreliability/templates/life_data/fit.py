"""The calls that read the log, each made once, and the distribution that the charts show."""

from xlreliability.models.life.adjusted import FEWEST_FAILURES
from xlreliability.templates.kit import UNIT, Field, Sheet, Value, array
from xlreliability.templates.kit.style import ANY_SIZE, NUMBER, PROBABILITY, TEXT, WHOLE
from xlreliability.templates.life_data.data import LOG, WHOLE_LOG

LEVELS = (0.99, 0.95, 0.9, 0.5)
WITH_BOUNDS = f'{LOG},"weibull",confidence_level,[method],entry,last_good'
TOO_FEW = '"too few data to tell"'
_BOUNDS = ("estimate", "lower", "upper")
_HEADINGS = ("Estimate", "Lower", "Upper")
# In the order of LIFE_SUMMARY's rows.
_FACTS = {
    "failures": "Failures",
    "running": "Suspended",
    "longest": "Longest time",
    "late": "Units that entered late",
    "inspected": "Failures found at inspections",
    "mode_count": "Modes",
    "group_count": "Groups",
    "modes_p": "p that the modes share a shape",
    "groups_p": "p that the groups are alike",
}
# Bounds on the shape that hold 1 mean random failure only if they are this close to it, as a factor.
_NEAR_ONE = 1.5
# With fewer failures than this, the shape is not judged.
_FEWEST_TO_JUDGE = 3


def pattern(failures: str, lower: str, upper: str) -> str:
    """What bounds on a shape mean."""
    return (
        f"IF(OR({failures}<{_FEWEST_TO_JUDGE},COUNT({lower},{upper})<2),{TOO_FEW},"
        f'IF({lower}>1,"wear-out",IF({upper}<1,"early failures",'
        f'IF(AND({lower}>=1/{_NEAR_ONE},{upper}<={_NEAR_ONE}),"random",{TOO_FEW}))))'
    )


def _figure(key: str, label: str, formula: str, form: str, unit: str = "") -> Value:
    return Value(key, label, f'=IF([drawn]=1,{formula},"")', form, unit)


def add_workings(sheet: Sheet) -> None:
    facts = Field("all", ("", ""), array(f"LIFE_SUMMARY({WHOLE_LOG})", "[log.entries]>0"), columns=("label", "value"))
    sheet.table("facts", "What LIFE_SUMMARY gives", len(_FACTS), [facts])
    named = [Value(key, label, f"=[facts.value:{n}]", TEXT) for n, (key, label) in enumerate(_FACTS.items(), 1)]
    sheet.values("The log", named)
    method = f'=IF(AND(N([failures])>={FEWEST_FAILURES},N([late])+N([inspected])=0),"adjusted","likelihood")'
    weibayes = "WEIBAYES(times,assumed_shape,failed,counts,confidence_level,entry,last_good)"
    needed = f"AND([usable]=1,[assumed_shape.ok],[pattern]={TOO_FEW})"
    # Flags that follow a call are not TRUE or FALSE, which Calc works out again on opening, even without the add-in.
    sheet.values(
        "Its distribution",
        [
            Value("usable", "It can be fitted (1 is yes)", "=IF([confidence_level.ok],[log.readable],0)", WHOLE),
            Value("method", "Its bounds", method, TEXT),
            Value("fitted", "A Weibull fit exists (1 is yes)", "=COUNT([fit.estimate:2])", WHOLE),
            Value("pattern", "Its pattern", f"={pattern('N([failures])', '[fit.lower:3]', '[fit.upper:3]')}", TEXT),
            Value(
                "weibayes", "Weibayes bound on the scale", f'=IF({needed},IFERROR({weibayes},""),"")', ANY_SIZE, UNIT
            ),
            Value("drawn", "One of them exists (1 is yes)", "=MAX([fitted],COUNT([weibayes]))", WHOLE),
            _figure("scale", "Scale in the charts", "IF([fitted]=1,[fit.estimate:2],[weibayes])", ANY_SIZE, UNIT),
            _figure("shape", "Its shape", "IF([fitted]=1,[fit.estimate:3],assumed_shape)", NUMBER),
            _figure("b10", "Its B10 life", "WEIBULL_LIFE(0.9,[scale],[shape])", ANY_SIZE, UNIT),
            _figure("mean", "Its mean life", "WEIBULL_MEAN([scale],[shape])", ANY_SIZE, UNIT),
            Value("law_name", "Its name", '=IF([fitted]=1,"Weibull fit","Weibayes bound")', TEXT),
            Value("ready", "Every check passes, so it is shown", '=AND([problem]="",[drawn]=1)', TEXT),
        ],
    )
    keys = ("parameter", "estimate", "error", "lower", "upper")
    fit = Field("all", ("",) * len(keys), array(f"LIFE_FIT({WITH_BOUNDS})", "[usable]=1"), NUMBER, columns=keys)
    sheet.table("fit", "What LIFE_FIT gives", 8, [fit])
    sheet.book.reason("fit", "LIFE_FIT", "AND([usable]=1,[fitted]=0)", "[fitted]")
    lives = array(f"LIFE_AT_BOUNDS([lives.level],{WITH_BOUNDS})", "[fitted]=1")
    fields = [Field("level", "Survival", LEVELS, "0%"), Field("all", _HEADINGS, lives, ANY_SIZE, columns=_BOUNDS)]
    sheet.table("lives", f"Lives, {UNIT}", len(LEVELS), fields)
    mission = array(f"LIFE_P_BOUNDS(mission_time,{WITH_BOUNDS})", "AND([fitted]=1,ISNUMBER(mission_time))")
    fields = [Field("all", _HEADINGS, mission, PROBABILITY, columns=_BOUNDS)]
    sheet.table("mission", "Chance to last the mission", 1, fields)
