"""The fitted law beside a trial law: both tests, gamma-percent lives and the paper's curves."""

from itertools import product

from xlreliability.cells.arguments import Number
from xlreliability.cells.domains import POSITIVE
from xlreliability.templates.kit import UNIT, Axis, Book, Chart, Field, Input, Series, Sheet, Value, array
from xlreliability.templates.kit.style import NUMBER, PROBABILITY, RATE, TEXT, TIME
from xlreliability.templates.pump_drive.data import GROUPED, RAW

BOUNDS = 'IF([raw],"adjusted likelihood bounds","likelihood bounds")'
_POINTS = 50
_LAWS = {"fitted": "[scale],[shape]", "trial": "[law.trial:1],[law.trial:2]"}
_TABLE_1 = "[table_1.lower],[table_1.upper],[table_1.count]"
# The rows of each test's result, and the fewest intervals that it needs.
_TESTS = {"kolmogorov": (3, 1), "pearson": (4, 4)}
# Label, test, and the row in its result.
_STATISTICS = (
    ("Kolmogorov: D (9)", "kolmogorov", 1),
    ("Kolmogorov: λ (10)", "kolmogorov", 2),
    ("Kolmogorov: p", "kolmogorov", 3),
    ("Pearson: χ² (11)", "pearson", 1),
    ("Pearson: degrees of freedom (12)", "pearson", 2),
    ("Pearson: p", "pearson", 3),
    ("Pearson: fewest failures expected", "pearson", 4),
)


def _curve(title: str, key: str, axis: Axis) -> Chart:
    trial = Series("Trial distribution", "curves.t", f"curves.trial_{key}", "dashes")
    return Chart(
        title,
        Axis("Time, [time_unit]", low=0),
        axis,
        [Series("Fitted distribution", "curves.t", f"curves.{key}"), trial],
    )


SURVIVAL = _curve("Figure 5. Probability of no failure", "survival", Axis("Share still working", "0%", 0, 1))
HAZARD = _curve("Figure 6. Failure rate", "hazard", Axis("Failure rate, 1/[time_unit]", "0.0E+00", low=0))
_DENSITY = _curve("Figure 7. Density of failures", "density", Axis("Density, 1/[time_unit]", "0.0E+00", low=0))
_LIVES = Chart(
    "Gamma-percent life",
    Axis("Share that must survive, γ", "0%", 0.5, 1),
    Axis("Life, [time_unit]", low=0),
    [
        Series("Fitted distribution", "lives.gamma", "lives.fitted", "marked line"),
        Series("Trial distribution", "lives.gamma", "lives.trial", "dashes"),
    ],
)


def add(book: Book, example: bool) -> None:
    sheet = book.sheet(
        "Fit",
        "The distribution and its tests",
        "The fitted distribution, beside a trial distribution such as one read from probability paper.",
    )
    scale = Number("Empty: from the line on Weibull paper", POSITIVE)
    inputs = [
        Input("trial_scale", "Trial scale (η)", 105000 if example else None, scale, UNIT, optional=True),
        Input("trial_shape", "Trial shape (β)", 2.87 if example else None, scale, "no unit", optional=True),
    ]
    sheet.inputs(
        "Inputs", inputs, "These start as the paper's distribution (14). With your own data, clear them." * example
    )
    trial = ["=IF(ISBLANK(trial_scale),[life_632],trial_scale)", "=IF(ISBLANK(trial_shape),[line_shape],trial_shape)"]
    law = [
        Field("name", "Parameter", ["Scale (η), [time_unit]", "Shape (β)"], TEXT),
        Field("estimate", "Fitted distribution", ["=[scale]", "=[shape]"], TIME),
        Field("trial", "Trial distribution", trial, TIME),
        Field("lower", "Fitted, lower bound", "=INDEX([fit.lower],[#]+1)", TIME),
        Field("upper", "Fitted, upper bound", "=INDEX([fit.upper],[#]+1)", TIME),
    ]
    sheet.table("law", "The Weibull distribution", 2, law, f'="These are "&{BOUNDS}&"."')
    sheet.charts("", [SURVIVAL, HAZARD, _DENSITY, _LIVES], height=300)
    _tests(sheet)
    lives = [Field("gamma", "Share that must survive, γ", [0.99, 0.98, 0.95, 0.9, 0.8, 0.7, 0.5], "0%")]
    lives += [
        Field(key, f"{key.title()} distribution, [time_unit]", f"{{=WEIBULL_LIFE([lives.gamma],{law})}}", TIME)
        for key, law in _LAWS.items()
    ]
    sheet.table("lives", "Gamma-percent lives, equation (15)", 7, lives)


