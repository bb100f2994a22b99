"""Tables for the continuous families whose cdf is an elementary function."""

from typing import Any, Callable

from mpmath import asin, atan2, cospi, e1, euler, exp, expm1, gamma, inf, log, log1p, loggamma, mp, mpf, pi, quad, sinpi, sqrt
from tables import Function, Law, write

ZERO, ONE = mpf(0), mpf(1)


def by_hazard(hazard: Function, slope: Function, at: Function, rising: bool, support: Any, mean: mpf, variance: mpf) -> Law:
    """The law with exp(-hazard) as its upper tail if the hazard is rising, or else as its lower."""

    def tail(x: mpf, upper: bool) -> mpf:
        h = min(hazard(x), mpf(10) ** 400)
        return exp(-h) if upper == rising else -expm1(-h)

    return Law(lambda x: slope(x) * tail(x, rising), lambda x: tail(x, False), lambda x: tail(x, True), support, mean, variance,
               quantile=lambda p, upper: at(-log(p) if upper == rising else -log1p(-p)), points=(1e-5, 0.5, 3))


def exponential(rate: mpf) -> Law:
    return by_hazard(lambda x: rate * x, lambda x: rate, lambda e: e / rate, True, (0, inf), 1 / rate, rate**-2)


def gumbel(location: mpf, scale: mpf) -> Law:
    def hazard(x: mpf) -> mpf:
        return exp((location - x) / scale)

    law = by_hazard(hazard, lambda x: hazard(x) / scale, lambda e: location - scale * log(e), False, (-inf, inf),
                    location + euler * scale, (pi * scale) ** 2 / 6)
    law.points = ()
    return law


def weibull(shape: mpf, scale: mpf, location: mpf = ZERO) -> Law:
    first, second = (gamma(1 + j / shape) if j / shape > -1 else inf for j in (1, 2))
    law = by_hazard(lambda x: ((x - location) / scale) ** shape, lambda x: abs(shape) / scale * ((x - location) / scale) ** (shape - 1),
                    lambda e: location + scale * e ** (1 / shape), shape > 0, (location, inf),
                    location + scale * first, scale**2 * (second - first**2) if second < inf else inf)
    law.points = (location + scale,)
    return law


def rayleigh(scale: mpf) -> Law:
    return by_hazard(lambda x: (x / scale) ** 2 / 2, lambda x: x / scale**2, lambda e: scale * sqrt(2 * e), True, (0, inf),
                     scale * sqrt(pi / 2), (2 - pi / 2) * scale**2)


def lomax(shape: mpf, scale: mpf, start: mpf = ZERO) -> Law:
    return by_hazard(lambda x: shape * log1p((x - start) / scale), lambda x: shape / (x - start + scale),
                     lambda e: start + scale * expm1(e / shape), True, (start, inf), start + scale / (shape - 1) if shape > 1 else inf,
                     scale**2 * shape / (shape - 1) ** 2 / (shape - 2) if shape > 2 else inf)


def power(shape: mpf) -> Law:
    return by_hazard(lambda x: -shape * log(x), lambda x: shape / x, lambda e: exp(-e / shape), False, (0, 1),
                     shape / (shape + 1), shape / (shape + 1) ** 2 / (shape + 2))


def log_rest(x: mpf) -> mpf:
    """log(1 - exp(x))."""
    return log(-expm1(x)) if x > -1 else log1p(-exp(x))


def kumaraswamy(a: mpf, b: mpf) -> Law:
    first, second = (exp(loggamma(1 + j / a) + loggamma(1 + b) - loggamma(1 + b + j / a)) for j in (1, 2))
    return by_hazard(lambda x: -b * log_rest(a * log(x)), lambda x: -a * b * x ** (a - 1) / expm1(a * log(x)),
                     lambda e: exp(log_rest(-e / b) / a), True, (0, 1), first, second - first**2)


def extreme(top: bool, shape: mpf, location: mpf = ZERO, scale: mpf = ONE) -> Law:
    """The generalised extreme value law if top, and else the generalised Pareto law."""

    def reduced(x: mpf) -> mpf:
        z = (x - location) / scale
        return log1p(shape * z) / shape if shape else z

    def place(y: mpf) -> mpf:
        return location + scale * (expm1(shape * y) / shape if shape else y)

    def slope(x: mpf) -> mpf:
        return 1 / (scale + shape * (x - location))

    lo, hi = location - scale / shape if shape > 0 else -inf, location - scale / shape if shape < 0 else inf
    if top and shape:
        first, second = (gamma(1 - j * shape) if j * shape < 1 else inf for j in (1, 2))
        moments = location + scale * (first - 1) / shape, (scale / shape) ** 2 * (second - first**2) if second < inf else inf
    elif top:
        moments = location + euler * scale, (pi * scale) ** 2 / 6
    else:
        moments = location + scale / (1 - shape) if shape < 1 else inf, (scale / (1 - shape)) ** 2 / (1 - 2 * shape) if shape < 0.5 else inf
    # The library rounds the end to a double, and so must the table.
    support = max(lo, mpf(float(lo))) if top else location, min(hi, mpf(float(hi)))
    if top:
        law = by_hazard(lambda x: exp(-max(reduced(x), -1000)), lambda x: exp(-max(reduced(x), -1000)) * slope(x), lambda e: place(-log(e)), False, support, *moments)
    else:
        law = by_hazard(reduced, slope, place, True, support, *moments)
    law.points = (location + scale / 1000,)
    return law


