"""Tables for the Kolmogorov, inverse Gaussian, von Mises, skew-normal, Irwin-Hall and Bates laws."""

from functools import cache
from math import comb
from statistics import NormalDist
from typing import Any, Callable

from mpmath import bernoulli, besseli, cos, exp, expm1, factorial, hyp1f1, hypot, inf, log, mp, mpf, ncdf, npdf, pi, quad, sin, sqrt
from tables import Function, Law, write

ZERO, ONE = mpf(0), mpf(1)


def normal_guess(mean: mpf, variance: mpf) -> Callable[[float, bool], float]:
    return lambda p, upper: mean + sqrt(variance) * NormalDist().inv_cdf(p) * (-1 if upper else 1)


def phi(z: mpf) -> mpf:
    return ncdf(z) if abs(z) < 1e9 else 1 - phi(-z) if z > 0 else npdf(z) / -z * (1 - z**-2)


def kolmogorov() -> Law:
    def series(x: mpf, factor: Function) -> mpf:
        return 2 * sum((-1) ** (k - 1) * factor(k) * exp(-2 * (k * x) ** 2) for k in range(1, int(15 / x) + 3))

    def pdf(x: mpf) -> mpf:
        with mp.extradps(130):
            return series(x, lambda k: 4 * k * k * x)

    def far(x: mpf, upper: bool) -> tuple[mpf, mpf]:
        """The first term of the series that suits the side."""
        if upper:
            return 8 * x * exp(-2 * x * x), 2 * exp(-2 * x * x)
        cdf = sqrt(2 * pi) / x * exp(-((pi / x) ** 2) / 8)
        return cdf * (pi**2 / 4 / x**3 - 1 / x), cdf

    mean = sqrt(pi / 2) * log(2)
    return Law(pdf, sf=lambda x: series(x, lambda k: ONE), support=(0, inf), mean=mean, variance=pi**2 / 12 - mean**2,
               guess=lambda p, upper: sqrt(log(2 / p) / 2) if upper else pi / sqrt(8 * log(4 / p)), points=(0.7499, 0.75), far=far)


def inverse_gaussian(mean: mpf, shape: mpf) -> Law:
    def tail(x: mpf, sign: int) -> mpf:
        with mp.extradps(120):
            root = sqrt(shape / x)
            return phi(sign * root * (x / mean - 1)) + sign * exp(2 * shape / mean) * phi(-root * (x / mean + 1))

    variance = mean**3 / shape
    return Law(lambda x: sqrt(shape / x**3) * npdf(sqrt(shape / x) * (x / mean - 1)), lambda x: tail(x, 1), lambda x: tail(x, -1),
               (0, inf), mean, variance, guess=normal_guess(mean, variance) if shape > 1e4 * mean else None)


def falling(f: Function, start: mpf, step: mpf, room: mpf = inf) -> mpf:
    """The integral of f from start in the direction of step, over which it changes little."""
    cuts, top = [ZERO], f(start)
    while cuts[-1] < room / abs(step) and f(start + cuts[-1] * step) > 1e-22 * top:
        cuts.append(min(2 * cuts[-1] + 3, room / abs(step)))

    def scaled(t: mpf) -> mpf:
        with mp.workdps(50):
            return f(start + t * step) / top

    with mp.workdps(22):
        area = quad(scaled, cuts, method="gauss-legendre")
    return area * top * abs(step)


def von_mises(mean: mpf, kappa: mpf) -> Law:
    norm = 2 * pi * besseli(0, kappa)

    def density(theta: mpf) -> mpf:
        return exp(kappa * cos(theta)) / norm

    @cache
    def beyond(theta: mpf) -> mpf:
        if theta >= pi:
            return ZERO
        if theta <= 0:
            return 1 - beyond(-theta) if theta else ONE / 2
        return falling(density, theta, min(pi - theta, 1 / (1 + sqrt(kappa) + kappa * sin(theta))), pi - theta)

    width = 1 / (1 + sqrt(kappa))
    variance = 2 * quad(lambda t: t * t * density(t), [min(k * width, pi) for k in (0, 3, 8, 20)])
    ends = mpf(float(mean) - float(pi)), mpf(float(mean) + float(pi))  # as the library rounds them
    return Law(lambda x: density(x - mean), lambda x: beyond(mean - x), lambda x: beyond(x - mean), ends,
               mean, variance, guess=normal_guess(mean, variance) if kappa > 200 else None)


def rice(nu: mpf, scale: mpf) -> Law:
    """Marcum's Q by its series of Bessel functions, or by quadrature where that is long."""
    b = nu / scale

    def density(z: mpf) -> mpf:
        with mp.extradps(70):
            return z * exp(-(z * z + b * b) / 2) * besseli(0, z * b)

    @cache
    def small(z: mpf) -> mpf:
        if b == 0:
            return exp(-z * z / 2) if z > 1 else -expm1(-z * z / 2)
        upper = z > max(b, 1)
        if z * b > 100:
            return falling(density, z, (1 if upper else -1) / (1 + abs(z - b)), inf if upper else z)
        ratio = b / z if upper else z / b
        return exp(-(z * z + b * b) / 2) * sum(ratio**k * besseli(k, z * b) for k in range(0 if upper else 1, 120))

    def tail(x: mpf, upper: bool) -> mpf:
        return small(x / scale) if upper == (x / scale > max(b, 1)) else 1 - small(x / scale)

    with mp.extradps(50):
        mean = sqrt(pi / 2) * hyp1f1(-0.5, 1, -b * b / 2)
        variance = 2 + b * b - mean**2
    return Law(lambda x: density(x / scale) / scale, lambda x: tail(x, False), lambda x: tail(x, True), (0, inf), scale * mean, scale**2 * variance,
               guess=normal_guess(nu, scale**2) if b > 30 else None,
               far=lambda x, upper: (density(x / scale) / scale, tail(x, upper)) if abs(x - nu) < 1e14 * scale else None)


