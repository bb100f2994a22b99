"""Tables for the noncentral laws: every term of their series, and closed forms at a huge ncp."""

from functools import cache
from typing import Any, Callable

from bells import normal_guess, phi
from incomplete import beta_kernel, beta_tail, gamma_kernel, gamma_tail
from mpmath import diff, exp, inf, log, loggamma, mp, mpf, nan, npdf, sqrt
from tables import Law, write

Values = tuple[mpf, mpf, mpf]  # x times the density, the cdf and the survival function


def mixture(a: mpf, b: mpf, y: mpf, mean: mpf, start: mpf = mpf(0), terms: int = 0) -> Values:
    """Sums over j = start, start + 1, ... of the Poisson weight of j times the beta law of
    shapes a + j and b at the odds y, or the gamma law at y if b is infinite. It takes the
    given number of terms, or else those whose weight matters."""
    first = start if terms else start + max(0, int(mean - 14 * sqrt(mean)))
    count = terms or int(mean + 14 * sqrt(mean) + 90 - first)
    shape = a + first
    kernels = [gamma_kernel(shape, y) if b == inf else beta_kernel(shape, b, y)]
    weights = [exp(first * log(mean) - mean - loggamma(first + 1)) if mean else mpf(first == 0)]
    for j in range(count):
        kernels.append(kernels[-1] * (y if b == inf else y / (1 + y) * (shape + j + b)) / (shape + j))
        weights.append(weights[-1] * mean / (first + j + 1))
    above = gamma_tail(shape, y, True) if b == inf else beta_tail(shape, b, y, True)
    below = gamma_tail(shape + count, y, False) if b == inf else beta_tail(shape + count, b, y, False)
    cdf = sf = mpf(0)
    for j in range(count):
        sf += weights[j] * above
        above += kernels[j] / (shape + j)
        back = count - 1 - j
        below += kernels[back] / (shape + back)
        cdf += weights[back] * below
    return mp.fdot(weights, kernels), cdf, sf


def far_terms(a: mpf, b: mpf, y: mpf, mean: mpf) -> int:
    """The terms that mixture needs in a far tail, or 0 if they are too many."""
    peak = mean + sqrt(mean * (y if b == inf else y / (1 + y) * (a + b)))
    return int(peak + 14 * sqrt(peak) + 90) if peak < 2e4 else 0


def from_values(values: Callable[..., Values], mean: mpf, variance: mpf, terms: Callable[[mpf], int]) -> Law:
    def far(x: mpf, upper: bool) -> Any:
        with mp.extradps(400 if terms(x) == 1 else 0):
            return terms(x) and (lambda at: (at[0] / x, at[1 + upper]))(values(x, terms(x)))

    at = cache(values)
    return Law(lambda x: at(x)[0] / x, lambda x: at(x)[1], lambda x: at(x)[2], (0, inf), mean, variance,
               guess=normal_guess(mean, variance) if variance < mean**2 / 100 else None, far=far)


def chi_squared(df: mpf, ncp: mpf) -> Law:
    def three(x: mpf, _terms: int = 0) -> Values:  # with df = 3, less terms of exp(-ncp/2)
        z = sqrt(x) - sqrt(ncp)
        return x * npdf(z) / (2 * sqrt(ncp)), phi(z) - npdf(z) / sqrt(ncp), phi(-z) + npdf(z) / sqrt(ncp)

    if df == 3 and ncp > 1e4:
        return from_values(three, df + ncp, 2 * df + 4 * ncp, lambda x: int(x * ncp > 1e4 and abs(sqrt(x) - sqrt(ncp)) < 1e9))
    return from_values(lambda x, terms=0: mixture(df / 2, inf, x / 2, ncp / 2, terms=terms), df + ncp, 2 * df + 4 * ncp,
                       lambda x: far_terms(df / 2, inf, x / 2, ncp / 2))


