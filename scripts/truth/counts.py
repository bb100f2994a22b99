"""Tables for the discrete families."""

from functools import cache
from itertools import accumulate
from statistics import NormalDist
from typing import Any, Callable, Sequence

from closed_forms import cases
from incomplete import beta_tail, gamma_tail
from mpmath import bernoulli, diff, e1, exp, expm1, factorial, fsum, hyp0f1, inf, log, log1p, loggamma, mp, mpf, ncdf, npdf, quad, rf, sign, sinh, sqrt, zeta
from tables import Function, Law, write

ZERO, ONE = mpf(0), mpf(1)
Tail = Callable[[mpf, bool], mpf]


def whole(pmf: Function, tail: Tail, lo: mpf, hi: mpf, mean: mpf, variance: mpf) -> Law:
    def near_normal(p: float, upper: bool) -> mpf:
        return mean + sqrt(variance) * NormalDist().inv_cdf(p) * (-1 if upper else 1)

    return Law(pmf, lambda k: tail(k, False), lambda k: tail(k, True), (lo, hi), mean, variance, discrete=True,
               guess=near_normal if 100 < variance < mean**2 / 1e3 else None, points=(lo, lo + 1, min(hi, lo + 7)))


def listed(first: int, masses: Sequence[mpf]) -> Tail:
    """The tails of a law whose mass outside those listed is far below 1e-100."""
    at_most, at_least = list(accumulate(masses)), list(accumulate(reversed(masses)))

    def tail(k: mpf, upper: bool) -> mpf:
        i = int(k) - first
        if not 0 <= i < len(masses) - 1:
            return mpf((i < 0) == upper)
        return at_least[len(masses) - 2 - i] if upper else at_most[i]

    return tail


def summed(law: Law) -> Law:
    """Gives a law its far tails by adding up masses, where they fall quickly enough."""

    def far(k: mpf, upper: bool) -> Any:
        j, step = (k + 1, 1) if upper else (k, -1)
        if abs(k) > 1e15:
            return None
        total = term = law.pdf(j)
        if total > 1e-280 or j != law.support[upper] and law.pdf(j + step) > 0.99 * term:
            return None
        while j != law.support[upper] and term > 1e-20 * total:
            j += step
            term = law.pdf(j)
            total += term
        return law.pdf(k), total

    law.far = far
    return law


def log_choose(n: mpf, k: mpf) -> mpf:
    return loggamma(n + 1) - loggamma(k + 1) - loggamma(n - k + 1)


def poisson(**parameters: mpf) -> Law:
    mean = parameters["lambda"]
    return whole(lambda k: exp(k * log(mean) - mean - loggamma(k + 1)), lambda k, upper: gamma_tail(k + 1, mean, not upper), 0, inf, mean, mean)


def binomial(p: mpf, n: mpf = ONE) -> Law:
    return whole(lambda k: exp(log_choose(n, k) + k * log(p) + (n - k) * log1p(-p)),
                 lambda k, upper: beta_tail(k + 1, n - k, p / (1 - p), not upper), 0, n, n * p, n * p * (1 - p))


def negative_binomial(r: mpf, p: mpf) -> Law:
    return whole(lambda k: exp(loggamma(r + k) - loggamma(r) - loggamma(k + 1) + r * log(p) + k * log1p(-p)),
                 lambda k, upper: beta_tail(r, k + 1, p / (1 - p), upper), 0, inf, r * (1 - p) / p, r * (1 - p) / p**2)


def geometric(p: mpf, start: mpf) -> Law:
    def tail(k: mpf, upper: bool) -> mpf:
        power = (k - start + 1) * log1p(-p)
        return exp(power) if upper else -expm1(power)

    return whole(lambda k: p * tail(k - 1, True), tail, start, inf, start + (1 - p) / p, (1 - p) / p**2)


def discrete_uniform(**ends: mpf) -> Law:
    lo, hi = ends["min"], ends["max"]
    n = hi - lo + 1
    return whole(lambda k: 1 / n, lambda k, upper: (hi - k if upper else k - lo + 1) / n, lo, hi, (lo + hi) / 2, (n * n - 1) / 12)


def categorical(weights: Sequence[float]) -> Law:
    masses = [w / fsum(weights) for w in weights]
    mean = fsum(k * p for k, p in enumerate(masses))
    return whole(lambda k: masses[int(k)], listed(0, masses), 0, len(masses) - 1, mean, fsum((k - mean) ** 2 * p for k, p in enumerate(masses)))


