"""The sentence at the top: where to look first, whether things are getting worse, and what to do about the parts."""

from xlreliability.templates.kit import Sheet, Value
from xlreliability.templates.kit.style import TEXT, WHOLE
from xlreliability.templates.kit.words import amount, counted, duration
from xlreliability.templates.work_orders import trend
from xlreliability.templates.work_orders.calls import DATED, figure

SENTENCE = "[scope]&[first_look]&[trend_words]&[what_to_do]&[next_year]"


def _others(count: str, one: str, several: str) -> str:
    """Words for those beyond the first, if there are any."""
    return f'IF({count}<2,"",IF({count}=2," {one}"," "&FIXED({count}-1,0)&" {several}"))'


def _first(pattern: str, column: str = "pattern") -> tuple[str, str]:
    """How many parts have this word in a column of the plan, and the name of the first."""
    found = f'([plan.{column}]="{pattern}")'
    return f"SUMPRODUCT(--{found})", f"INDEX([plan.part],1E6-SUMPRODUCT(MAX({found}*(1E6-[plan.row]))))"


def _scope() -> str:
    failures, downtime, cost = figure("failures"), figure("downtime"), figure("cost")
    days = f"({figure('end')}-{figure('start')})"
    span = f'IF({DATED}," in "&IF({days}<730,{counted(f"ROUND({days},0)", "day")},FIXED({days}/365.25,1)&" years"),"")'
    return (
        f'={counted(figure("assets"), "asset")}&" had "&{counted(failures, "failure")}&{span}'
        f'&IF(N({downtime})>0,", with "&FIXED({downtime},0)&" h of downtime","")'
        f'&IF(N({cost})>0,"; the orders cost "&FIXED({cost},0),"")&". "'
    )


def _first_look() -> str:
    def of_worst(column: str) -> str:
        return f"INDEX([assets.{column}],MATCH(1,[assets.worse],0))"

    worse = figure("worse_assets")
    marked = (
        f'"Look at "&{of_worst("asset")}&" first: it failed "&FIXED({of_worst("failures")},0)&" times where the '
        f'others\' rate gives "&FIXED({of_worst("expected")},IF({of_worst("expected")}<10,1,0))&", which chance does not '
        f'explain."&{_others(worse, "One more asset is marked on sheet Assets.", "more are marked on sheet Assets.")}&" "'
    )
    level = '[assets.asset:1]&" failed most, but no asset fails more often than chance explains. "'
    unfailed = f'"The MTBF is at least "&{duration(figure("mtbf_lower"))}&". "'
    return f'=IF({figure("failures")}=0,{unfailed},IF({figure("assets")}=1,"",IF({worse}>0,{marked},{level})))'


def _what_to_do() -> str:
    def of_best(column: str) -> str:
        return f"INDEX([plan.{column}],[best])"

    aged = "COUNT([plan.age])"
    by_age = (
        f'"Replace "&{of_best("part")}&" at "&{duration(of_best("age"))}&IF(N({of_best("saving")})>0,", to save about "&'
        f'{amount(of_best("saving"))}&" a year ("&FIXED({of_best("saving_at_lower")},0)&" to "&'
        f'FIXED({of_best("saving_at_upper")},0)&")","")&"."&'
        f'{_others(aged, "Sheet Plan has an age for one more part.", "more parts have an age on sheet Plan.")}&" "'
    )
    wanting, name = _first("give its costs", "advice")
    costs = (
        f'{name}&{_others(wanting, "and one more part", "more parts")}&IF({wanting}=1," wears out: give its",'
        '" wear out: give their")&" costs on sheet Costs for a replacement age. "'
    ).replace('" "&FIXED', '" and "&FIXED')
    trending, name = _first("trend")
    in_trend = (
        f'"With a trend, the gaps between failures of "&{name}&{_others(trending, "and one more part", "more parts")}'
        '&" are not the lives of one part, so no replacement age is advised for "&'
        f'IF({trending}=1,"it","them")&". "'
    ).replace('" "&FIXED', '" and "&FIXED')
    unnamed = (
        '"The log names no parts, so the gaps between failures are not the lives of one part, and no replacement age '
        'is advised. "'
    )
    nothing = '"The log shows no part that is worth replacing by age. "'
    return (
        f'=IF({figure("failures")}=0,"",IF({figure("named_parts")}=0,{unnamed},IF({aged}+{wanting}+{trending}=0,{nothing},'
        f'IF({aged}>0,{by_age},"")&IF({wanting}>0,{costs},"")&IF({trending}>0,{in_trend},""))))'
    )


def add_workings(sheet: Sheet) -> None:
    expected = f'IF({figure("parts")}>ROWS([plan.part]),"",IF(COUNT([plan.failures])=0,"",SUM([plan.failures])))'
    next_year = (
        f'=IF({figure("failures")}=0,"",IF(ISNUMBER([expected_failures]),IF(COUNT([plan.age])>0,"Without that, expect",'
        '"Expect")&" about "&FIXED([expected_failures],IF([expected_failures]<10,1,0))&" failures next year"&'
        f'IF(OR({DATED},ISNUMBER(yearly_use)),""," of running round the clock")&".",'
        f'IF(ISNUMBER({figure("unit_hours")}),"","For a forecast, give the use in a year on sheet Settings.")))'
    )
    best = "=IF(COUNT([plan.saving])>0,MATCH(MAX([plan.saving]),[plan.saving],0),IFERROR(MATCH(MAX([plan.age]),[plan.age],0),1))"
    sentences = {
        "scope": _scope(),
        "first_look": _first_look(),
        "trend_words": f'=IF({figure("failures")}=0,"",{trend.VERDICT}&". ")',
        "what_to_do": _what_to_do(),
        "next_year": next_year,
    }
    sheet.values(
        "The answer",
        [
            Value("best", "The part that saves the most", best, WHOLE),
            Value("expected_failures", "Failures next year", f"={expected}"),
            *(Value(key, key, f'=IF([problem]="",{formula[1:]},"")', TEXT) for key, formula in sentences.items()),
        ],
    )