def f(df1: mpf, df2: mpf, ncp: mpf) -> Law:
    def two(x: mpf, _terms: int = 0) -> Values:  # with df2 = 2
        y = 1 / (1 + x * df1 / 2)
        cdf = (1 - y) ** (df1 / 2) * exp(-ncp / 2 * y)
        return cdf * y * (df1 + ncp * (1 - y)) / 2, cdf, 1 - cdf

    mean = df2 * (df1 + ncp) / (df1 * (df2 - 2)) if df2 > 2 else inf
    variance = 2 * (df2 / df1) ** 2 * ((df1 + ncp) ** 2 + (df1 + 2 * ncp) * (df2 - 2)) / ((df2 - 2) ** 2 * (df2 - 4)) if df2 > 4 else inf
    if df2 == 2:
        return from_values(two, mean, variance, lambda x: 1)
    return from_values(lambda x, terms=0: mixture(df1 / 2, df2 / 2, x * df1 / df2, ncp / 2, terms=terms), mean, variance,
                       lambda x: far_terms(df1 / 2, df2 / 2, x * df1 / df2, ncp / 2))


def t(df: mpf, ncp: mpf) -> Law:
    def two(x: mpf) -> mpf:  # the cdf with df = 2
        root = sqrt(2 + x * x)
        return phi(-ncp) + x / root * exp(-((ncp / root) ** 2)) * phi(ncp * x / root)

    @cache
    def at(x: mpf) -> Values:
        if x == 0:
            return npdf(ncp) * exp(loggamma((df + 1) / 2) - loggamma(df / 2)) / sqrt(df / 2), phi(-ncp), phi(ncp)
        with mp.extradps(40):
            if df == 2:
                return diff(two, x), two(x), 1 - two(x)
            along, half = ncp * mp.sign(x), mpf(0.5)
            even, odd = (mixture(half, df / 2, x * x / df, ncp**2 / 2, start) for start in (mpf(0), half))
            kernel, inner, outer = ((e + mp.sign(along) * o) / 2 for e, o in zip(even, odd))
            inner += phi(-along)
            return (2 * kernel / x, inner, outer) if x > 0 else (-2 * kernel / x, outer, inner)

    def far(x: mpf, upper: bool) -> Any:
        """The means over log S of the normal density and tail, by the trapezium rule about the peak."""

        def weight(v: mpf) -> mpf:
            return 2 * gamma_kernel(df / 2, df / 2 * exp(2 * v))

        def term(v: mpf) -> mpf:
            return weight(v) * phi((ncp - x * exp(v)) * (1 if upper else -1))

        if df < 1 or abs(ncp) > 100:
            return None
        lo, hi = mpf(-800), mpf(10)
        for _ in range(150):
            left, right = (2 * lo + hi) / 3, (lo + 2 * hi) / 3
            lo, hi = (left, hi) if term(left) < term(right) else (lo, right)
        step, top, density, tail = 0.1 / sqrt(1 + df + ncp**2), term(lo), 0, 0
        for v, way in ((lo, step), (lo - step, -step)):
            while (height := term(v)) > 1e-18 * top:
                density, tail, v = density + weight(v) * exp(v) * npdf(x * exp(v) - ncp), tail + height, v + way
        return step * density, step * tail

    mean = ncp * sqrt(df / 2) * exp(loggamma((df - 1) / 2) - loggamma(df / 2)) if df > 1 else nan
    variance = df * (1 + ncp**2) / (df - 2) - mean**2 if df > 2 else inf if df > 1 else nan
    return Law(lambda x: at(x)[0], lambda x: at(x)[1], lambda x: at(x)[2], mean=mean, variance=variance,
               guess=normal_guess(mean, variance) if df > 100 else None, points=(0, 1e-7) if abs(ncp) < 6 else (), far=far)


write("noncentralChiSquared", chi_squared, [dict(df=d, ncp=n) for d, n in (
    (4, 3), (2, 0), (1, 1e-9), (0.3, 12), (1e-6, 5), (1e-3, 1e-3), (7.5, 130), (0.5, 3000), (3, 1e9), (3, 9e19), (1e6, 40), (3e17, 9))], 1e-12)
write("noncentralF", f, [dict(df1=a, df2=b, ncp=n) for a, b, n in (
    (5, 12, 3), (1, 1, 0), (0.2, 0.3, 8), (1e-4, 7, 20), (3, 1e9, 150), (1e9, 5, 10), (40, 60, 1500), (2.5, 2, 1e12), (1e7, 3e7, 25))], 1e-12)
write("noncentralT", t, [dict(df=d, ncp=n) for d, n in (
    (8, 1.5), (1, -4), (3, 0), (0.1, 2), (1e-3, 0.5), (30, 5.5), (4.5, -35), (2, 1e4), (2, -1e12), (3000, 20), (1e12, 3))], 1e-12)
