"""Populations of two kinds of unit: two Weibull components, or one and a remainder that never fails.

`likelihood` combines the components' terms, `starts` and `maximum` search among the many maxima, `fit` gives bounds,
and `distribution` evaluates a mixture whose parameters are known.
"""

from typing import NamedTuple


class MixtureLaw(NamedTuple):
    """A law whose first parameter is the fraction of the units that belong to the first Weibull component."""

    name: str
    parameters: tuple[str, ...]

    @property
    def components(self) -> int:
        return len(self.parameters) // 2


MIXTURE = MixtureLaw("weibull_mixture", ("fraction", "scale1", "shape1", "scale2", "shape2"))
DEFECTIVE = MixtureLaw("weibull_defective", ("fraction", "scale", "shape"))
MIXTURES = {law.name: law for law in (MIXTURE, DEFECTIVE)}
