"""The life laws in mpmath, straight from their textbook formulas. A row of data is (lower, upper, count)."""

import mpmath as mp

DIGITS = 100
_MIXTURES = ("weibull_mixture", "weibull_defective")


def _normal_tails(z):
    return mp.ncdf(z), mp.ncdf(-z)


def _gamma_tails(shape, x):
    if x < shape + 1:
        failed = mp.exp(shape * mp.log(x) - x - mp.loggamma(shape + 1)) * mp.hyp1f1(1, shape + 1, x, maxterms=10**6)
        return failed, 1 - failed
    survived = mp.gammainc(shape, x, mp.inf, regularized=True)
    return 1 - survived, survived


def tails(law, t, values):
    """The shares failed and surviving at t."""
    if law in _MIXTURES:
        first, rest = tails("weibull", t, values[1:3]), tails("weibull", t, values[3:]) if values[3:] else (0, 1)
        return tuple(values[0] * one + (1 - values[0]) * other for one, other in zip(first, rest, strict=True))
    if law == "weibull3":
        return tails("weibull", None if t is None else t - values[2], values[:2])
    if t is None or (t <= 0 and law != "normal"):
        return mp.mpf(0), mp.mpf(1)
    first, second = mp.mpf(values[0]), mp.mpf(1 if law == "exponential" else values[1])
    if law in ("weibull", "exponential"):
        spent = min((t / first) ** second, mp.mpf(10) ** 30)
        return -mp.expm1(-spent), mp.exp(-spent)
    if law == "loglogistic":
        odds = (t / first) ** second
        return odds / (1 + odds), 1 / (1 + odds)
    if law == "gamma":
        return _gamma_tails(second, t / first)
    return _normal_tails(((mp.log(t) if law == "lognormal" else t) - first) / second)


def log_density(law, t, values):
    if law in _MIXTURES:
        rest = mp.exp(log_density("weibull", t, values[3:])) if values[3:] else 0
        return mp.log(values[0] * mp.exp(log_density("weibull", t, values[1:3])) + (1 - values[0]) * rest)
    if law == "weibull3":
        return log_density("weibull", t - values[2], values[:2])
    first = mp.mpf(values[0])
    if law == "exponential":
        return -mp.log(first) - t / first
    second = mp.mpf(values[1])
    if law == "weibull":
        return mp.log(second / t) + second * mp.log(t / first) - (t / first) ** second
    if law == "loglogistic":
        return mp.log(second / t) + second * mp.log(t / first) - 2 * mp.log1p((t / first) ** second)
    if law == "gamma":
        return second * mp.log(t / first) - t / first - mp.loggamma(second) - mp.log(t)
    z = ((mp.log(t) if law == "lognormal" else t) - first) / second
    return -(z**2) / 2 - mp.log(second * mp.sqrt(2 * mp.pi) * (t if law == "lognormal" else 1))


def loglik(law, rows, values):
    total = mp.mpf(0)
    for lower, upper, count in rows:
        lower, upper = (None if end is None else mp.mpf(end) for end in (lower, upper))
        if lower == upper:
            total += count * log_density(law, lower, values)
            continue
        before, after = tails(law, lower, values), (1, 0) if upper is None else tails(law, upper, values)
        total += count * mp.log(after[0] - before[0] if before[0] < 0.5 else before[1] - after[1])
    return total


@mp.workdps(DIGITS)
def polish(law, rows, values, rounds=2):
    """Newton's method from `values`: the maximum beside them, its standard errors and its log-likelihood."""
    x, size = mp.matrix([mp.mpf(value) for value in values]), len(values)
    for _ in range(rounds):
        units = [abs(value) for value in x]
        if law in ("normal", "lognormal"):
            units[0] = x[1]
        step = mp.mpf(10) ** -20

        def moved(*shifts, x=x, units=units, step=step):
            return loglik(
                law, rows, [x[i] + step * units[i] * sum(s for j, s in shifts if j == i) for i in range(size)]
            )

        middle = moved()
        up, down = ([moved((i, sign)) for i in range(size)] for sign in (1, -1))
        gradient = mp.matrix([(up[i] - down[i]) / (2 * step) for i in range(size)])
        information = mp.diag([(2 * middle - up[i] - down[i]) / step**2 for i in range(size)])
        for i in range(size):
            for j in range(i):
                both = (2 * middle - moved((i, 1), (j, 1)) - moved((i, -1), (j, -1))) / step**2
                information[i, j] = information[j, i] = (both - information[i, i] - information[j, j]) / 2
        covariance = information**-1
        x = x + mp.diag(units) * covariance * gradient
    errors = [float(units[i] * mp.sqrt(covariance[i, i])) for i in range(size)]
    return [float(value) for value in x], errors, float(middle)
