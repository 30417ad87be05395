"""The stator winding: three kinds of insulation in series, equations (16) to (23)."""

from xlreliability.cells.arguments import Number
from xlreliability.cells.domains import POSITIVE, POSITIVE_PROBABILITY
from xlreliability.templates.kit import Axis, Book, Chart, Field, Input, Series, Value
from xlreliability.templates.kit.style import NUMBER, PROBABILITY, TEXT, TIME

_STEPS = 20
_LAYERS = "[layers.scale],[layers.shape]"
_KEYS = ("turn", "ground", "phase")
_INPUTS = (
    Input("turn_scale", "Turn insulation: scale (η)", 29000, Number("Equation (20)", POSITIVE), "h"),
    Input("turn_shape", "Turn insulation: shape (β)", 0.64, Number("Equation (20)", POSITIVE), "no unit"),
    Input("ground_rate", "Ground insulation: failure rate", 0.00016, Number("Equation (21)", POSITIVE), "1/h"),
    Input("phase_scale", "Phase insulation: scale (η)", 6000, Number("Equation (22)", POSITIVE), "h"),
    Input("phase_shape", "Phase insulation: shape (β)", 0.5, Number("Equation (22)", POSITIVE), "no unit"),
    Input(
        "resistance_probability",
        "Insulation resistance holds",
        0.95,
        Number("P(R) in equation (18)", POSITIVE_PROBABILITY),
        "chance",
        "0.0##%",
    ),
)


def add(book: Book) -> None:
    sheet = book.sheet(
        "Winding",
        "The stator winding",
        "Each insulation fails when its breakdown voltage falls below the voltage across it, and any one fails the "
        "winding. The constants are a handbook's, for STD motors; they owe nothing to the lives on the other sheets.",
    )
    sheet.inputs("Inputs", _INPUTS)
    sheet.values(
        "Results",
        [
            Value("winding_life", "Mean life to overhaul", f"=SERIES_MEAN({_LAYERS})", TIME, "h", "Equation (16)"),
            Value(
                "winding_mean_time",
                "Mean time to failure",
                "=resistance_probability*[winding_life]",
                TIME,
                "h",
                "Equation (17)",
            ),
        ],
    )
    x, y = Axis("Time, h", low=0), Axis("Probability", "0%", 0, 1)
    whole = [
        Series("No breakdown, H", "winding.t", "winding.h"),
        Series("No failure, P", "winding.t", "winding.p", "dashes"),
    ]
    each = [Series(key.title(), "winding.t", f"winding.{key}") for key in _KEYS]
    sheet.charts(
        "", [Chart("The whole winding", x, y, whole), Chart("No breakdown of each insulation", x, y, each)], height=320
    )
    layers = [
        Field("name", "Insulation", [key.title() for key in _KEYS], TEXT),
        Field("scale", "Scale (η), h", ["=turn_scale", "=1/ground_rate", "=phase_scale"], TIME),
        Field("shape", "Shape (β)", ["=turn_shape", 1, "=phase_shape"], NUMBER),
        Field("mean", "Mean life, h", f"{{=WEIBULL_MEAN({_LAYERS})}}", TIME),
    ]
    sheet.table("layers", "The three distributions", len(_KEYS), layers)
    course = [
        Field("t", "Time, h", f"=4*[winding_life]*(([#]-1)/{_STEPS})^2", TIME),
        *(
            Field(key, key.title(), f"{{=WEIBULL_P([t],[layers.scale:{n}],[layers.shape:{n}])}}", PROBABILITY)
            for n, key in enumerate(_KEYS, 1)
        ),
        Field("h", "H (23)", f"{{=SERIES_P([t],{_LAYERS})}}", PROBABILITY),
        Field("p", "P (18)", "=resistance_probability*[@h]", PROBABILITY),
    ]
    sheet.table("winding", "The winding in time", _STEPS + 1, course)
