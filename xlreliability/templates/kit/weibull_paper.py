"""Weibull probability paper. No spreadsheet has such axes, so the chart runs from 0 to 1, and cells rule it.

`add_axes` writes those cells, `across` and `up` place a point, and `[left]` and `[right]` are the times at the edges.
"""

from collections.abc import Callable, Sequence

from xlreliability.templates.kit.charts import Axis, Chart, Series, mark_fields
from xlreliability.templates.kit.content import Field, Value
from xlreliability.templates.kit.sheet import Sheet
from xlreliability.templates.kit.style import ANY_SIZE, WHOLE
from xlreliability.templates.kit.words import UNIT, typed_percent

OFF_THE_CHART = -1
_TIME_MARKS, _LOW_MARKS = 10, 4
_SHARES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.632, 0.9, 0.99)


def chart(title: str, series: Sequence[Series], caption: str = "") -> Chart:
    """The paper with these series, whose cells hold `across` and `up`."""
    x, y = Axis(f"Time, {UNIT}", marks="time_marks"), Axis("Share failed", marks="share_marks")
    return Chart(title, x, y, series, caption=caption)


def across(time: str) -> str:
    """Where a time stands."""
    return f"LN({time}/[left])/LN([right]/[left])"


def up(height: str) -> str:
    """Where a share failed stands, from its `log_hazard`."""
    return f"({height}-[bottom])/([top]-[bottom])"


def log_hazard(share: str) -> str:
    """ln(−ln P) of a share failed."""
    return f"LN(-LN(1-{share}))"


def add_axes(
    sheet: Sheet, ready: str, times: tuple[str, str], shares: tuple[str, str], height: Callable[[str], str] = log_hazard
) -> None:
    """Axes that reach the least and the greatest of the `times` and of the `shares`, while `ready` holds.

    Another `height` makes it the paper of another distribution.
    """
    _time_axis(sheet, ready, *times)
    _share_axis(sheet, ready, *shares, height)


def _time_axis(sheet: Sheet, ready: str, earliest: str, latest: str) -> None:
    """Round times that enclose the data: even steps, then 1, 2, 5, then powers of ten, as their span grows."""
    even = f"([latest]-[earliest])/{_TIME_MARKS - 2}"
    powers = f"ROUNDUP((LOG10([latest])-INT(LOG10([earliest])))/{_TIME_MARKS - 1},0)"
    sheet.values(
        "The time axis of the probability plot",
        [
            Value("earliest", "It must reach from", f"=IF({ready},{earliest},1)", ANY_SIZE, UNIT),
            Value("latest", "To", f"=IF({ready},{latest},10)", ANY_SIZE, UNIT),
            Value("ruling", "Ruling", "=1+([latest]>3*[earliest])+([latest]>200*[earliest])", WHOLE),
            Value("step", "Step", f"=CHOOSE([ruling],{_rung(f'{_rung_below(even)}+1')},1,{powers})", "General"),
            Value(
                "first_mark",
                "First mark",
                f"=CHOOSE([ruling],INT([earliest]/[step]),{_rung_below('[earliest]')},INT(LOG10([earliest])))",
                WHOLE,
            ),
            Value("left", "Its left end", "=[time_marks.time:1]", ANY_SIZE, UNIT),
            Value("right", "Its right end", "=MAX([time_marks.time])", ANY_SIZE, UNIT),
        ],
    )
    mark = "([first_mark]+[#]-1)"
    time = f"CHOOSE([ruling],{mark}*[step],{_rung(mark)},10^([first_mark]+([#]-1)*[step]))"
    used = "=IF([#]=1,TRUE,[^time]<[latest])"
    decimals = "MAX(0,-INT(LOG10(IF([ruling]=1,[step],[@time]))+1E-9))"
    power = "INT(LOG10([@time])+1E-9)"
    text = f'IF(ABS({power}-1.5)>6,ROUND([@time]/10^{power},12)&"E"&{power},FIXED([@time],{decimals}))'
    fields = [
        Field("used", "In use", used, "General"),
        Field("time", f"Time, {UNIT}", f"=IF([@used],{time},[^time])", ANY_SIZE),
        *mark_fields(f'=IF(AND({ready},[@used]),{text}," ")', f"={across('[@time]')}"),
    ]
    sheet.table("time_marks", "Time marks", _TIME_MARKS, fields)


def _rung(number: str) -> str:
    """A rung of the ladder 1, 2, 5, 10, 20…, counted from 0."""
    return f"10^INT(({number})/3)*CHOOSE(MOD({number},3)+1,1,2,5)"


def _rung_below(x: str) -> str:
    digits = f"({x})/10^INT(LOG10({x}))"
    return f"3*INT(LOG10({x}))+({digits}>=2)+({digits}>=5)"


def _share_axis(sheet: Sheet, ready: str, least: str, most: str, height: Callable[[str], str]) -> None:
    """From 1% to 99%, and further wherever there are points."""
    below = f"MAX(0,-2-INT(LOG10(MIN(0.01,{least}))))"
    highest = f"MAX(0.99,IF({ready},{most},0))"
    sheet.values(
        "Its probability axis",
        [
            Value("decades", "Powers of ten below 1%", f"=IF({ready},{below},0)", WHOLE),
            Value("stride", "From mark to mark", f"=MAX(1,ROUNDUP([decades]/{_LOW_MARKS},0))", WHOLE),
            Value("bottom", "Its bottom, as ln(−ln P)", "=MIN([share_marks.log_hazard])"),
            Value("top", "Its top", f"={height(f'MIN(0.999999,{highest})')}+0.2"),
        ],
    )
    low = [f"=0.01/10^([stride]*MIN({n},ROUNDUP([decades]/[stride],0)))" for n in range(_LOW_MARKS, 0, -1)]
    # A mark that is not needed falls on the next one.
    text = 'FIXED(100*[@share],MAX(0,-ROUND(LOG10(100*[@share]),0)))&"%"'
    labels = [f'=IF([@share]<[share_marks.share:{n + 2}],{text}," ")' for n in range(_LOW_MARKS)]
    labels += ["=" + typed_percent("[@share]")] * len(_SHARES)
    fields = [
        Field("share", "Share failed", [*low, *_SHARES], "General"),
        Field("log_hazard", "ln(−ln P)", f"={height('[@share]')}"),
        *mark_fields(labels, f"={up('[@log_hazard]')}"),
    ]
    sheet.table("share_marks", "Share marks", len(labels), fields)
