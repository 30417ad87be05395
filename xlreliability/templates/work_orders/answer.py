"""The sentence at the top: where to look first, what to do about the parts, and whether things are getting worse."""

from xlreliability.templates.kit import Sheet, Value
from xlreliability.templates.kit.style import TEXT, WHOLE
from xlreliability.templates.kit.words import counted, duration
from xlreliability.templates.work_orders import trend
from xlreliability.templates.work_orders.calls import DATED, PRICED, SHOWN, figure

_FAILURES = figure("failures")
SENTENCE = (
    f'IF({_FAILURES}=0,[scope]&"The MTBF is at least "&{duration(figure("mtbf_lower"))}&".",'
    "TRIM([first_look]&[what_to_do]&[trend_words]&[scope]&[next_year]))"
)


def _rounded(x: str) -> str:
    """To three significant digits: an estimate deserves no more."""
    return f"ROUND({x},2-INT(LOG10(MAX(ABS({x}),1E-9))))"


def _more(count: str, before: str, noun: str, after: str = "") -> str:
    """Words for those beyond the first, if there are any."""
    return f'IF({count}<2,"","{before}"&{counted(f"({count}-1)", f"more {noun}")}&"{after}")'


def _first(column: str, word: str) -> tuple[str, str]:
    """How many parts have this word in a column of the plan, and the row of the first."""
    found = f'([plan.{column}]="{word}")'
    return f"SUMPRODUCT(--{found})", f"1E6-SUMPRODUCT(MAX({found}*(1E6-[plan.row])))"


def _first_look() -> str:
    def worst(column: str) -> str:
        return f"INDEX([assets.{column}],MATCH(1,[assets.worse],0))"

    worse, expected = figure("worse_assets"), worst("expected")
    mostly = f'IF(2*N({worst("main_part_failures")})>{worst("failures")}," (mostly "&{worst("main_part")}&")","")'
    marked = (
        f'"Look at "&{worst("asset")}&" first: it failed "&FIXED({worst("failures")},0)&" times"&'
        f'IF({figure("named_parts")}>1,{mostly},"")&" against "&FIXED({expected},IF({expected}<10,1,0))&'
        f'" for its peers, which chance does not explain. "&{_more(worse, "Sheet Assets marks ", "asset", ". ")}'
    )
    level = '"No asset fails more often than chance explains. "'
    return f'IF({figure("assets")}=1,"",IF({worse}>0,{marked},{level}))'


def _what_to_do() -> str:
    def best(column: str) -> str:
        return f"INDEX([plan.{column}],[best])"

    saving, low, high = (
        f"FIXED({_rounded(best(name))},0)" for name in ("saving", "saving_at_lower", "saving_at_upper")
    )
    aged = "COUNT([plan.age])"
    by_age = (
        f'"Replace "&{best("part")}&" at an age of "&{duration("[best_age]")}&'
        f'IF(N({best("saving")})>0,", to save about "&{saving}&" a year ("&{low}&" to "&{high}&")","")&". "&'
        f"{_more(aged, 'Sheet Plan has an age for ', 'part', '. ')}"
    )
    wanting, row = _first("advice", "give its costs")
    costs = (
        f'INDEX([plan.part],{row})&" (shape "&FIXED(INDEX([parts.shape],{row}),2)&")"&{_more(wanting, " and ", "part")}'
        f'&IF({wanting}=1," wears out: give its"," wear out: give their")&" costs on sheet Costs to get the age at '
        'which to replace. "'
    )
    trending, row = _first("pattern", "trend")
    in_trend = (
        f'"There is a trend in "&INDEX([plan.part],{row})&{_more(trending, " and ", "part")}&", so those gaps between '
        'failures are not the lives of one part, and give no replacement age. "'
    )
    unnamed = (
        '"The log names no parts, so the gaps between failures are not the lives of one part, and give no replacement '
        'age. "'
    )
    nothing = '"The log shows no part that is worth replacing by age. "'
    return (
        f"IF({figure('named_parts')}=0,{unnamed},IF({aged}+{wanting}+{trending}=0,{nothing},"
        f'IF({aged}>0,{by_age},"")&IF({wanting}>0,{costs},"")&IF({trending}>0,{in_trend},"")))'
    )


def _scope() -> str:
    downtime, cost, days = figure("downtime"), figure("cost"), f"({figure('end')}-{figure('start')})"
    merged = figure("merged_orders")
    length = f'IF({days}<730,{counted(f"ROUND({days},0)", "day")},FIXED({days}/365.25,1)&" years")'
    return (
        f'{counted(figure("assets"), "asset")}&" had "&{counted(_FAILURES, "failure")}&IF({DATED}," in "&{length},"")'
        f'&IF({merged}>0," ("&{counted(merged, "overlapping order")}&" merged)","")'
        f'&IF(N({downtime})>0,", with "&FIXED({downtime},0)&" h of downtime","")'
        f'&IF(N({cost})>0,"; the orders cost "&FIXED({cost},0),"")&". "'
    )


def _next_year() -> str:
    maintained = f"COUNT([plan.age])+{figure('planned_replacements')}*{figure('named_parts')}>0"
    expected = (
        f'IF({maintained},"If parts run to failure, expect","Expect")&" about "&'
        'FIXED([expected_failures],IF([expected_failures]<10,1,0))&" next year"&'
        f'IF(OR({DATED},ISNUMBER(yearly_use)),"",", running round the clock")&'
        'IF(COUNT([plan.last_year])=COUNT([plan.failures])," (last year: "&FIXED(SUM([plan.last_year]),0)&")","")&"."'
    )
    wanted = f'IF(ISNUMBER({figure("unit_hours")}),"","For a forecast, give the use in a year on sheet Settings.")'
    return f"IF(ISNUMBER([expected_failures]),{expected},{wanted})"


def add_workings(sheet: Sheet) -> None:
    expected = f'=IF(OR(N({figure("parts")})>ROWS([plan.part]),COUNT([plan.failures])=0),"",SUM([plan.failures]))'
    best = "=IFERROR(MATCH(MAX([plan.saving]),[plan.saving],0),IFERROR(MATCH(MAX([plan.age]),[plan.age],0),1))"
    sentences = {
        "first_look": ("Where to look", _first_look()),
        "what_to_do": ("What to do", _what_to_do()),
        "trend_words": ("The trend", f'{trend.VERDICT}&{trend.QUALIFIER}&". "'),
        "scope": ("The log", _scope()),
        "next_year": ("Next year", _next_year()),
    }
    # A table that could not be calculated is empty, which must not read as nothing to do.
    sheet.book.check(
        f"AND({PRICED},COUNT([assets.failures])*COUNT([parts.failures])*COUNT([plan.units])=0)",
        sheet.book.text("A table could not be calculated: type =INDEX(RELIABILITY_ERRORS(),2,3) for the reason."),
    )
    sheet.values(
        "The answer",
        [
            Value("best", "Row of the best saving", best, WHOLE),
            Value("best_age", "Its age", f"={_rounded('N(INDEX([plan.age],[best]))')}"),
            Value("expected_failures", "Failures next year", expected),
            *(Value(key, label, f'=IF({SHOWN},{text},"")', TEXT) for key, (label, text) in sentences.items()),
        ],
    )
