"""Writes core/internal/density/testdata/moments.json from mpmath.

Each typed density or mass function has moments that a quadrature easily gets wrong:
they lie in a far tail, among many peaks, or beside arithmetic that overflows.

    /usr/bin/python3 scripts/truth/density_moments.py
"""

import json
from pathlib import Path

from mpmath import asin, e, exp, expm1, inf, log, log1p, mp, mpf, ncdf, npdf, pi, quad, sqrt, sumem, zeta

mp.dps = 30
NAN, INF = "NaN", "Infinity"
cases = []


def case(spec, mean, variance=None):
    """A variance of None is not checked."""
    cases.append({"spec": spec, "moments": [m if isinstance(m, str) else repr(float(m)) for m in (mean, variance) if m is not None]})


def density(pdf, support, *moments, key="pdf"):
    case(f'density({key} = "{pdf}"' + (f", support = [{support}])" if support else ")"), *moments)


def integrated(f, cuts):
    total, first, second = (quad(lambda x: x**k * f(x), cuts) for k in range(3))
    return first / total, second / total - (first / total) ** 2


def logarithmic(power, logs, start, k):
    """The k-th moment of x^-power log(x)^-logs from start."""
    part = lambda k: quad(lambda t: exp((k + 1 - power) * t) * t**-logs, [log(start), 10, 100, inf])
    return part(k) / part(0)


def summed(f, start, k, rest):
    """rest is the integral of x^k f(x) from 1000 on, which converges slowly."""
    part = lambda k, rest: sum(mpf(n) ** k * f(mpf(n)) for n in range(start, 1000)) + sumem(lambda n: n**k * f(n), [1000, inf], integral=rest)
    return part(k, rest) / part(0, quad(f, [1000, 1e4, 1e6, inf]))


# A logarithm decides whether the moment exists.
density("1/(x log(x))^2", "e, Inf", logarithmic(2, 2, e, 1), INF)
density("1/(x^2 log(x))", "e, Inf", INF, INF)
density("1/(x^3 log(x)^2)", "2, Inf", logarithmic(3, 2, 2, 1), logarithmic(3, 2, 2, 2) - logarithmic(3, 2, 2, 1) ** 2)
density("log(x)/x^3", "1, Inf", 4, INF)
density("log(x)^3/x^2.01", "1, Inf", ((mpf(2.01) - 1) / (mpf(2.01) - 2)) ** 4, INF)
density("1/((1+x^2) log(2+x^2)^2)", "", 0, INF)
density("(1 + 0.9 sin(log(x)))/x^2", "1, Inf", INF, INF)
case('discrete(pmf = "1/(k log(k))^2", support = [2, Inf])', summed(lambda k: (k * log(k)) ** -2, 2, 1, 1 / log(1000)), INF)
case('discrete(pmf = "1/(k^2 log(k))", support = [2, Inf])', INF, INF)
case('discrete(pmf = "log(k)/k^3", support = [1, Inf])', zeta(2, derivative=1) / zeta(3, derivative=1), INF)
# The arithmetic cancels or overflows far out.
density("log(1 + 1/x^2)", "", NAN, NAN)
density("(1+x/sqrt(12+x^2))^8.5*(1-x/sqrt(12+x^2))^4.5", "",
        *integrated(lambda x: (1 + x / sqrt(12 + x * x)) ** 8.5 * (1 - x / sqrt(12 + x * x)) ** 4.5, [-1e4, -100, -5, 0, 5, 100, 1e4]))
density("(1 - x^2/(1+x^2))^3", "", 0, mpf(1) / 3)
density("(1+1/x)^(-x^2)", "0, Inf", *integrated(lambda x: exp(-x * x * log1p(1 / x)), [0, 1, 10, 200]))
density("(1-x)^(1/x^2)/x^2", "0, 1", *integrated(lambda x: exp(log1p(-x) / x**2) / x**2, [0, 0.1, 0.5, 1]))
density("x^3/(exp(x) - 1)", "0, Inf", *integrated(lambda x: x**3 / expm1(x), [0, 1, 10, 200]))
density("dnorm(x)/sqrt(1 - pnorm(x))", "", *integrated(lambda x: npdf(x) / sqrt(ncdf(-x)), [-20, -3, 0, 3, 30]))
# There are more peaks or gaps than the first survey sees. Symmetry gives the mean.
density("-2000 cos(x)^2", "0, 210 pi", 105 * pi, key="logpdf")
density("-2000 cos(x)^2", "0, 1000 pi", 500 * pi, key="logpdf")
density("-2000 sin(x)^2 - (x - 7)^2/2e4", "", 7, 1e4, key="logpdf")
density("1 + 1000 exp(-1e7 cos(x)^2)", "0, 40 pi", 20 * pi)
density("sin(x) > 0.999", "0, 600 pi", 299.5 * pi, (2 * pi) ** 2 * (300**2 - 1) / 12 + (pi - 2 * asin(0.999)) ** 2 / 12)
density("1/sqrt(abs(sin(x)))", "0, 300 pi", 150 * pi)

path = Path(__file__).parents[2] / "core/internal/density/testdata/moments.json"
path.write_text("[\n" + ",\n".join(json.dumps(c) for c in cases) + "\n]\n")
