"""Tails of the binomial distribution in decimal arithmetic, which gives the same digits on every platform.

Among 10⁹ units, one more changes a tail by a part in 10⁹. scipy's incomplete beta function does not keep that
many digits on Windows.
"""

import math
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext

_PRECISE = Context(prec=45, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[])
_NEGLIGIBLE = Decimal("1e-22")
# Beyond these, a unit never or always fails as far as a float can tell.
_LEAST_HAZARD, _GREATEST_HAZARD = Decimal("1e-400"), Decimal(1000)
_LOG_ROOT_TWO_PI = Decimal("0.918938533204672741780329736406")
_STIRLING_FROM = 200
_STIRLING_DIVISORS = (12, -360, 1260, -1680)


class Binomial:
    """The number of failures among units that each survive with probability survival^(time_ratio^shape)."""

    def __init__(self, survival: float, time_ratio: float, shape: float) -> None:
        with localcontext(_PRECISE):
            hazard = -Decimal(survival).ln() * (Decimal(time_ratio).ln() * Decimal(shape)).exp()
            hazard = min(max(hazard, _LEAST_HAZARD), _GREATEST_HAZARD)
            self.surviving = (-hazard).exp()
            self.failing = hazard if hazard < _NEGLIGIBLE else 1 - self.surviving

    def tails(self, units: int, failures: int) -> tuple[float, float]:
        """P(X ≤ failures) and P(X > failures), for failures < units. The tail away from the mean is the one summed."""
        with localcontext(_PRECISE):
            if failures + 1 <= units * self.failing:
                lower = _at_most(failures, units, self.failing, self.surviving)
                return float(lower), float(1 - lower)
            upper = _at_most(units - failures - 1, units, self.surviving, self.failing)
            return float(1 - upper), float(upper)


def _at_most(k: int, n: int, p: Decimal, q: Decimal) -> Decimal:
    """The chance of at most k events of probability p in n trials, summed from k downwards."""
    total = term = _combinations(n, k) * p**k * q ** (n - k)
    odds = q / p
    for events in range(k, 0, -1):
        term *= odds * events / (n - events + 1)
        total += term
        if term <= total * _NEGLIGIBLE:
            break
    return total


def _combinations(n: int, k: int) -> Decimal:
    if min(k, n - k) < _STIRLING_FROM:
        return +Decimal(math.comb(n, k))
    return (_log_factorial(n) - _log_factorial(k) - _log_factorial(n - k)).exp()


def _log_factorial(n: int) -> Decimal:
    """Stirling's series, good to 23 places from _STIRLING_FROM on."""
    x = Decimal(n)
    series = sum(1 / (divisor * x ** (2 * k + 1)) for k, divisor in enumerate(_STIRLING_DIVISORS))
    return (x + Decimal("0.5")) * x.ln() - x + _LOG_ROOT_TWO_PI + series