def _statistic(law: str, test: str, row: int) -> str:
    """χ² overflows for a law far from the data, such as the paper's beside a user's own times. Its p is then 0."""
    cell, lacking = f"[{law}_{test}.value:{row}]", "NA()"
    if (test, row) == ("pearson", 1):
        lacking = f'IF(ISNUMBER([{law}_{test}.value:3]),"enormous",NA())'
    return f'=IF([intervals]<{_TESTS[test][1]},"not made",IF(ISNUMBER({cell}),{cell},{lacking}))'


def _tests(sheet: Sheet) -> None:
    def column(law: str) -> list[str]:
        cells = [_statistic(law, test, row) for _, test, row in _STATISTICS]
        least = f"MIN([{law}:3],[{law}:6])"
        return [*cells, f'=IF([intervals]=0,"not made",IF({least}<significance,"rejected","not rejected"))']

    fields = [Field("name", "Statistic", [*(label for label, *_ in _STATISTICS), "Verdict"], TEXT)]
    fields += [Field(key, f"{key.title()} distribution", column(key), "0.0###") for key in _LAWS]
    note = (
        "Both tests use Table 1, and take the distribution as fitted to these data. Kolmogorov's p is then too kind, "
        "and Pearson's is rough where an interval expects under 5 failures. For raw times, LIFE_GOODNESS is stricter."
    )
    sheet.table("tests", "Kolmogorov's and Pearson's tests", len(_STATISTICS) + 1, fields, note)


def add_workings(sheet: Sheet) -> None:
    raw = f'LIFE_FIT({RAW},"weibull",confidence_level,[bounds])'
    grouped = f'LIFE_FIT_GROUPED({GROUPED},"weibull",confidence_level)'
    keys = ("parameter", "estimate", "error", "lower", "upper")
    fit = Field("all", ("",) * len(keys), array(f"IF([raw],{raw},{grouped})"), columns=keys)
    sheet.table("fit", "What LIFE_FIT gives", 8, [fit])
    best = f"{{=IF([raw],WEIBULL_FIT({RAW}),WEIBULL_FIT_GROUPED({GROUPED}))}}"
    sheet.table("best", "What WEIBULL_FIT gives", 1, [Field("all", ("Scale", "Shape"), best, columns=("eta", "beta"))])
    mission = '=IF(ISBLANK(mission_time),"no mission",WEIBULL_P(mission_time,[scale],[shape]))'
    sheet.values(
        "The fit",
        [
            Value("scale", "Scale (η)", "=[best.eta]", TIME, UNIT),
            Value("shape", "Shape (β)", "=[best.beta]", NUMBER),
            Value("bounds", "Its bounds", '=IF([raw],"adjusted","likelihood")', TEXT),
            Value("mean_life", "Mean life", "=WEIBULL_MEAN([scale],[shape])", TIME, UNIT),
            Value("gamma_life", "Life at the survival level", "=WEIBULL_LIFE(survival,[scale],[shape])", TIME, UNIT),
            Value("mission", "Chance to last the mission", mission, PROBABILITY),
        ],
    )
    for (key, law), (test, (rows, least)) in product(_LAWS.items(), _TESTS.items()):
        call = array(f"{test.upper()}_TEST({_TABLE_1},{law})", f"[intervals]>={least}")
        pairs = Field("all", ("Statistic", "Value"), call, columns=("label", "value"))
        sheet.table(f"{key}_{test}", f"{test.title()}'s test of the {key} distribution", rows, [pairs])
    # The curves start after 0, where the rates are infinite for a shape below 1.
    fields = [Field("t", "Time, [time_unit]", f"=1.1*[longest]*([#]-0.5)/{_POINTS}", TIME)]
    for prefix, law in zip(("", "trial_"), _LAWS.values(), strict=True):
        for key, function, form in (
            ("survival", "P", PROBABILITY),
            ("hazard", "HAZARD", RATE),
            ("density", "PDF", RATE),
        ):
            heading = f"{prefix}{key}".replace("_", " ").capitalize()
            fields.append(Field(prefix + key, heading, f"{{=WEIBULL_{function}([curves.t],{law})}}", form))
    sheet.table("curves", "The curves", _POINTS, [*fields, Field("cdf", "Failed", "=1-[@survival]", PROBABILITY)])
