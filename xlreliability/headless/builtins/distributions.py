"""Probability distributions, with each tail worked out directly, so that a small probability keeps its digits.

Degrees of freedom and counts are cut to whole numbers, as in Excel.
"""

import math
from bisect import bisect_left
from functools import cache
from typing import Any

from xlreliability.headless.builtins.arguments import integer, logical, number, require
from xlreliability.headless.builtins.declaration import supply

_FEW_TRIALS = 5000  # up to here logarithms keep 11 digits, and spare the slow import of scipy.stats


@cache
def _special() -> Any:
    from scipy import special

    return special


def _standard_quantile(p: float) -> float:
    require(0 < p < 1)
    return float(_special().ndtri(p))


@supply("NORM.DIST NORMDIST", number, number, number, logical)
def normal(x: float, mean: float, sigma: float, cumulative: bool = True) -> float:
    require(sigma > 0)
    z = (x - mean) / sigma
    return math.erfc(-z / math.sqrt(2)) / 2 if cumulative else math.exp(-z * z / 2) / (sigma * math.sqrt(math.tau))


@supply("NORM.INV NORMINV", number, number, number)
def normal_quantile(p: float, mean: float, sigma: float) -> float:
    require(sigma > 0)
    return mean + sigma * _standard_quantile(p)


@supply("LOGNORM.DIST LOGNORMDIST", number, number, number, logical)
def lognormal(x: float, mean: float, sigma: float, cumulative: bool = True) -> float:
    return normal(math.log(x), mean, sigma, cumulative) / (1 if cumulative else x)


supply("NORM.S.DIST NORMSDIST", number, logical)(lambda z, cumulative=True: normal(z, 0, 1, cumulative))
supply("NORM.S.INV NORMSINV", number)(_standard_quantile)
supply("LOGNORM.INV LOGINV", number, number, number)(lambda p, mean, sigma: math.exp(normal_quantile(p, mean, sigma)))


@supply("WEIBULL.DIST WEIBULL", number, number, number, logical)
def weibull(x: float, shape: float, scale: float, cumulative: bool) -> float:
    require(x >= 0 and shape > 0 and scale > 0)
    hazard = (x / scale) ** shape
    if cumulative:
        return -math.expm1(-hazard)
    return shape / scale * math.pow(x / scale, shape - 1) * math.exp(-hazard) if x else 0.0


@supply("EXPON.DIST EXPONDIST", number, number, logical)
def exponential(x: float, rate: float, cumulative: bool) -> float:
    require(x >= 0 and rate > 0)
    return -math.expm1(-rate * x) if cumulative else rate * math.exp(-rate * x)


@supply("GAMMA.DIST GAMMADIST", number, number, number, logical)
def gamma(x: float, shape: float, scale: float, cumulative: bool) -> float:
    require(x >= 0 and shape > 0 and scale > 0)
    if cumulative:
        return float(_special().gammainc(shape, x / scale))
    return math.exp(_special().xlogy(shape - 1, x / scale) - x / scale - math.lgamma(shape)) / scale


@supply("GAMMA.INV GAMMAINV", number, number, number)
def gamma_quantile(p: float, shape: float, scale: float) -> float:
    require(0 <= p < 1 and shape > 0 and scale > 0)
    return scale * float(_special().gammaincinv(shape, p))


@supply("CHISQ.DIST.RT CHIDIST", number, integer)
def chisq_above(x: float, freedom: int) -> float:
    require(x >= 0 and freedom >= 1)
    return float(_special().gammaincc(freedom / 2, x / 2))


@supply("CHISQ.INV.RT CHIINV", number, integer)
def chisq_exceeded(p: float, freedom: int) -> float:
    require(0 < p <= 1 and freedom >= 1)
    return 2 * float(_special().gammainccinv(freedom / 2, p))


supply("CHISQ.DIST", number, integer, logical)(lambda x, freedom, cumulative: gamma(x, freedom / 2, 2, cumulative))
supply("CHISQ.INV", number, integer)(lambda p, freedom: gamma_quantile(p, freedom / 2, 2))


@supply("BETA.DIST", number, number, number, logical, number, number, gaps_are_defaults=True)
def beta(x: float, a: float, b: float, cumulative: bool, low: float = 0, high: float = 1) -> float:
    require(a > 0 and b > 0 and low <= x <= high and low < high)
    special, share = _special(), (x - low) / (high - low)
    if cumulative:
        return float(special.betainc(a, b, share))
    return math.exp(special.xlogy(a - 1, share) + special.xlog1py(b - 1, -share) - special.betaln(a, b)) / (high - low)


@supply("BETADIST", number, number, number, number, number, gaps_are_defaults=True)
def beta_below(x: float, a: float, b: float, low: float = 0, high: float = 1) -> float:
    return beta(x, a, b, True, low, high)


@supply("BETA.INV BETAINV", number, number, number, number, number, gaps_are_defaults=True)
def beta_quantile(p: float, a: float, b: float, low: float = 0, high: float = 1) -> float:
    require(0 < p < 1 and a > 0 and b > 0 and low < high)
    return low + (high - low) * float(_special().betaincinv(a, b, p))


@supply("T.DIST.RT", number, integer)
def t_above(x: float, freedom: float) -> float:
    require(freedom >= 1)
    return float(_special().stdtr(freedom, -x))


