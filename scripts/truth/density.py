"""Writes core/internal/density/testdata/densities.json from mpmath.

Each awkward density is typed as a user would type it, beside its cdf in closed
form. The table holds both tails at points from far out on one side to far out on
the other, and the moments where they are given.

    /usr/bin/python3 scripts/truth/density.py
"""

import json
from pathlib import Path

from mpmath import atan, betainc, exp, floor, gammainc, inf, log, mp, mpf, ncdf, pi, quad, sin, sqrt, asin, cos

mp.dps = 160
NAN, INF = "NaN", "Infinity"
cases = []


def case(arguments, cdf, xs, mean=None, variance=None, tolerance=1e-10, concave=False):
    rows = [[float(x), float(cdf(mpf(float(x)))), float(1 - cdf(mpf(float(x))))] for x in xs]
    moments = [] if mean is None else [m if isinstance(m, str) else repr(float(m)) for m in (mean, variance)]
    cases.append({"arguments": arguments, "rows": rows, "moments": moments, "tolerance": tolerance, "concave": concave})


def normal(text, mean, sd, **options):
    mean, sd = mpf(mean), mpf(sd)
    xs = [mean + z * sd for z in (-21, -9, -3, -1, 0.1, 0.5, 2, 6, 21)]
    case(text, lambda x: ncdf((x - mean) / sd), xs, mean, sd**2, concave=True, **options)


def beta(text, a, b, xs=(1e-30, 1e-6, 0.01, 0.3, 0.5, 0.9, 0.999), **options):
    a, b = mpf(a), mpf(b)
    case(text + ", support = [0, 1]", lambda x: betainc(a, b, 0, x, regularized=True), xs,
         a / (a + b), a * b / (a + b) ** 2 / (a + b + 1), concave=min(a, b) >= 1, **options)


def gamma(text, shape, rate=1, xs=(1e-20, 1e-3, 0.5, 2, 10, 200)):
    shape, rate = mpf(shape), mpf(rate)
    case(text, lambda x: gammainc(shape, 0, x * rate, regularized=True), [x / rate for x in xs],
         shape / rate, shape / rate**2, concave=shape >= 1)


def student(df, mean, variance):
    df = mpf(df)

    def cdf(x):
        tail = betainc(df / 2, 0.5, 0, df / (df + x * x), regularized=True) / 2
        return tail if x < 0 else 1 - tail

    case(f'pdf = "(1 + x^2/{df})^(-({df} + 1)/2)"', cdf, [-1e20, -50, -1, 0.3, 7, 1e5, 1e15], mean, variance)


def mixture(text, parts, xs, **options):
    total = sum(mpf(w) * s for w, _, s in parts)
    weights = [mpf(w) * s / total for w, _, s in parts]
    mean = sum(w * m for w, (_, m, _) in zip(weights, parts))
    variance = sum(w * (mpf(s) ** 2 + (m - mean) ** 2) for w, (_, m, s) in zip(weights, parts))
    case(text, lambda x: sum(w * ncdf((x - m) / s) for w, (_, m, s) in zip(weights, parts)), xs, mean, variance, **options)


def integrated(text, logpdf, cuts, xs, **options):
    top = max(logpdf(mpf(x)) for x in xs)
    with mp.workdps(40):
        def mass(weight, end=inf):
            ends = [c for c in cuts if c < end] + ([end] if end < cuts[-1] else [])
            return quad(lambda x: weight(x) * exp(logpdf(x) - top), ends)

        total = mass(lambda x: 1)
        mean = mass(lambda x: x) / total
        case(text, lambda x: mass(lambda _: 1, x) / total, xs, mean, mass(lambda x: (x - mean) ** 2) / total, **options)


