"""Tables for the normal, gamma and beta laws and their relatives."""

from statistics import NormalDist
from typing import Any, Callable

from bells import phi
from incomplete import beta_kernel, beta_tail, gamma_kernel, gamma_tail
from mpmath import erf, exp, expm1, inf, log, loggamma, mp, mpf, nan, npdf, pi, sqrt
from tables import Function, Law, write

ZERO, ONE = mpf(0), mpf(1)


def near_normal(mean: mpf, variance: mpf) -> Any:
    """A start for the search, where the law is so narrow that it is nearly normal."""
    if not variance < mean**2 / 1e4:
        return None
    return lambda p, upper: mean + sqrt(variance) * NormalDist().inv_cdf(p) * (-1 if upper else 1)


def positive(pdf: Function, tail: Callable[[mpf, bool], mpf], mean: mpf, variance: mpf, top: mpf = inf) -> Law:
    return Law(pdf, lambda x: tail(x, False), lambda x: tail(x, True), (0, top), mean, variance,
               guess=near_normal(mean, variance), points=(1e-250, 1e-5, 0.5, 3))


def normal(mean: mpf = ZERO, sd: mpf = ONE) -> Law:
    return Law(lambda x: npdf(x, mean, sd), lambda x: phi((x - mean) / sd), lambda x: phi((mean - x) / sd),
               mean=mean, variance=sd**2, points=(mean - 37 * sd, mean + 9 * sd))


def lognormal(meanlog: mpf, sdlog: mpf) -> Law:
    return positive(lambda x: npdf(log(x), meanlog, sdlog) / x,
                    lambda x, upper: phi((log(x) - meanlog) / sdlog * (-1 if upper else 1)),
                    exp(meanlog + sdlog**2 / 2), expm1(sdlog**2) * exp(2 * meanlog + sdlog**2))


def gamma(shape: mpf, rate: mpf = ONE, scale: mpf = ONE) -> Law:
    rate /= scale
    return positive(lambda x: gamma_kernel(shape, x * rate) / x, lambda x, upper: gamma_tail(shape, x * rate, upper),
                    shape / rate, shape / rate**2)


def nakagami(shape: mpf, spread: mpf) -> Law:
    with mp.extradps(50):
        mean = sqrt(spread / shape) * exp(loggamma(shape + 0.5) - loggamma(shape))
        variance = spread - mean**2
    return positive(lambda x: 2 * gamma_kernel(shape, x * x * shape / spread) / x,
                    lambda x, upper: gamma_tail(shape, x * x * shape / spread, upper), mean, variance)


def pert(**ends: mpf) -> Law:
    lo, mode, hi = ends["min"], ends["mode"], ends["max"]
    a, b = 1 + 4 * (mode - lo) / (hi - lo), 1 + 4 * (hi - mode) / (hi - lo)
    mean = (lo + 4 * mode + hi) / 6
    return Law(lambda x: beta_kernel(a, b, (x - lo) / (hi - x)) * (hi - lo) / (x - lo) / (hi - x),
               lambda x: beta_tail(a, b, (x - lo) / (hi - x), False), lambda x: beta_tail(b, a, (hi - x) / (x - lo), False),
               (lo, hi), mean, (mean - lo) * (hi - mean) / 7, points=(mode,))


def inverse_gamma(shape: mpf, scale: mpf) -> Law:
    return positive(lambda x: gamma_kernel(shape, scale / x) / x, lambda x, upper: gamma_tail(shape, scale / x, not upper),
                    scale / (shape - 1) if shape > 1 else inf,
                    scale**2 / (shape - 1) ** 2 / (shape - 2) if shape > 2 else inf)


def levy(location: mpf, scale: mpf) -> Law:
    def root(x: mpf) -> mpf:
        return sqrt(scale / 2 / (x - location))

    return Law(lambda x: root(x) * exp(-root(x) ** 2) / sqrt(pi) / (x - location), lambda x: 2 * phi(-sqrt(2) * root(x)),
               lambda x: erf(root(x)), (location, inf), inf, inf, guess=lambda p, upper: location + scale)


def beta_law(alpha: mpf, beta: mpf) -> Law:
    n = alpha + beta
    return positive(lambda x: beta_kernel(alpha, beta, x / (1 - x)) / x / (1 - x),
                    lambda x, upper: beta_tail(alpha, beta, x / (1 - x), upper),
                    alpha / n, alpha * beta / n**2 / (n + 1), top=ONE)


def beta_prime(alpha: mpf, beta: mpf, scale: mpf = ONE) -> Law:
    return positive(lambda x: beta_kernel(alpha, beta, x / scale) / x,
                    lambda x, upper: beta_tail(alpha, beta, x / scale, upper),
                    scale * alpha / (beta - 1) if beta > 1 else inf,
                    scale**2 * alpha * (alpha + beta - 1) / (beta - 2) / (beta - 1) ** 2 if beta > 2 else inf)


