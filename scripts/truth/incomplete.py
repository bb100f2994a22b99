"""The incomplete gamma and beta functions at any shape, in either tail.

mpmath's own give up at large shapes. These use a series of positive terms, with enough
digits to subtract it from 1, and quadrature where that is too slow: neither is the
library's method.
"""

from typing import Callable

from mpmath import exp, expm1, log, log1p, log10, loggamma, mp, mpf, quad, sqrt


def _digits(*shapes: mpf) -> int:
    """The digits that cancel between the logarithms of such shapes' gamma functions."""
    return int(max(abs(log10(shape)) for shape in shapes)) + 5


def _series(ratio: Callable[[int], mpf]) -> mpf:
    total, term, n = mpf(1), mpf(1), 0
    while term > mp.eps * total:
        term *= ratio(n)
        total, n = total + term, n + 1
    return total


def _outward(fall: Callable[[mpf], mpf], width: mpf) -> mpf:
    """The integral of exp(-fall(s)) over s > 0, for a convex fall that rises on that width."""
    digits = mp.dps

    def integrand(t: mpf) -> mpf:
        with mp.workdps(digits):
            return exp(-fall(t * width))

    cuts = [0, 3]
    while integrand(cuts[-1]) > 1e-26:
        cuts.append(2.5 * cuts[-1])
    with mp.workdps(24):
        return width * quad(integrand, cuts, method="gauss-legendre")


def gamma_kernel(a: mpf, x: mpf) -> mpf:
    """x times the density of the gamma law at x."""
    with mp.extradps(_digits(a)):
        return exp(a * log(x) - x - loggamma(a))


def gamma_tail(a: mpf, x: mpf, upper: bool) -> mpf:
    """P(a, x), or Q(a, x) if upper."""
    if x == 0:
        return mpf(upper)
    if a <= 1000 and x - a < 200:
        with mp.extradps(100 * upper + _digits(a)):
            below = gamma_kernel(a, x) / a * _series(lambda n: x / (a + n + 1))
            return 1 - below if upper else below
    with mp.extradps(_digits(a)):
        sign = 1 if x > a else -1
        small = gamma_kernel(a, x) * _outward(lambda s: x * expm1(sign * s) - sign * a * s, 1 / (abs(x - a) + sqrt(a)))
        return small if upper == (x > a) else 1 - small


def beta_kernel(a: mpf, b: mpf, odds: mpf) -> mpf:
    """x(1 - x) times the density of the beta law, at the x with the given odds."""
    with mp.extradps(_digits(a, b)):
        return exp(-a * log1p(1 / odds) - b * log1p(odds) + loggamma(a + b) - loggamma(a) - loggamma(b))


def beta_tail(a: mpf, b: mpf, odds: mpf, upper: bool) -> mpf:
    """The incomplete beta function at the x with the given odds, or its complement if upper."""
    if odds == 0:
        return mpf(upper)
    if odds > 1:
        return beta_tail(b, a, 1 / odds, not upper)
    with mp.extradps(_digits(a, b)):
        x = odds / (1 + odds)
        gap = (a + b) * x - a
        if min(a, b) <= 1000 and gap < 200:
            with mp.extradps(130 * upper):
                x = odds / (1 + odds)
                below = beta_kernel(a, b, odds) / a * _series(lambda n: (a + b + n) * x / (a + n + 1))
                return 1 - below if upper else below
        sign = 1 if gap > 0 else -1
        width = 1 / (abs(gap) + sqrt(a * b / (a + b)))
        small = beta_kernel(a, b, odds) * _outward(lambda s: (a + b) * log1p(x * expm1(sign * s)) - sign * a * s, width)
        return small if upper == (gap > 0) else 1 - small