normal('pdf = "exp(-x^2/2)"', 0, 1)
normal('pdf = "exp(-(x - 1e4)^2/2)"', 1e4, 1)
normal('logpdf = "-x^2/2e-8"', 0, 1e-4)
normal('pdf = "exp(-(x - sqrt(2))^2/2e-8)"', 2**0.5, 1e-4)
normal('pdf = "exp(-(x - 5)^2/2e12)"', 5, 1e6)
normal('logpdf = "-(x/1e-40)^2/2"', 0, 1e-40)
normal('logpdf = "1000 - (x + 123.456)^2/8"', -123.456, 2)
normal('logpdf = "-720 - x^2/2"', 0, 1)
normal('pdf = "exp(-(x - 1e4)^2/2e-8)"', 1e4, 1e-4)
beta('pdf = "1"', 1, 1)
beta('pdf = "x (1-x)^4"', 2, 5)
beta('pdf = "x^(-1/2) (1-x)"', 0.5, 2)
beta('pdf = "1/sqrt(x (1-x))"', 0.5, 0.5)
beta('pdf = "x^(-0.9) (1-x)^(-0.7)"', 0.1, 0.3)
beta('pdf = "x^(-0.999) (1-x)^2"', 1 + mpf(-0.999), 3)
beta('pdf = "x^3000 (1-x)^1000"', 3001, 1001, xs=(0.65, 0.72, 0.75, 0.76, 0.85))
gamma('pdf = "exp(-x)", support = [0, Inf]', 1)
gamma('pdf = "exp(-1e6 x)", support = [0, Inf]', 1, 1e6)
gamma('pdf = "ifelse(x > 0, x^1.5 exp(-2x), 0)"', 2.5, 2)
gamma('pdf = "x^(-0.8) exp(-x)", support = [0, Inf]', 0.2)
gamma('pdf = "exp(-x/1e50)", support = [0, Inf]', 1, 1e-50)
case('pdf = "(x - 100)^(-0.5) exp(-x)", support = [100, Inf]', lambda x: 2 * ncdf(sqrt(2 * (x - 100))) - 1, [100 + 1e-9, 100.001, 101, 130], 100.5, 0.5)
case('pdf = "exp(-x)/sqrt(abs(x - 2)) * (x > 2)"', lambda x: 2 * ncdf(sqrt(2 * (x - 2))) - 1, [2 + 1e-12, 2.001, 3, 30], 2.5, 0.5)
gamma('pdf = "x^499 exp(-x)", support = [0, Inf]', 500, xs=(200, 450, 500, 560, 1000))
student(0.5, NAN, NAN)
student(1, NAN, NAN)
student(2, 0, INF)
student(2 + 2**-9, 0, 1025)
student(2.25, 0, 9)
student(5, 0, mpf(5) / 3)
case('pdf = "1/(1 + x^2)", support = [0, Inf]', lambda x: 2 * atan(x) / pi, [1e-40, 1, 1e9, 1e90], INF, INF)
case('pdf = "x^(-1.1)", support = [1, Inf]', lambda x: 1 - x ** (1 + mpf(-1.1)), [1.001, 2, 1e9, 1e99, 1e300], INF, INF)
case('pdf = "x^(-1.5) exp(-1/x)", support = [0, Inf]', lambda x: 2 * ncdf(-sqrt(2 / x)), [0.005, 1, 100, 1e30], INF, INF)
case('pdf = "exp(-log(x)^2/18)/x", support = [0, Inf]', lambda x: ncdf(log(x) / 3), [1e-25, 1e-3, 1, 50, 1e25],
     exp(4.5), (exp(9) - 1) * exp(9))
case('pdf = "exp(-abs(x - 1/3))"', lambda x: exp(x - mpf(1) / 3) / 2 if x < 1 / 3 else 1 - exp(mpf(1) / 3 - x) / 2,
     [-200, -1, 0.33, 0.34, 5, 200], mpf(1) / 3, 2, concave=True)