def skew_normal(shape: mpf, location: mpf = ZERO, scale: mpf = ONE) -> Law:
    def outward(z: mpf, lean: mpf) -> mpf:
        """The mass above z >= 0, for a shape of lean."""
        if lean > 0 and lean * z > 20:
            return 2 * phi(-z)
        if lean > 0:
            return 2 * phi(-z) - outward(z, -lean)
        length = hypot(1, lean)
        if length * z > 1e4:  # far below any double, where only the search for a quantile looks
            return 2 * npdf(z) * phi(lean * z) / (length**2 * z)
        return falling(lambda t: 2 * npdf(t) * phi(lean * t), z, 1 / (length * (1 + length * z)))

    @cache
    def above(z: mpf, lean: mpf) -> mpf:
        return outward(z, lean) if z >= 0 else 1 - 2 * phi(z) + outward(-z, lean) if lean < 0 else 1 - outward(-z, -lean)

    shift = shape / hypot(1, shape) * sqrt(2 / pi)
    return Law(lambda x: 2 * npdf(x, location, scale) * phi(shape * (x - location) / scale),
               lambda x: above((location - x) / scale, -shape), lambda x: above((x - location) / scale, shape),
               mean=location + scale * shift, variance=scale**2 * (1 - shift**2))


def alternating(n: int, x: mpf, power: int) -> mpf:
    with mp.extradps(min(n // 4, int(x) + 10)):
        return sum((-1) ** k * comb(n, k) * (x - k) ** power for k in range(int(x) + 1)) / factorial(power)


def edgeworth(n: int) -> Callable[[mpf, int], mpf]:
    """Edgeworth's series to degree 80, which for n >= 1e5 holds 20 digits out to 1e-100."""
    sd = sqrt(mpf(n) / 12)
    logs = [n * bernoulli(k) / k / factorial(k) / sd**k if k > 2 else 0 for k in range(81)]
    terms = [ONE]
    for k in range(1, 81):
        terms.append(sum(j * logs[j] * terms[k - j] for j in range(1, k + 1)) / k)

    def value(x: mpf, power: int) -> mpf:
        z = (x - mpf(n) / 2) / sd
        hermite = [ONE, z]
        for k in range(1, 80):
            hermite.append(z * hermite[k] - k * hermite[k - 1])
        if power < n:
            return npdf(z) / sd * sum(c * h for c, h in zip(terms, hermite))
        return ncdf(z) - npdf(z) * sum(c * h for c, h in zip(terms[1:], hermite))

    return value


def uniform_sum(size: mpf, per: mpf) -> Law:
    n = int(size)
    lower_half: Any = edgeworth(n) if n >= 1e5 else lambda x, power: alternating(n, x, power)

    def cdf(x: mpf) -> mpf:
        return lower_half(x, n) if 2 * x <= n else 1 - lower_half(n - x, n)

    def far(x: mpf, upper: bool) -> Any:
        x = n - x * per if upper else x * per
        if x < 1000:
            return per * alternating(n, x, n - 1), alternating(n, x, n)
        return (per * lower_half(x, n - 1), lower_half(x, n)) if (x - size / 2) ** 4 * 144 < size**3 else None

    mean, variance = size / 2 / per, size / 12 / per**2
    return Law(lambda x: per * lower_half(min(x * per, n - x * per), n - 1), lambda x: cdf(x * per), lambda x: cdf(n - x * per),
               (0, size / per), mean, variance, guess=normal_guess(mean, variance) if n >= 300 else None,
               points=[x / per for x in (0.99, 1.01, 2.5)] if n < 1e5 else (), far=far)


if __name__ == "__main__":
    write("kolmogorov", kolmogorov, [{}])
    write("inverseGaussian", inverse_gaussian, [dict(mean=m, shape=s) for m, s in (
        (1, 3), (2.5, 0.04), (1, 1e-4), (1e6, 1e-9), (0.3, 500), (7, 1e14), (1e-100, 3e-100), (1e120, 1e100), (1e22, 1))])
    write("irwinHall", lambda n: uniform_sum(n, ONE), [dict(n=n) for n in (1, 2, 3, 12, 24, 25, 60, 400, 10**5, 10**15 + 1)])
    write("bates", lambda n: uniform_sum(n, n), [dict(n=n) for n in (1, 4, 23, 27, 10**6, 9 * 10**15)])
    write("vonMises", von_mises, [dict(mean=m, kappa=k) for m, k in (
        (0, 2), (0.7, 0), (-2, 1e-8), (0, 0.3), (1, 13), (0, 110), (3, 1e4), (0, 1e15))])
    write("skewNormal", skew_normal, [dict(shape=4), dict(shape=-0.7, location=2, scale=3), dict(shape=0), dict(shape=1e-5),
                                      dict(shape=-60), dict(shape=1e9)])
    write("rice", rice, [dict(nu=nu, scale=scale) for nu, scale in (
        (2, 1), (0, 0.3), (1e-7, 1), (0.7, 2), (8.9, 1), (9.1e-100, 1e-100), (6e101, 1e100), (1e4, 3), (1e6, 1e-6))])
