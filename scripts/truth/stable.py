"""The table for the stable law: its two series where they converge soon, and Zolotarev's
integral, as Nolan (1997) writes it, elsewhere. The integral is first checked against the
characteristic function."""

from functools import cache
from typing import Optional

from bells import normal_guess
from mpmath import atan, cos, exp, expj, expm1, gamma, inf, log, mp, mpf, nan, ncdf, npdf, pi, quad, rgamma, sin, sinpi, sqrt, tan
from numpy.polynomial.legendre import leggauss
from tables import Law, write

Values = tuple[mpf, mpf, mpf]  # density, cdf, survival function
RULE = [(mpf(float(x)), mpf(float(w))) for x, w in zip(*leggauss(12))]


def by_series(alpha: mpf, beta: mpf, x: mpf) -> Optional[Values]:
    tilt = atan(beta * tan(pi * alpha / 2))
    length, y = pi / 2 + tilt / alpha, x * cos(tilt) ** (1 / alpha)
    if x == 0:
        return gamma(1 + 1 / alpha) * sin(length) * cos(tilt) ** (1 / alpha) / pi, 1 - length / pi, length / pi
    if abs(beta) == 1 and alpha > 1 and x > 4:
        return None  # a light tail, which the asymptotic series leaves out
    for power, step, angle in ((alpha, y**-alpha, alpha * length), (1 / alpha, y, length)):
        mass = slope = mpf(0)
        for k in range(1, 150):
            size = gamma(k * power) * rgamma(k + 1) * step**k / pi
            if size > 1e8:
                break
            term = (-1) ** (k - 1) * size * sin(k * angle)
            mass, slope = mass + term, slope + k * term
            if size < 1e-38 and power == alpha:
                return alpha * slope / x, 1 - mass, mass
            if size < 1e-38:
                return slope / alpha / x, 1 - length / pi + mass / alpha, length / pi - mass / alpha
    return None


def by_integral(alpha: mpf, beta: mpf, x: mpf) -> Values:
    tilt = pi / 2 if alpha == 1 else atan(beta * tan(pi * alpha / 2)) / alpha
    length = pi / 2 + tilt
    constant = log(2 / pi) - pi * x / (2 * beta) if alpha == 1 else (log(cos(alpha * tilt)) + alpha * log(x)) / (alpha - 1)

    def log_g(s: mpf) -> mpf:
        theta = length / (1 + exp(-s)) - tilt
        c = cos(theta)
        if alpha == 1:
            return constant + log((pi / 2 + beta * theta) / c) + (pi / 2 + beta * theta) * tan(theta) / beta
        return constant + alpha / (alpha - 1) * log(c / sin(alpha * (tilt + theta))) + log(cos(alpha * tilt + (alpha - 1) * theta) / c)

    rising = 1 if alpha <= 1 else -1
    lo, hi, level = mpf(-55), mpf(55), log(1 + exp(min(log_g(mpf(-55 * rising)), 700)))
    while hi - lo > 1 or hi - lo > 1e-25 and abs(log_g(hi) - log_g(lo)) > 0.5:
        middle = (lo + hi) / 2
        lo, hi = (lo, middle) if rising * (log_g(middle) - level) > 0 else (middle, hi)
    cuts = {lo + sign * (hi - lo) * (1.3**k - 1) * 3 for sign in (-1, 1) for k in range(240)} | {mpf(k) for k in (-8, -5, -3, -2, -1, 0, 1, 2, 3, 5, 8)}
    edges = sorted({max(min(cut, mpf(60)), mpf(-60)) for cut in cuts})
    spike = falls = rises = mpf(0)
    logs = [log_g(edge) for edge in edges]
    for a, b, at_a, at_b in zip(edges, edges[1:], logs, logs[1:]):
        if min(at_a, at_b) > level + 5 or max(at_a, at_b) < -65:
            share = length / pi * (1 / (1 + exp(-b)) - 1 / (1 + exp(-a)))
            falls, rises = (falls + share, rises) if at_a < 0 else (falls, rises + share)
            continue
        for node, weight in RULE:
            s = (a + b) / 2 + (b - a) / 2 * node
            g, w = exp(max(min(log_g(s), 12), -500)), weight * (b - a) / 2 * length / (2 + exp(s) + exp(-s)) / pi
            spike, falls, rises = spike + w * g * exp(-g), falls + w * exp(-g), rises - w * expm1(-g)
    inner, outer = (falls, rises) if alpha <= 1 else (rises, falls)
    return spike * (pi / (2 * beta) if alpha == 1 else alpha / abs(alpha - 1) / x), 1 - length / pi + inner, outer