case('pdf = "exp(-x)/(1 + exp(-x))^2"', lambda x: 1 / (1 + exp(-x)), [-200, -3, 0.5, 30, 200], 0, pi**2 / 3, concave=True)
case('logpdf = "-x - exp(-x)"', lambda x: exp(-exp(-x)), [-5, -1, 0.5, 30, 200], mp.euler, pi**2 / 6, concave=True)
case('pdf = "max(0, 1 - abs(x))"', lambda x: (1 + x) ** 2 / 2 if x < 0 else 1 - (1 - x) ** 2 / 2,
     [-0.999, -0.2, 0.4, 0.999], 0, mpf(1) / 6, concave=True)
case('pdf = "2 < x < 3"', lambda x: x - 2, [2.001, 2.5, 2.999], 2.5, mpf(1) / 12, concave=True)
case('pdf = "sqrt(1 - x^2)", support = [-1, 1]', lambda x: 0.5 + (x * sqrt(1 - x * x) + asin(x)) / pi,
     [-0.999, -0.2, 0.4, 0.999], 0, 0.25, concave=True)
case('pdf = "(0 < x < 1) + 3 (5 < x < 6)"', lambda x: (min(x, 1) + 3 * max(x - 5, 0)) / 4, [0.1, 0.9, 5.2, 5.99], 4.25, mpf(229) / 48)
case('pdf = "1 + floor(7x)", support = [0, 1]', lambda x: (floor(7 * x) + 1) * (7 * x - floor(7 * x) / 2) / 28, [0.1, 0.143, 0.6, 0.99])
case('pdf = "abs(x - 0.3)^(-0.5)", support = [0, 1]',
     lambda x: (sqrt(mpf(0.3)) + mp.sign(x - 0.3) * sqrt(abs(x - 0.3))) / (sqrt(mpf(0.3)) + sqrt(1 - mpf(0.3))),
     [0.01, 0.2999999, 0.3000001, 0.9])
case('pdf = "-log(x)", support = [0, 1]', lambda x: x - x * log(x), [1e-90, 1e-9, 0.3, 0.99], 0.25, mpf(7) / 144)
case('pdf = "1 + sin(50x)", support = [0, 10]', lambda x: (x + (1 - cos(50 * x)) / 50) / (10 + (1 - cos(500)) / 50), [0.01, 1, 4.4, 9.9])
case('pdf = "sin(x)", support = [0, pi]', lambda x: sin(x / 2) ** 2, [1e-30, 1, 2, 3.1], pi / 2, pi**2 / 4 - 2, concave=True)
mixture('pdf = "exp(-(x + 3)^2/2) + exp(-(x - 3)^2/2)"', [(1, -3, 1), (1, 3, 1)], [-20, -3, 0.1, 2, 20])
mixture('pdf = "0.9999 dnorm(x) + 1e-4 dnorm(x - 1000)"', [(0.9999, 0, 1), (1e-4, 1000, 1)], [-9, 1, 998, 1002.326348, 1015])
mixture('pdf = "exp(-x^2/2) + 1e4 exp(-(x - 2.71234)^2/2e-8)"', [(1, 0, 1), (1e4, 2.71234, 1e-4)], [-9, 1, 2.7123, 2.7125, 9])
integrated('logpdf = "600v - 550 log(exp(v)+0.5) - 2 sqrt(exp(v)+0.5)"',
           lambda v: 600 * v - 550 * log(exp(v) + 0.5) - 2 * sqrt(exp(v) + 0.5), [3, 6, 7, 7.5, 8, 8.5, 9, 12], [6.8, 7.5, 7.8, 8.7], concave=True)
integrated('pdf = "(2+t)^69000 (1-t)^20000 t^11000", support = [0, 1]',
           lambda t: 69000 * log(2 + t) + 20000 * log(1 - t) + 11000 * log(t), [0.5, 0.55, 0.56, 0.57, 0.58, 0.62], [0.555, 0.566, 0.57, 0.578], concave=True)

path = Path(__file__).parents[2] / "core/internal/density/testdata/densities.json"
path.parent.mkdir(exist_ok=True)
path.write_text("[\n" + ",\n".join(json.dumps(c) for c in cases) + "\n]\n")