def hypergeometric(population: mpf, successes: mpf, draws: mpf) -> Law:
    failures = population - successes
    lo, hi, mean = max(0, draws - failures), min(successes, draws), draws * successes / population
    variance = mean * failures / population * (population - draws) / (population - 1)
    sd, total = sqrt(variance), log_choose(population, draws)

    def pmf(k: mpf) -> mpf:
        return exp(log_choose(successes, k) + log_choose(failures, draws - k) - total)

    @cache
    def smaller(k: mpf) -> mpf:
        """The midpoint form of the Euler-Maclaurin formula; its next term is below 1e-20."""
        x, way = k + ONE / 2, 1 if k >= mean else -1
        width, top = way * sd / (1 + abs(x - mean) / sd), pmf(x)
        if top < mpf(10) ** -4000000:
            return ZERO
        with mp.workdps(20):
            area = quad(mp.workdps(50)(lambda s: pmf(x + s * width) / top), [0, 2, 8, 25, 60], method="gauss-legendre")
        return abs(width) * top * area + way * diff(pmf, x) / 24

    if sd > 1e6:
        law = whole(pmf, lambda k, upper: smaller(k) if (k >= mean) == upper else 1 - smaller(k), lo, hi, mean, variance)
    else:
        first, last = int(max(lo, mean - 27 * sd - 200)), int(min(hi, mean + 27 * sd + 200))
        masses = accumulate(range(first, last), lambda p, k: p * (successes - k) * (draws - k) / ((k + 1) * (failures - draws + k + 1)), initial=pmf(mpf(first)))
        law = summed(whole(pmf, listed(first, list(masses)), lo, hi, mean, variance))
    if sd > 20:
        law.points = ()
    return law


def beta_binomial(n: mpf, alpha: mpf, beta: mpf) -> Law:
    def log_beta(a: mpf, b: mpf) -> mpf:
        return loggamma(a) + loggamma(b) - loggamma(a + b)

    def pmf(k: mpf) -> mpf:
        return exp(log_choose(n, k) + log_beta(k + alpha, n - k + beta) - log_beta(alpha, beta))

    def closed(k: mpf, upper: bool) -> mpf:
        """With beta = 1, the cdf is a ratio of binomial coefficients."""
        log_cdf = log_choose(k + alpha, k) - log_choose(n + alpha, n)
        return -expm1(log_cdf) if upper else exp(log_cdf)

    tail: Tail = closed
    if beta != 1:
        tail = listed(0, list(accumulate(range(int(n)), lambda p, k: p * (n - k) * (k + alpha) / ((k + 1) * (n - k - 1 + beta)), initial=pmf(ZERO))))
    total = alpha + beta
    return whole(pmf, tail, 0, n, n * alpha / total, n * alpha * beta * (total + n) / total**2 / (total + 1))


def log_series(p: mpf) -> Law:
    total, rate = -log1p(-p), -log(p)

    def pmf(k: mpf) -> mpf:
        return exp(-rate * k) / k / total

    @cache
    def above(k: mpf) -> mpf:
        if rate > 1e-3:
            return pmf(k + 1) * fsum(p**j * (k + 1) / (k + 1 + j) for j in range(int(60 / rate) + 2))
        if k < 1000:
            return above(mpf(1000)) + fsum(pmf(mpf(j)) for j in range(int(k) + 1, 1001))
        x = k + ONE / 2
        return e1(rate * x) / total + diff(pmf, x) / 24 - 7 * diff(pmf, x, 3) / 5760

    mean = p / (1 - p) / total
    return whole(pmf, lambda k, upper: above(k) if upper else 1 - above(k), 1, inf, mean, mean / (1 - p) - mean**2)


def zipf(exponent: mpf, n: Any = inf) -> Law:
    def powers(s: mpf, first: mpf, last: mpf) -> mpf:
        """The sum of k^-s, by the Euler-Maclaurin formula: mpmath's Hurwitz zeta is too slow far out."""
        if last - first < 200:
            return fsum(mpf(k) ** -s for k in range(int(first), int(last) + 1))
        if last == inf and (s <= 1 or first == 1):
            return zeta(s) if s > 1 else inf
        if first < 500:
            return powers(s, first, first + 99) + powers(s, first + 100, last)
        area = log(last / first) if s == 1 else (last ** (1 - s) - first ** (1 - s)) / (1 - s)
        ends = (bernoulli(j) / factorial(j) * rf(s, j - 1) * (first ** (1 - s - j) - (last ** (1 - s - j) if last < inf else 0)) for j in range(2, 20, 2))
        return area + (first**-s + last**-s) / 2 + fsum(ends)

    total, first, second = (powers(exponent - j, ONE, n) for j in range(3))
    variance = second / total - (first / total) ** 2 if second < inf else inf
    return whole(lambda k: k**-exponent / total, lambda k, upper: (powers(exponent, k + 1, n) if upper else powers(exponent, ONE, k)) / total,
                 1, n, first / total, variance)