def student(df: mpf, location: mpf = ZERO, scale: mpf = ONE) -> Law:
    def pdf(x: mpf) -> mpf:
        with mp.extradps(40):
            peak = exp(loggamma((df + 1) / 2) - loggamma(df / 2)) / sqrt(pi * df) / scale
            return peak * (1 + ((x - location) / scale) ** 2 / df) ** (-(df + 1) / 2)

    def above(z: mpf) -> mpf:
        half = beta_tail(ONE / 2, df / 2, z * z / df, True) / 2
        return half if z > 0 else 1 - half

    return Law(pdf, lambda x: above((location - x) / scale), lambda x: above((x - location) / scale),
               mean=location if df > 1 else nan,
               variance=scale**2 * df / (df - 2) if df > 2 else inf if df > 1 else nan,
               points=(location + 1e-9 * scale, location + 1e5 * scale, location - 1e200 * scale))


def cases(names: str, *rows: tuple[float, ...]) -> list[dict[str, float]]:
    return [dict(zip(names.split(), row)) for row in rows]


if __name__ == "__main__":
    write("normal", normal, cases("mean sd", (0, 1), (-3, 0.7), (1e10, 1e-3), (0, 1e-150), (-1e150, 3e149)))
    write("lognormal", lognormal, cases("meanlog sdlog", (0, 1), (2, 0.25), (10, 1e-9), (0, 1e-12), (-300, 15), (0, 1e3)))
    write("gamma", gamma,
          cases("shape rate", (2.5, 2), (1e-15, 1), (1e-3, 1e-200), (0.24, 1), (0.5, 3), (1, 1), (5, 1), (99, 1),
                (100, 0.1), (1500, 1), (1e7, 1), (1e15, 0.3), (1e26, 1))
          + cases("shape scale", (0.9, 1e-150), (30, 1e150), (1e13, 0.7)))
    write("erlang", gamma, cases("shape rate", (1, 1e-100), (3, 2), (40, 1e100), (10**12, 7)))
    write("chiSquared", lambda df: gamma(df / 2, scale=2), cases("df", (1e-10,), (0.1,), (1,), (2,), (7,), (300,), (1e14,)))
    write("chi", lambda df: nakagami(df / 2, df), cases("df", (1e-10,), (0.01,), (1,), (3,), (19,), (300,), (1e14,)))
    write("inverseGamma", inverse_gamma,
          cases("shape scale", (1e-10, 1), (0.01, 1e-100), (1, 1), (1.5, 2), (6, 1e100), (400, 3), (1e14, 0.7)))
    write("levy", levy, cases("location scale", (0, 1), (-2, 0.3), (0, 1e-200), (1e6, 1e100)))
    write("beta", beta_law,
          cases("alpha beta", (2, 5), (1e-15, 1e-12), (1e-3, 1e-3), (1e-8, 3), (0.5, 0.5), (1, 4), (0.2, 40), (25, 0.7),
                (99, 101), (120, 3000), (1e-3, 1e12), (3, 1e15), (1e9, 2.5), (500, 1e10), (1e7, 3e7), (2e15, 1e15)))
    write("betaPrime", beta_prime,
          cases("alpha beta", (3, 6), (1e-10, 1e-3), (0.01, 0.02), (1, 1), (0.5, 1.5), (1e12, 0.4), (2, 1e14), (1e14, 3e13)))
    write("f", lambda df1, df2: beta_prime(df1 / 2, df2 / 2, df2 / df1),
          cases("df1 df2", (5, 12), (1e-6, 0.01), (1, 1), (2, 3), (300, 250), (3, 1e15), (1e12, 7), (3e14, 1e14)))
    write("studentT", student,
          cases("df", (1e-10,), (0.01,), (0.4,), (1,), (2,), (5,), (30,), (1e4,), (1e15,), (1e30,))
          + cases("df location scale", (3.5, -2, 0.3), (0.3, 0, 1e-150), (12, 1e12, 1e3)))
    write("halfNormal", lambda scale: nakagami(ONE / 2, scale**2), cases("scale", (1,), (0.3,), (1e-100,), (1e100,)))
    write("nakagami", nakagami, cases("shape spread", (2, 1), (0.5, 3), (0.01, 1e-100), (1e-10, 1), (1, 1e100), (9.5, 0.3), (150, 7), (1e14, 0.7)))
    write("pert", pert, cases("min mode max", (-2, 0, 4), (0, 0, 1), (-1, 0, 0), (0, 1e-20, 1), (0, 0.5, 1), (1e6, 1000000.0004, 1000000.001), (0, 1e100, 3e100)))
