"""The paper's printed figures."""

from xlreliability.templates.kit import Book, Comparison, Field, paper_check
from xlreliability.templates.kit.style import NUMBER, RATE, WHOLE
from xlreliability.templates.pump_drive.data import PAPER_COUNTS, PAPER_EDGES

_CITATION = (
    "“Construction of a mathematical model of the reliability of the electric drive of pump units”, chapter 6, "
    "DOI 10.30890/2709-2313.2021-07-08-001."
)
_DATA = "[paper.lower],[paper.upper],[paper.count]"
_PRINTED_LAW = "105000,2.87"
_FIT = f"WEIBULL_FIT_GROUPED({_DATA})"
_FITTED_LAW = f"INDEX({_FIT},1,1),INDEX({_FIT},1,2)"
_WINDING = "SERIES_MEAN({29000;6250;6000},{0.64;1;0.5})"
_ROWS = {"d": 1, "lambda": 2, "chi2": 1, "p_value": 3}
_HAZARDS = (7.19e-6, 5.1e-6, 8.88e-6, 1.36e-6, 2.16e-6, 3.7e-6)
_HAZARD_REASONS = (
    "Agrees with the table. Equation (4) as printed lacks the division by Δt that the table makes.",
    "Agrees.",
    "Agrees.",
    *["The exponent is misprinted: ×10⁻⁵, not ×10⁻⁶."] * 3,
)


def _test(test: str, label: str, law: str = _PRINTED_LAW) -> str:
    return f"=INDEX({test}_TEST({_DATA},{law}),{_ROWS[label]},2)"


_SECTIONS = {
    "Table 1": [
        Comparison("Intervals, equation (1)", 6.136, "=1+3.3*LOG10(36)", NUMBER),
        Comparison(
            "Width Δt, h",
            27033.33,
            "=(180700-18500)/6",
            "#,##0.00",
            "Agrees. Equation (2) as printed divides by N; this figure divides by k.",
        ),
        *(
            Comparison(
                f"Failure rate in interval {n}, 1/h",
                printed,
                f"=INDEX(LIFE_TABLE_GROUPED({_DATA}),{n + 1},7)",
                RATE,
                why,
            )
            for n, (printed, why) in enumerate(zip(_HAZARDS, _HAZARD_REASONS, strict=True), 1)
        ),
    ],
    "The tests of the printed distribution (a = 105,000 h, b = 2.87)": [
        Comparison("Kolmogorov's D", 1.5, _test("KOLMOGOROV", "d"), "0.0###", "A slip for 0.15: D cannot exceed 1."),
        Comparison("Kolmogorov's λ", 0.9, _test("KOLMOGOROV", "lambda"), NUMBER, "Rounded in the paper."),
        Comparison(
            "Kolmogorov's P", 0.393, _test("KOLMOGOROV", "p_value"), NUMBER, "0.393 is P at the rounded λ = 0.9."
        ),
        Comparison(
            "Pearson's χ²",
            3.97e-30,
            _test("PEARSON", "chi2"),
            "[<0.001]0.00E+00;0.00",
            "Equation (11) does not give the printed value. The end intervals are opened to 0 and to infinity.",
        ),
        Comparison(
            "Pearson's P",
            0.99,
            _test("PEARSON", "p_value"),
            "0.00##",
            "The paper accepts these parameters; the test rejects them.",
        ),
    ],
    "The distribution": [
        Comparison(
            "Shape from 105,000 and 149,000 h",
            2.87,
            "=WEIBULL_SHAPE(105000,149000)",
            NUMBER,
            "Equation (8) gives this.",
        ),
        Comparison(
            "Scale, h", 105000, f"=INDEX({_FIT},1,1)", WHOLE, "Read off a graph there; by maximum likelihood here."
        ),
        Comparison("Shape", 2.87, f"=INDEX({_FIT},1,2)", NUMBER, "Likewise."),
        Comparison(
            "Pearson's χ² of that fit", "not given", _test("PEARSON", "chi2", _FITTED_LAW), "0.00", "A much closer fit."
        ),
        Comparison(
            "Pearson's P of that fit",
            "not given",
            _test("PEARSON", "p_value", _FITTED_LAW),
            "0.00",
            "So a Weibull distribution is not rejected.",
        ),
        Comparison("K_b at b = 2.87", 0.891, "=WEIBULL_MEAN(1,2.87)", NUMBER),
        Comparison(
            "Mean life: the least possible, h",
            61738.89,
            "=SUMPRODUCT([paper.lower],[paper.count])/36",
            WHOLE,
            "Even with every life at the start of its interval, the counts give more than the printed mean.",
        ),
        Comparison(
            "Mean life of the printed distribution, h",
            61738.89,
            f"=WEIBULL_MEAN({_PRINTED_LAW})",
            WHOLE,
            "The printed mean would shorten every gamma-percent life (15) by a third.",
        ),
    ],
    "The stator winding": [
        Comparison(
            "Life to overhaul (16), h",
            "not given",
            f"={_WINDING}",
            "#,##0.00",
            "Far below the motors' lives: its constants come from a handbook, not from these data.",
        ),
        Comparison("Time to failure (17), h", "not given", f"=0.95*{_WINDING}", "#,##0.00", "Likewise."),
    ],
}


def add(book: Book) -> None:
    fields = [
        Field("lower", "From, h", PAPER_EDGES[:-1], WHOLE),
        Field("upper", "To, h", PAPER_EDGES[1:], WHOLE),
        Field("count", "Failures", PAPER_COUNTS, WHOLE),
    ]
    paper_check(book, _CITATION, _SECTIONS).table("paper", "The paper's counts", len(PAPER_COUNTS), fields)