@supply("T.DIST", number, integer, logical)
def student(x: float, freedom: int, cumulative: bool) -> float:
    if cumulative:
        return t_above(-x, freedom)
    require(freedom >= 1)
    logarithm = -(freedom + 1) / 2 * math.log1p(x * x / freedom) - _special().betaln(0.5, freedom / 2)
    return math.exp(logarithm) / math.sqrt(freedom)


@supply("TDIST T.DIST.2T", number, integer, integer)
def t_tails(x: float, freedom: int, tails: int = 2) -> float:
    require(x >= 0 and tails in (1, 2))
    return tails * t_above(x, freedom)


@supply("T.INV", number, integer)
def t_quantile(p: float, freedom: int) -> float:
    """From |T|² = F(1, n), since scipy's own inverse has been less exact in some of its versions."""
    require(0 < p < 1)
    return math.copysign(math.sqrt(f_exceeded(2 * min(p, 1 - p), 1, freedom)), p - 0.5)


supply("T.INV.2T TINV", number, integer)(lambda p, freedom: -t_quantile(p / 2, freedom))


@supply("F.DIST.RT FDIST", number, integer, integer)
def f_above(x: float, first: int, second: int) -> float:
    require(x >= 0 and first >= 1 and second >= 1)
    return float(_special().fdtrc(first, second, x))


@supply("F.DIST", number, integer, integer, logical)
def fisher(x: float, first: int, second: int, cumulative: bool) -> float:
    require(x >= 0 and first >= 1 and second >= 1)
    total = first * x + second
    below = beta(first * x / total, first / 2, second / 2, cumulative)
    return below if cumulative else below * first * second / total**2


@supply("F.INV", number, integer, integer)
def f_quantile(p: float, first: int, second: int) -> float:
    require(0 <= p < 1 and first >= 1 and second >= 1)
    a, b = first / 2, second / 2
    return b * float(_special().betaincinv(a, b, p)) / (a * float(_special().betainccinv(b, a, p)))


@supply("F.INV.RT FINV", number, integer, integer)
def f_exceeded(p: float, first: int, second: int) -> float:
    require(0 < p <= 1 and first >= 1 and second >= 1)
    return 1 / f_quantile(p, second, first) if p < 1 else 0.0


@supply("CONFIDENCE CONFIDENCE.NORM", number, number, integer)
def confidence(alpha: float, sigma: float, size: int) -> float:
    require(0 < alpha < 1 and sigma > 0 and size >= 1)
    return -_standard_quantile(alpha / 2) * sigma / math.sqrt(size)


@supply("CONFIDENCE.T", number, number, integer)
def confidence_t(alpha: float, sigma: float, size: int) -> float:
    require(0 < alpha < 1 and sigma > 0 and size >= 1)
    require(size > 1, "#DIV/0!")
    return -t_quantile(alpha / 2, size - 1) * sigma / math.sqrt(size)


@supply("POISSON.DIST POISSON", number, number, logical)
def poisson(x: float, mean: float, cumulative: bool) -> float:
    require(x >= 0 and mean >= 0)
    return float(_special().gammaincc(int(x) + 1, mean)) if cumulative else gamma(mean, int(x) + 1, 1, False)


@supply("BINOM.DIST BINOMDIST", number, integer, number, logical)
def binomial(x: float, trials: int, p: float, cumulative: bool) -> float:
    k = math.floor(x)
    require(0 <= k <= trials and 0 <= p <= 1)
    if not cumulative and trials > _FEW_TRIALS:
        from scipy.stats import binom

        return float(binom.pmf(k, trials, p))
    if not cumulative:
        return beta(p, k + 1, trials - k + 1, False) / (trials + 1)
    return float(_special().betaincc(k + 1, trials - k, p)) if k < trials else 1.0


@supply("BINOM.DIST.RANGE", integer, number, number, number, gaps_are_defaults=True)
def binomial_range(trials: int, p: float, least: float, most: float | None = None) -> float:
    low, high = math.floor(least), math.floor(least if most is None else most)
    require(0 <= low <= high <= trials)
    if low == high or low == 0:
        return binomial(high, trials, p, low < high)
    if low <= trials * p:
        return binomial(high, trials, p, True) - binomial(low - 1, trials, p, True)
    beyond = beta_below(p, high + 1, trials - high) if high < trials else 0
    return beta_below(p, low, trials - low + 1) - beyond


@supply("BINOM.INV CRITBINOM", integer, number, number)
def binomial_quantile(trials: int, p: float, alpha: float) -> int:
    require(trials >= 0 and 0 < p < 1 and 0 < alpha < 1)
    reached = alpha * (1 - 1e-14)  # a sum that equals alpha but for rounding has reached it
    return bisect_left(range(trials), True, key=lambda k: binomial(k, trials, p, True) >= reached)


@supply("NEGBINOM.DIST NEGBINOMDIST", number, integer, number, logical)
def negative_binomial(x: float, successes: int, p: float, cumulative: bool = False) -> float:
    require(x >= 0 and successes >= 1 and 0 < p < 1)
    return beta(p, successes, int(x) + 1, cumulative) * (1 if cumulative else p / (successes + int(x)))


@supply("HYPGEOM.DIST HYPGEOMDIST", number, integer, integer, integer, logical)
def hypergeometric(x: float, drawn: int, marked: int, population: int, cumulative: bool = False) -> float:
    from scipy.stats import hypergeom

    require(x >= 0 and 0 <= drawn <= population and 0 <= marked <= population and max(x, population) < 2**53)
    return float((hypergeom.cdf if cumulative else hypergeom.pmf)(int(x), population, marked, drawn))