@cache
def standard(alpha: mpf, beta: mpf, x: mpf) -> Values:
    if alpha == 2:
        return npdf(x, 0, sqrt(2)), ncdf(x / sqrt(2)), ncdf(-x / sqrt(2))
    if alpha == 1 and beta == 0:
        return 1 / (pi * (1 + x * x)), 0.5 + atan(x) / pi, 0.5 - atan(x) / pi
    if (beta if alpha == 1 else x) < 0:
        density, below, above = standard(alpha, -beta, -x)
        return density, above, below
    with mp.workdps(70):
        return alpha != 1 and by_series(alpha, beta, x) or by_integral(alpha, beta, x)


def check_integral(alpha: mpf, beta: mpf, x: mpf) -> None:
    def wave(t: mpf) -> mpf:
        skew = -2 / pi * log(t) if alpha == 1 else tan(pi * alpha / 2)
        return exp(-(t**alpha)) * expj(beta * skew * t**alpha - t * x)

    with mp.workdps(18):
        density = quad(lambda t: wave(t).real, range(0, 41, 4)) / pi
        above = 0.5 + quad(lambda t: wave(t).imag / t, range(0, 41, 4)) / pi
    got = by_integral(alpha, beta, x)
    assert abs(got[0] / density - 1) < 1e-12 and abs(got[2] / above - 1) < 1e-12, (got, density, above)


def stable(alpha: mpf, beta: mpf, location: mpf = mpf(0), scale: mpf = mpf(1)) -> Law:
    if alpha == 1:
        location += 2 / pi * beta * scale * log(scale)
    one_sided = abs(beta) == 1 and alpha < 1
    centre = location + (scale * beta * tan(pi * alpha / 2) if alpha != 1 else 0)

    def guess(p: float, upper: bool) -> float:
        sign = 1 if upper else -1
        weight = gamma(alpha) * abs(sin(pi * alpha / 2)) * (1 + sign * beta) / pi
        if one_sided and not weight:
            return nan
        body = abs(normal_guess(0, 2)(p, upper)) if alpha > 1.4 else log(1 - log(2 * p))
        return centre + sign * scale * max((weight / p) ** (1 / alpha) - (2 * weight) ** (1 / alpha), body)

    def part(i: int, x: mpf) -> mpf:
        return standard(alpha, beta, (x - location) / scale)[i]

    def far(x: mpf, upper: bool) -> Optional[tuple[mpf, mpf]]:
        """A heavy tail is its power law, far out. by_integral follows a light one down to exp(-1e5)."""
        z, weight = abs(x - centre) / scale, gamma(alpha) * sinpi(alpha / 2) * (1 + (beta if upper else -beta)) / pi
        if weight:
            return (alpha * weight * z ** (-alpha - 1) / scale, weight * z**-alpha) if z**alpha > 1e30 else None
        if z > 1e4 or one_sided and abs(x - location) < 1e-100:
            return None
        tail = part(1 + upper, x)
        return (part(0, x) / scale, tail) if tail > exp(-1e5) else None

    mean = location if alpha > 1 else beta * inf if abs(beta) == 1 else nan
    return Law(lambda x: part(0, x) / scale, lambda x: part(1, x), lambda x: part(2, x),
               (location if one_sided and beta > 0 else -inf, location if one_sided and beta < 0 else inf),
               mean, 2 * scale**2 if alpha == 2 else nan if mp.isnan(mean) else inf, guess=guess, far=far,
               points=() if abs(beta) == 1 else (location, location + 1e-9))


check_integral(mpf(1), mpf(0.6), mpf(-0.4))
check_integral(mpf(1.2), mpf(-0.3), mpf(1.7))
write("stable", stable, [dict(alpha=a, beta=b) for a, b in (
    (1.5, 0), (2, 0), (1, 0), (0.5, 1), (0.7, -0.4), (0.1, 0.3), (0.02, -1), (1.3, 1), (1.8, -0.999999), (1.9999999999, 0.5),
    (1, 1), (1, 1e-6), (0.99, 0.8), (1.00002, -1), (0.999999999, 0.5))] + [dict(alpha=1, beta=-0.5, location=2, scale=3)], 1e-12)
