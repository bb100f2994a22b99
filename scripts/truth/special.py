"""Writes the table that core/internal/special is tested against: name, arguments, value."""

from itertools import product
from typing import Iterator

from incomplete import beta_tail, gamma_tail
from mpmath import erfc, exp, findroot, log, log1p, loggamma, mp, mpf, ncdf, psi, sqrt
from tables import TESTDATA

SHAPES = (1e-15, 0.01, 0.24, 0.26, 1, 2.5, 9.9, 10, 99, 100, 2000, 1e6, 1e15)
SIZES = (1e-300, 1e-9, 0.3, 1, 1.5, 9.5, 10, 25, 1e4, 1e15)


def log_choose(n: mpf, k: mpf) -> mpf:
    return loggamma(n + 1) - loggamma(k + 1) - loggamma(n - k + 1)


def around(centre: float, width: float) -> Iterator[float]:
    """Points on both sides of each place where the algorithm changes."""
    yield from (centre * ratio for ratio in (1e-40, 0.59, 0.61, 1.39, 1.41, 20))
    yield from (centre + z * width for z in (-6, 0, 0.01, 2))
    yield centre + 1.01 * width


def scalars() -> Iterator[tuple]:
    for z in map(mpf, (-1e5, -38, -30.5, -29.5, -9, -1.5, -0.3, 0, 1e-9, 2, 8.3, 30)):
        yield "NormalCDF", z, ncdf(z)
        yield "NormalLogCDF", z, log(ncdf(z))
    for x in map(mpf, (-26, -2, 0, 0.5, 3, 7.9, 8, 30, 1e8)):
        yield "Erfcx", x, exp(x * x) * erfc(x)
    for p in map(mpf, (1e-320, 1e-100, 2e-11, 1e-11, 0.074, 0.076, 0.4999, 0.9, 1 - 1e-15)):
        yield "NormalQuantile", p, findroot(lambda z, p=p: log(ncdf(z) / p), -sqrt(-2 * log(p)) if p < 0.95 else 7.9)
    for level in map(mpf, (-1e12, -5000, -701, -699, -3.1, -1, -0.1, -1e-30)):
        start = -sqrt(-2 * level) if level < -0.01 else 11.4
        yield "NormalLogQuantile", level, findroot(lambda z, level=level: log(log(ncdf(z)) / level), start)
    for x in map(mpf, (-0.99, -0.5, -0.49, -1e-5, 1e-100, 0.01, 0.99, 1, 1e9)):
        yield "Log1pmx", x, log1p(x) - x
    for x in map(mpf, (-700, -30, -0.7, -0.69, -1e-20)):
        yield "Log1mExp", x, log(1 - exp(x))
        yield "Log1pExp", -x, log1p(exp(-x))
    for x in map(mpf, (*SIZES[1:], -0.25, -100.4)):
        yield "Digamma", x, psi(0, x)
    for x in map(mpf, (5e-324, 0.71, 1.41, 1 + 1e-15, 22026.465326227728, 1e308)):
        yield "TwoLogRest", x, log(x) - float(log(x))
    for x, d in product(map(mpf, SIZES), repeat=2):
        yield "LogGammaRatio", x, d, loggamma(x + d) - loggamma(x)
        if x < d:
            yield "LogBeta", x, d, loggamma(x) + loggamma(d) - loggamma(x + d)
            yield "deviance", x, d, x * log(x / d) + d - x
    for k, mean in ((0, 3), (1, 1e-300), (4, 4), (1100, 1000), (1e15 + 6e8, 1e15)):
        k, mean = mpf(k), mpf(mean)
        yield "PoissonLogMass", k, mean, k * log(mean) - mean - loggamma(k + 1)
    for k, n, p in ((0, 1e9, 1e-12), (7, 7, 0.3), (3, 10, 0.3), (5e11, 1e12, 0.5), (3e14 + 3e8, 1e15, 0.3), (2, 1e15, 1e-15)):
        k, n, p = mpf(k), mpf(n), mpf(p)
        yield "BinomialLogMass", k, n, p, log_choose(n, k) + k * log(p) + (n - k) * log1p(-p)
        yield "LogChoose", n, k, log_choose(n, k)


def tails() -> Iterator[tuple]:
    """The logarithm of the smaller tail, after a flag that says whether it is the upper."""
    for a in SHAPES:
        for x in around(a, max(a**0.5, 1)):
            if x > 0:
                upper = gamma_tail(mpf(a), mpf(x), False) > 0.5
                yield "GammaLogTail", a, x, upper, log(gamma_tail(mpf(a), mpf(x), upper))
    for a, b in product(SHAPES, SHAPES[::2]):
        for x in around(a / (a + b), max((a * b / (a + b)) ** 0.5, 1) / (a + b + 2)):
            if 0 < x < 1:
                odds = x / (1 - mpf(x))
                upper = beta_tail(mpf(a), mpf(b), odds, False) > 0.5
                yield "BetaLogTail", a, b, x, upper, log(beta_tail(mpf(a), mpf(b), odds, upper))


with mp.workdps(700):
    rows = list(scalars())
rows += tails()
lines = (" ".join([name, *(repr(float(x)) for x in numbers)]) for name, *numbers in rows)
(TESTDATA.parents[1] / "special/testdata/values.txt").write_text("\n".join(lines) + "\n")
