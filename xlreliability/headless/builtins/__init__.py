"""Built-in functions that the calculator lacks or gets wrong, by Excel's rules. Names have no `_xlfn.`.

Fault: built-ins.
"""

from xlreliability.headless.builtins import (
    arrays,
    conditional,
    dates,
    distributions,
    finance,
    lookup,
    maths,
    regression,
    statistics,
    text,
    units,
)
from xlreliability.headless.builtins.declaration import REPLACEMENTS, Replacement

FAMILIES = {
    "Lookups": lookup,
    "Conditional sums and counts": conditional,
    "Rounding and mathematics": maths,
    "Statistics": statistics,
    "Distributions": distributions,
    "Regression and matrices": regression,
    "Arrays": arrays,
    "Dates": dates,
    "Finance": finance,
    "Text": text,
    "Units": units,
}

__all__ = ["FAMILIES", "REPLACEMENTS", "Replacement"]