def gompertz(shape: mpf, scale: mpf) -> Law:
    with mp.workdps(40):
        mean = exp(shape) * e1(shape)
        variance = quad(lambda y: exp(y - exp(y)) * (log1p(exp(y) / shape) / mean - 1) ** 2, [-100, -50, -30, -20, -14, -10, -6, -3, 0, 2, 5]) * mean**2
    return by_hazard(lambda x: shape * expm1(min(x / scale, 2000)), lambda x: shape / scale * exp(min(x / scale, 2000)),
                     lambda e: scale * log1p(e / shape), True, (0, inf), scale * mean, scale**2 * variance)


def log_logistic(shape: mpf, scale: mpf) -> Law:
    first, second = (j * pi / shape / sinpi(j / shape) if j < shape else inf for j in (1, 2))
    return Law(lambda x: shape / x / (2 + (x / scale) ** shape + (x / scale) ** -shape), lambda x: 1 / (1 + (x / scale) ** -shape),
               lambda x: 1 / (1 + (x / scale) ** shape), (0, inf), scale * first, scale**2 * (second - first**2) if second < inf else inf,
               quantile=lambda p, upper: scale * (p / (1 - p)) ** ((-1 if upper else 1) / shape), points=(1e-5, 0.5, 3))


def log_uniform(**ends: mpf) -> Law:
    a, b = ends["min"], ends["max"]
    span = log(b / a)
    return Law(lambda x: 1 / (x * span), lambda x: log(x / a) / span, lambda x: log(b / x) / span, (a, b),
               (b - a) / span, (b * b - a * a) / (2 * span) - ((b - a) / span) ** 2,
               quantile=lambda p, upper: b * exp(-p * span) if upper else a * exp(p * span))


def placed(pdf: Function, cdf: Function, quantile: Function, variance: mpf, reach: mpf = inf) -> Callable[..., Law]:
    """The family of a standard law that is symmetric about 0."""

    def make(location: mpf, scale: mpf) -> Law:
        return Law(lambda x: pdf((x - location) / scale) / scale, lambda x: cdf((x - location) / scale), lambda x: cdf((location - x) / scale),
                   (location - reach * scale, location + reach * scale), location + 0 * variance, variance * scale**2,
                   quantile=lambda p, upper: location + (-scale if upper else scale) * quantile(p), points=(location + scale / 1e9,))

    return make


def cosine_quantile(p: mpf) -> mpf:
    depth = mp.cbrt(12 * p / pi**2)
    for _ in range(12):
        depth -= ((depth - sinpi(depth) / pi) / 2 - p) / sinpi(depth / 2) ** 2
    return ZERO if p == 0.5 else depth - 1


def between(make: Callable[..., Law]) -> Callable[..., Law]:
    return lambda **ends: make((ends["min"] + ends["max"]) / 2, (ends["max"] - ends["min"]) / 2)


def triangular(**ends: mpf) -> Law:
    def cdf(x: mpf, a: mpf, c: mpf, b: mpf) -> mpf:
        return (x - a) ** 2 / (b - a) / (c - a) if x <= c else 1 - (b - x) ** 2 / (b - a) / (b - c)

    def quantile(p: mpf, a: mpf, c: mpf, b: mpf) -> mpf:
        return a + sqrt(p * (b - a) * (c - a)) if p <= (c - a) / (b - a) else b - sqrt((1 - p) * (b - a) * (b - c))

    a, c, b = ends["min"], ends["mode"], ends["max"]
    return Law(lambda x: 2 / (b - a) * ((x - a) / (c - a) if x <= c else (b - x) / (b - c)),
               lambda x: cdf(x, a, c, b), lambda x: cdf(-x, -b, -c, -a), (a, b), (a + b + c) / 3,
               (a * a + b * b + c * c - a * b - a * c - b * c) / 18,
               quantile=lambda p, upper: -quantile(p, -b, -c, -a) if upper else quantile(p, a, c, b), points=(c,))