def skellam(lambda1: mpf, lambda2: mpf) -> Law:
    """Bessel's form of the masses. For huge means, the saddlepoint formulas of Daniels (1987), whose error goes as 1/mean."""
    mean, variance = lambda1 - lambda2, lambda1 + lambda2

    def saddle(k: mpf) -> tuple[mpf, mpf, mpf]:
        curve = sqrt(k * k + 4 * lambda1 * lambda2)
        t = log((k + curve) / (2 * lambda1))
        return t, sign(t) * sqrt(2 * (k * t - curve + variance)), sqrt(curve)

    def huge_tail(k: mpf, upper: bool) -> mpf:
        with mp.extradps(60):
            t, w, sd = saddle(k + 0.5)
            way = 1 if upper else -1
            return ncdf(-way * w) + way * npdf(w) * (1 / (2 * sinh(t / 2) * sd) - 1 / w)

    @cache
    def pmf(k: mpf) -> mpf:
        if variance > 1e13:
            return npdf(saddle(k)[1]) / saddle(k)[2]
        rising, size = lambda1 if k > 0 else lambda2, abs(k)
        return exp(-variance - loggamma(size + 1)) * rising**size * hyp0f1(size + 1, lambda1 * lambda2, maxterms=10**5)

    lo, hi = -inf if lambda2 else 0, inf if lambda1 else 0
    if variance > 1e13:
        law = whole(pmf, huge_tail, lo, hi, mean, variance)
        law.far = lambda k, upper: (pmf(k), huge_tail(k, upper)) if abs(k - mean) < variance / 10 else None
    else:
        first, last = int(max(lo, mean - 25 * sqrt(variance) - 100)), int(min(hi, mean + 25 * sqrt(variance) + 100))
        law = summed(whole(pmf, listed(first, [pmf(mpf(k)) for k in range(first, last + 1)]), lo, hi, mean, variance))
    law.points = [k for k in (-1, 0, 1) if abs(mean) < 20 * sqrt(variance)]
    return law


def poisson_binomial(p: Sequence[float]) -> Law:
    masses = [ONE]
    for chance in map(mpf, p):
        masses = [stay * (1 - chance) + rise * chance for stay, rise in zip([*masses, 0], [0, *masses])]
    return whole(lambda k: masses[int(k)], listed(0, masses), p.count(1), len(p) - p.count(0), fsum(p), fsum(mpf(c) * (1 - mpf(c)) for c in p))


write("bernoulli", binomial, cases("p", 0.3, 0.5, 1e-200, 1 - 2**-40))
write("poisson", poisson, cases("lambda", 4, 1e-20, 0.01, 10, 100, 1000, 604800, 1e10, 1e15))
write("binomial", binomial, cases("n p", (20, 0.3), (5, 0.5), (101, 0.5), (1000, 0.999), (16e6, 3.1444753148558566e-10), (1e6, 1e-30), (1e12, 0.5), (9e15, 0.3), (1e15, 1 - 1e-13)))
write("negativeBinomial", negative_binomial, cases("r p", (5, 0.4), (3, 0.5), (0.5, 0.01), (1e-10, 0.3), (1e-3, 1e-6), (2.5, 1e-9), (1e12, 0.3), (1e15, 1 - 1e-14)))
write("geometric", geometric, cases("p start", (0.3, 1), (0.5, 0), (1e-4, 0), (1e-12, 1), (1 - 1e-12, 1)))
write("discreteUniform", discrete_uniform, cases("min max", (1, 6), (-50, 49), (0, 1e12), (-4e15, 4e15)))
write("categorical", categorical, [dict(weights=w) for w in ([1, 4, 2, 3], [1e-90, 1e-40, 1, 0.7, 1e-20, 1e-120], [1e308, 1.5e308, 1e300], [1e-250, 3e-250, 1e200, 1, 1e-200, 1e-290])])
write("hypergeometric", hypergeometric, cases("population successes draws", (100, 30, 20), (10, 5, 5), (1000, 990, 700), (1e15, 3, 1e14), (1e12, 1e6, 2e7), (1e8, 3e7, 2e7), (9e15, 3e15, 2e15)))
write("betaBinomial", beta_binomial, cases("n alpha beta", (20, 2, 3), (50, 0.5, 0.5), (10, 1e-20, 3), (30, 1e-8, 1e-8), (1000, 1e12, 3e12), (50000, 0.3, 0.7), (50000, 40, 90), (1e12, 2.5, 1), (1e9, 0.01, 1), (1e15, 1e6, 1)))
write("logSeries", log_series, cases("p", 0.8, 1e-10, 0.1, 0.99, 1 - 1e-5, 1 - 1e-12, 1 - 2**-53))
write("zipf", zipf, cases("exponent n", (1.5, 50), (0, 10), (1, 1e6), (0.5, 1e12), (2, 1e15), 2, 3.5, 1.5, 1.01, 60))
write("skellam", skellam, cases("lambda1 lambda2", (4, 2.5), (1, 1), (0, 3), (7, 0), (1e-20, 0.01), (0.3, 120), (900, 1000), (3e13, 3e13), (8e15, 1e15)))
write("poissonBinomial", poisson_binomial, [dict(p=p) for p in (
    [0.1, 0.3, 0.5, 0.6, 0.8, 0.9], [0.5] * 41, [1, 0, 0.25, 1, 1e-200, 3e-150, 1e-300, 1 - 2**-50], [(i % 97 + 1) / 100 for i in range(1500)], [1e-4] * 300 + [0.999] * 200)])
