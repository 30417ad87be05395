"""The calls that read the log, each made once, and the figures that follow from them."""

from xlreliability.templates.accelerated_test.stresses import BOTH, FIRST, SECOND, Stress, level_name, name_pair
from xlreliability.templates.kit import UNIT, Field, Sheet, Value, array, rows_of
from xlreliability.templates.kit.style import ANY_SIZE, NUMBER, TEXT, WHOLE

MOST_LEVELS = 100
MODEL = "times,[log.stresses],failed,counts,[relations],distribution"
FITTED = "[log.readable]=1"
_BOUNDS = ("estimate", "lower", "upper")


def add_workings(sheet: Sheet) -> None:
    _regression(sheet)
    _levels(sheet)
    _use(sheet)


def _figure(key: str, label: str, formula: str, form: str = NUMBER, unit: str = "") -> Value:
    return Value(key, label, f'=IF([tabled]=1,{formula},"")', form, unit)


def _regression(sheet: Sheet) -> None:
    given = "AND([log.entries]>0,[confidence_level.ok],[distribution.ok],[relation.ok],[second_relation.ok])"
    sheet.values(
        "The model",
        [
            Value("ready", "Every check passes", '=[problem]=""', TEXT),
            Value("given", "There is something to fit (1 is yes)", f"=IF({given},1,0)", WHOLE),
            Value("two", "There are two stresses (1 is yes)", '=IF(SUMPRODUCT(--(second_stresses<>""))>0,1,0)', WHOLE),
            Value("relations", "Their relations", '=relation&IF([two]=1,","&second_relation,"")', TEXT),
            Value("lognormal", "Its spread is sigma (1 is yes)", '=IF(TRIM(distribution)="lognormal",1,0)', WHOLE),
            _figure("spread", "Shape or sigma", "INDEX([fit.estimate],3+[two])"),
            _figure("slope", "Slope on probability paper", "IF([lognormal]=1,1/[spread],[spread])"),
            Value(
                "longest",
                "Longest time on test",
                f'=IF({FITTED},INDEX(LIFE_SUMMARY(times,failed,counts),3,2),"")',
                ANY_SIZE,
                UNIT,
            ),
        ],
    )
    keys = ("parameter", "estimate", "error", "lower", "upper")
    fit = rows_of(f"LIFE_REGRESSION({MODEL},confidence_level)", 4, "[given]=1")
    sheet.table("fit", "The parameters", 4, [Field("all", keys, fit, NUMBER, columns=keys)])
    pair = ("label", "value")
    tests = array(f"LIFE_REGRESSION_TEST({MODEL})", "[tabled]=1")
    sheet.table("tests", "The tests of the model", 6, [Field("all", pair, tests, NUMBER, columns=pair)])


def _levels(sheet: Sheet) -> None:
    keys = ("number", "failures", "running", "shape", "own_b10", "fitted_b10", "stress1", "stress2")
    levels = rows_of(f"LIFE_REGRESSION_LEVELS({MODEL})", MOST_LEVELS + 1, FITTED)

    def where(condition: str, formula: str) -> str:
        return f'=IF({condition},{formula},"")'

    listed, failing = "ISNUMBER([@number])", "N([@failures])>0"
    fields = [
        Field("all", keys, levels, "General", columns=keys),
        Field("key", "As a group", where(listed, '[@stress1]&"|"&[@stress2]'), TEXT),
        Field("name", "Name", where(listed, level_name("[@stress1]", "[@stress2]")), TEXT),
        *(Field(f"failing{n}", "With failures", where(failing, f"[@stress{n}]"), "General") for n in (1, 2)),
    ]
    sheet.table("levels", "The levels", MOST_LEVELS + 1, fields)
    tabled = f"=IF(AND([level_count]>0,[level_count]<={MOST_LEVELS}),1,0)"
    sheet.values(
        "Among the levels",
        [
            Value("level_count", "How many", "=COUNT([levels.number])", WHOLE),
            Value("tabled", "All are listed (1 is yes)", tabled, WHOLE),
            _figure("failure_count", "Failures", "SUM([levels.failures])", WHOLE),
            _figure("mildest", "The mildest", "MATCH(MAX([levels.fitted_b10]),[levels.fitted_b10],0)", WHOLE),
            _figure("harshest", "The harshest", "MATCH(MIN([levels.fitted_b10]),[levels.fitted_b10],0)", WHOLE),
        ],
    )
    sheet.book.check(
        f"AND({FITTED},[tabled]=0)",
        f'"Sheet Data has more than {MOST_LEVELS} levels of stress: round the stresses to the levels that were set."',
    )


def _use(sheet: Sheet) -> None:
    def level(stress: Stress) -> Field:
        n, given = stress.number, f"{stress.prefix}use_stress"
        chosen = f"IF(ISNUMBER({given}),{given},INDEX([levels.stress{n}],[mildest]))"
        return Field(f"stress{n}", stress.title, f'=IF(AND([tabled]=1,{stress.present}),{chosen},"")', "General")

    def gap(stress: Stress) -> Value:
        failing = f"[levels.failing{stress.number}]"
        beyond = f"ROUND(MAX(0,MIN({failing})-{stress.use},{stress.use}-MAX({failing})),10)"
        return _figure(f"gap{stress.number}", f"{stress.title} beyond the failures", f"IF({stress.present},{beyond},0)")

    sheet.table("use", "The stresses in use", 1, [level(stress) for stress in BOTH])
    name_pair(sheet.book, "use.both", "use.stress1")
    lives = array(f"LIFE_REGRESSION_AT([lives.level],[use.both],{MODEL},confidence_level)", "[tabled]=1")
    fields = [Field("level", "Survival", (0.9, 0.5), "0%"), Field("all", _BOUNDS, lives, ANY_SIZE, columns=_BOUNDS)]
    sheet.table("lives", f"Lives in use, {UNIT}", 2, fields)
    sheet.values("In use", [_figure("use_name", "The level", level_name(FIRST.use, SECOND.use), TEXT), *map(gap, BOTH)])
    sheet.book.check(
        "AND([tabled]=1,NOT(AND(N([lives.estimate:1])>0,N([lives.estimate:2])>0)))",
        '"The stress in use lies so far from the test that its life is beyond any cell: check it and its unit."',
    )
