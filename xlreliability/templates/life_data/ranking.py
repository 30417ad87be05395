"""The distributions ranked, and the two-population fit where one overturns the single Weibull distribution."""

from xlreliability.models.life.laws import LAWS
from xlreliability.templates.kit import UNIT, Field, Sheet, Value, array, rows_of
from xlreliability.templates.kit.style import ANY_SIZE, NUMBER, RATE, TEXT, WHOLE
from xlreliability.templates.life_data.data import LOG

CLEARLY_BETTER = 4  # a lead in AICc
# A mixture has many maxima to choose from, so it needs a longer lead. tests/benchmarks/false_alarms.py measures it.
MIXTURE_LEAD = 8
TWO_POPULATIONS = ("weibull_mixture", "weibull_defective")
_RANKED = len(LAWS) + len(TWO_POPULATIONS)
_SHARES = (0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95)
_AICC = "#,##0.00"


def add(sheet: Sheet) -> None:
    verdict = (
        'IF(ISTEXT([@delta]),IF(ISTEXT([@loglik]),"no fit to these data","too few units to rank it"),'
        'IF([#]=1,"best",IF([@delta]<=2,"about as good",'
        f'IF([@delta]<={CLEARLY_BETTER},"somewhat worse","clearly worse"))))'
    )
    chance = '&IF(AND([@ranks.two]=1,[mixed]=0,N([@ranks.lead])>0),"; its lead on one Weibull may be chance","")'
    fields = [
        Field("law", "Distribution", "=[@ranks.law]", TEXT),
        Field("loglik", "Log-likelihood", "=INDEX([laws.loglik],[#]+1)", _AICC),
        Field("aicc", "AICc", "=INDEX([laws.aicc],[#]+1)", _AICC),
        Field("delta", "Behind by", "=INDEX([laws.delta],[#]+1)", _AICC),
        Field("verdict", "Verdict", f"={verdict}{chance}", TEXT, span=6),
    ]
    note = "A lower AICc is better. Even the best may fit badly: the plots show that, and LIFE_GOODNESS tests it."
    sheet.table("ranking", "The distributions, ranked", _RANKED, fields, note, when="AND([ready],[fitted]=1)")


def add_workings(sheet: Sheet) -> None:
    keys = ("law", "aicc", "delta", "loglik", "note")
    call = array(f'LIFE_COMPARE({LOG},entry,last_good,"all")', "AND([log.readable]=1,[fitted]=1)")
    sheet.table("laws", "What LIFE_COMPARE gives", _RANKED + 1, [Field("all", ("",) * 5, call, NUMBER, columns=keys)])
    aicc = "INDEX([laws.aicc],[#]+1)"
    two = ",".join(f'[@law]="{name}"' for name in TWO_POPULATIONS)
    fields = [
        Field("law", "Distribution", "=INDEX([laws.law],[#]+1)", TEXT),
        Field("two", "Two populations", f"=IF(OR({two}),1,0)", WHOLE),
        Field("lead", "Lead on the Weibull", f'=IF(COUNT({aicc},[weibull_aicc])=2,[weibull_aicc]-{aicc},"")', _AICC),
    ]
    sheet.table("ranks", "Their leads", _RANKED, fields)
    weibull = '=IFERROR(INDEX([laws.aicc],MATCH("weibull",[ranks.law],0)+1),"")'

    def best(column: str, two: int) -> str:
        return f'=IFERROR(INDEX([ranks.{column}],MATCH({two},[ranks.two],0)),"")'

    sheet.values(
        "The best of each kind",
        [
            Value("weibull_aicc", "The Weibull's AICc", weibull, _AICC),
            Value("best_law", "Of one population", best("law", 0), TEXT),
            Value("best_lead", "Its lead", best("lead", 0), _AICC),
            Value("mixed_law", "Of two populations", best("law", 1), TEXT),
            Value("mixed_lead", "Its lead", best("lead", 1), _AICC),
            Value("mixed", "It is clearly better (1 is yes)", f"=IF(N([mixed_lead])>{MIXTURE_LEAD},1,0)", WHOLE),
        ],
    )
    call = rows_of(f'LIFE_FIT({LOG},[mixed_law],,"fisher",entry,last_good)', 5, "[mixed]=1")
    sheet.table("mixture", "Its fit", 5, [Field("all", ("",) * 5, call, NUMBER, columns=("parameter", "estimate"))])
    _trend(sheet)


def _trend(sheet: Sheet) -> None:
    """Whether the mixture's average failure rate rises, or falls, all the way, as the single fit says that it does."""
    seen = "(1-EXP(-MIN(30,([longest]/[scale])^[shape])))"
    time = f"[scale]*(-LN(1-[@share]*{seen}))^(1/[shape])"
    rate = f"-LN(1-MIN(1-1E-12,{mixed_share_failed('[@t]')}))/[@t]"
    fields = [
        Field("share", "Share of the failures by the longest time", _SHARES, "0%"),
        Field("t", f"Time, {UNIT}", f"={time}", ANY_SIZE),
        Field("rate", "Mixture's average rate", f"={rate}", RATE),
        Field("change", "Its change", "=IF([#]=1,0,[@rate]-[^rate])", RATE),
    ]
    sheet.table("trend", "Its trend", len(_SHARES), fields, when="AND([mixed]=1,ISNUMBER([mixture.estimate:1]))")
    same = 'OR(AND([pattern]="wear-out",MIN([trend.change])>=0),AND([pattern]="early failures",MAX([trend.change])<=0))'
    overturns = f"=IF(AND(COUNT([trend.change])>0,{same}),0,[mixed])"
    sheet.values("", [Value("mixed_overturns", "It overturns the advice (1 is yes)", overturns, WHOLE)])


def mixed_share_failed(time: str) -> str:
    """The share failed by `time` under the two-population fit. A defective fit has no second population."""
    fraction, scale1, shape1, scale2, shape2 = (f"[mixture.estimate:{row}]" for row in range(1, 6))

    def failed(scale: str, shape: str) -> str:
        return f"(1-EXP(-EXP(MIN(6,{shape}*LN({time}/{scale})))))"

    rest = f'IF([mixed_law]="weibull_mixture",(1-{fraction})*{failed(scale2, shape2)},0)'
    return f"({fraction}*{failed(scale1, shape1)}+{rest})"
