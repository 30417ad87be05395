"""The sentence at the top. Its parts stand on the Workings sheet, since one formula could not hold them all."""

from collections.abc import Callable

from xlreliability.templates.kit import UNIT, Field, Sheet
from xlreliability.templates.kit.style import TEXT
from xlreliability.templates.kit.words import amount, counted, duration, percent, typed_percent
from xlreliability.templates.life_data.ranking import CLEARLY_BETTER
from xlreliability.templates.life_data.subsets import LISTED

CONFIDENCE = typed_percent("confidence_level")


def span(table: str, row: int, words: Callable[[str], str] = amount) -> str:
    """Such as `1.52 to 2.90`. A bound that no cell can hold is said to be missing."""
    ends = [f"[{table}.{side}:{row}]" for side in ("lower", "upper")]
    return '&" to "&'.join(f'IF(ISNUMBER({end}),{words(end)},"no limit")' for end in ends)


def _weibull(scale: str, shape: str) -> str:
    return f'"scale (η) "&{amount(scale)}&" {UNIT} and shape (β) "&{amount(shape)}'


_SOURCE = (
    f'"From "&IF(COUNTA(failed)=0,{counted("[failures]", "unit")}&", all taken as failed since none has a status",'
    f'{counted("[failures]", "failure")}&" and "&{counted("[running]", "suspension")})'
    '&IF([late]+[inspected]>0,", allowing for "&IF([late]>0,"late entry"&IF([inspected]>0," and ",""),"")'
    '&IF([inspected]>0,"inspection intervals",""),"")'
)
_FIT = (
    f'": a Weibull distribution with "&{_weibull("[scale]", "[shape]")}&" ("&{CONFIDENCE}&" bounds "&{span("fit", 3)}'
    '&"). "'
)
_ADVICE = (
    'IF([pattern]="wear-out","The units wear out, so replacing them before they fail may pay.",'
    'IF([pattern]="early failures","These are early failures: look at quality and fitting, since replacing by age '
    'would add to them.",IF([pattern]="random","Failures are random, or nearly so: age matters little.",'
    '"There are too few data to tell early failures, random failures and wear-out apart.")))'
    f'&" One unit in ten fails by "&{amount("[b10]")}&" {UNIT} (B10; "&{span("lives", 3)}&"), and the mean life is "'
    f'&{duration("[mean]")}&"."'
    '&IF([failures]<10," So few failures give only a rough fit.","")'
    '&IF(MAX([b10],[mean])>[longest]," Lives beyond the longest time seen are extrapolated.","")'
    '&IF([mixed]=1," A mixture of two populations fits clearly better, with the same trend: check the plot before '
    'you rely on these figures.",'
    # The exponential distribution is a Weibull distribution, so its lead casts no doubt.
    f'IF(AND(N([best_lead])>{CLEARLY_BETTER},[best_law]<>"exponential"),'
    '" The "&[best_law]&" distribution fits clearly better: check the plot before you rely on these figures.",""))'
)
_CLEAREST = [f"INDEX([subsets.{key}],[clearest])" for key in ("name", "scale", "shape")]
_WEARING = "COUNT([judged.wear])"
_DIFFER = (
    '"But "&IF([groups_differ]=1,"the groups differ"&IF([modes_differ]=1,", and so do the failure modes",""),'
    '"the failure modes differ in shape")&", so this pooled fit misleads: do not plan from it. '
    'Each has its own fit, on the plot and at the foot of this sheet."'
    f'&IF([clearest]=0,"",IF({_WEARING}=1," The "&[differing]&" “"&{_CLEAREST[0]}&"” wears out",'
    f'" Wear-out shows in "&IF([mode_count]+[group_count]>{LISTED},"at least ","")&{_WEARING}&" "&[differing]'
    f'&"s, most clearly in “"&{_CLEAREST[0]}&"”")&", with "&{_weibull(*_CLEAREST[1:])}&".")'
)
_PARTS = [f"[mixture.estimate:{row}]" for row in range(1, 6)]
_BEST_OF_ALL = f"[mixed_lead]-N([best_lead])>{CLEARLY_BETTER}"
_MIXED = (
    f'"But "&IF({_BEST_OF_ALL},"","the "&[best_law]&" distribution or ")'
    '&"a mixture of two populations fits clearly better, so this single fit misleads: do not plan from it."'
    f'&IF(AND({_BEST_OF_ALL},ISNUMBER({_PARTS[0]}))," In the mixture, "&{percent(_PARTS[0])}&" of the units have "'
    f"&{_weibull(*_PARTS[1:3])}"
    f'&IF([mixed_law]="weibull_mixture",", and the rest "&{_weibull(*_PARTS[3:])},", and the rest do not fail")'
    '&". Look for two causes or batches, and name them in the log.","")'
)
_UNFITTED = (
    'IF(AND([failures]>0,[late]+[inspected]>0),": no Weibull distribution can be fitted, because "&[fit.reason],'
    '": too few data to fit a distribution or to tell its shape"'
    '&IF([failures]>0,", since no unit outlived a failure",""))'
    f'&"."&IF([drawn]=1," If the shape is "&assumed_shape&", as assumed below, then with "&{CONFIDENCE}&" confidence '
    f'the scale is at least "&{amount("[scale]")}&" {UNIT}, and nine units in ten last at least "&{amount("[b10]")}'
    f'&" {UNIT} (Weibayes).","")'
)
_APART = "[modes_differ]+[groups_differ]>0"
# When each part is told, and what it says.
_TOLD = (
    ("TRUE", _SOURCE),
    ("[fitted]=0", _UNFITTED),
    ("[fitted]=1", _FIT),
    ("[fitted]>[overturned]", _ADVICE),
    (f"AND([fitted]=1,{_APART})", _DIFFER),
    (f"AND([mixed_overturns]=1,NOT({_APART}))", _MIXED),
)
ANSWER = "&".join(f"[sentence.part:{row}]" for row in range(1, len(_TOLD) + 1))


def add_workings(sheet: Sheet) -> None:
    parts = [f'=IF([problem]="",IF({when},{text},""),"")' for when, text in _TOLD]
    sheet.table("sentence", "The sentence", len(parts), [Field("part", "Its parts", parts, TEXT, len(sheet.widths))])