def cases(names: str, *rows: Any) -> list[dict[str, float]]:
    """Parameter sets from their names and a row of values for each."""
    return [dict(zip(names.split(), row if isinstance(row, tuple) else (row,))) for row in rows]


PLACES = cases("location scale", (0, 1), (-3.7, 0.3), (0, 1e-100), (1e100, 1e99), (1e6, 1e-3))
ENDS = cases("min max", (0, 1), (-1, 1), (-7.3, 0), (1e6, 1000000.001), (0, 1e-100), (-1e150, 3e150))
SHAPES = cases("shape scale", (1.5, 1), (1, 0.3), (0.5, 2), (3, 1e-100), (2.1, 1e100), (0.01, 1), (1e-4, 3), (25, 0.7), (1e6, 3), (1e12, 0.1))

if __name__ == "__main__":
    mp.dps = 1400  # enough for the plain formulas to keep 50 digits within 1e-320 of an end
    write("uniform", between(placed(lambda z: ONE / 2, lambda z: (1 + z) / 2, lambda p: 2 * p - 1, ONE / 3, ONE)), ENDS)
    write("arcsine", between(placed(lambda z: 1 / (pi * sqrt(1 - z * z)), lambda z: 2 / pi * asin(sqrt((1 + z) / 2)),
                                    lambda p: -cospi(p), ONE / 2, ONE)), ENDS[:4] + ENDS[5:])
    write("cosine", placed(lambda z: (1 + cospi(z)) / 2, lambda z: (1 + z + sinpi(z) / pi) / 2, cosine_quantile, ONE / 3 - 2 / pi**2, ONE),
          cases("location scale", (0, 1), (-3.75, 0.25), (1e-100, 1e-100), (-1e100, 1e100), (1e6, 2**-10)))
    write("cauchy", placed(lambda z: 1 / (pi * (1 + z * z)), lambda z: atan2(1, -z) / pi, lambda p: -cospi(p) / sinpi(p), mp.nan), PLACES)
    write("laplace", placed(lambda z: exp(-abs(z)) / 2, lambda z: exp(z) / 2 if z < 0 else 1 - exp(-z) / 2, lambda p: log(2 * p), 2 * ONE), PLACES)
    write("logistic", placed(lambda z: exp(z) / (1 + exp(z)) ** 2, lambda z: 1 / (1 + exp(-z)), lambda p: log(p / (1 - p)), pi**2 / 3), PLACES)
    write("gumbel", gumbel, PLACES)
    write("exponential", exponential, cases("rate", 1, 0.3, 1e-100, 1e100))
    write("rayleigh", rayleigh, cases("scale", 1, 0.3, 1e-100, 1e100))
    write("weibull", weibull, SHAPES)
    write("frechet", lambda shape, **rest: weibull(-shape, **rest), SHAPES + cases("shape scale location", (5, 2, -0.3), (1e7, 3, 0.1)))
    write("lomax", lomax, SHAPES)
    write("pareto", lambda shape, scale: lomax(shape, scale, scale), SHAPES)
    write("power", power, cases("shape", 3, 1, 0.5, 1e-3, 1e-12, 1e6, 1e12))
    write("kumaraswamy", kumaraswamy, cases("a b", (2, 5), (0.5, 0.5), (1, 1), (0.01, 0.01), (1e-3, 4), (3, 1e-4), (1e6, 2), (2, 1e12), (1e9, 1e9), (20, 0.3)))
    write("triangular", triangular, cases("min mode max", (-2, 0, 4), (0, 0, 1), (-1, 0, 0), (0, 1e-20, 1), (0, 0.3, 1), (1e6, 1000000.0004, 1000000.001), (0, 1e100, 3e100)))
    extremes = (cases("shape", 0.1, 0, -0.3, 1e-9, -1e-14, 1e-200, 0.49, 0.75, -1, -2.5, 30, -40)
                + cases("shape location scale", (0.2, -3.7, 0.3), (-0.1, 1e6, 1e-3), (2, 0, 1e-100), (-0.7, 1e100, 1e99)))
    write("gev", lambda **given: extreme(True, **given), extremes)
    write("gpd", lambda **given: extreme(False, **given), extremes)
    write("gompertz", gompertz, cases("shape scale", (0.1, 1), (1, 0.3), (3e-4, 11), (40, 1e-100), (1e-30, 1e100), (1e-305, 1), (1e12, 2), (1e200, 1e180)))
    write("logLogistic", log_logistic, SHAPES + cases("shape scale", (5, 1), (1.000001, 1), (2.000000001, 1)))
    write("logUniform", log_uniform, cases("min max", (1, 10), (1e-6, 0.1), (3, 3.6), (3, 3.7), (1e6, 1000000.001), (1e-300, 1e150), (1e-100, 3e-100)))
