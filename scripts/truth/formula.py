"""Writes core/internal/formula/testdata/truth.tsv with mpmath.

Each row is a formula, a point, and there the value, its first two derivatives,
the log of its size and the derivative of that log. Run from the repository root.
"""

import mpmath as mp

mp.mp.dps = 60

NAMES = {name: getattr(mp, name) for name in (
    "exp log log1p expm1 log10 sqrt sin cos tan asin acos atan atan2 sinh cosh tanh "
    "asinh acosh atanh gamma digamma beta factorial erf erfc pi").split()}
NAMES.update(
    log2=lambda x: mp.log(x, 2),
    lgamma=lambda x: mp.log(abs(mp.gamma(x))),
    lbeta=lambda a, b: mp.log(mp.beta(a, b)),
    choose=mp.binomial,
    lchoose=lambda n, k: mp.log(mp.binomial(n, k)),
    mod=lambda x, y: x - y * mp.floor(x / y),
    dnorm=mp.npdf,
    pnorm=mp.ncdf,
    qnorm=lambda p: mp.sqrt(2) * mp.erfinv(2 * p - 1),
)

UNARY = ("exp log log1p expm1 log2 log10 sqrt abs sin cos tan asin acos atan sinh cosh tanh "
         "asinh atanh gamma lgamma digamma factorial erf erfc dnorm pnorm qnorm").split()

CASES = [(f"{name}(x)", [0.3, 0.85]) for name in UNARY] + [
    ("acosh(x)", [1.5]), ("atan2(x, x^2 - 3)", [1.2]), ("gamma(x)", [-2.5, 300]), ("lgamma(x)", [-2.5, 1e5]),
    ("beta(x, 2*x)", [0.7, 900]), ("lbeta(3, x)", [2.5]), ("choose(x^2, x)", [2.5, 5, 400]),
    ("lchoose(100, x)", [30]), ("choose(2.5, x)", [4.2]), ("mod(x^2, x + 1)", [3.3]),
    ("x^x", [0.4, 500]), ("2^x / x^-3", [-1.5]), ("max(x^2, 1 - x)", [0.2, 2]), ("min(exp(x), exp(-x))", [900]),
    ("(2+x)^69 * (1-x)^20 * x^11", [0.5]), ("(2+x)^69000 * (1-x)^20000 * x^11000", [0.57]),
    ("x^199 * exp(-x) / gamma(200)", [200]), ("choose(2000, 1000) * x^1000 * (1-x)^1000", [0.49]),
    ("1000^x * exp(-1000) / factorial(x)", [990]), ("exp(-1000) * exp(x)", [1001]),
    ("0.3*dnorm(x, -3, 1) + 0.7*dnorm(x, 3, 0.5)", [0.5, -80, 90]), ("exp(-x) - exp(-2*x)", [0.5, 2000]),
    ("dnorm(x) * pnorm(5*x)", [-30]), ("erfc(x)", [40]), ("1/cosh(x)", [2000]), ("sinh(x)", [-900]),
    ("x^3 / expm1(x)", [0.01, 1500]), ("exp(x) / (1 + exp(x))^2", [1.5, 800]), ("sqrt(exp(x) + 0.5)", [3000]),
    ("(1 + x^2)^-0.75", [2, 1e100]),
]

with open("core/internal/formula/testdata/truth.tsv", "w", encoding="utf-8") as out:
    for text, points in CASES:
        def f(x, text=text):
            return eval(text.replace("^", "**"), {**NAMES, "x": x})

        for point in points:
            x = mp.mpf(point)
            y, slope, bend = (mp.diff(f, x, n, h=abs(x) * mp.mpf("1e-20")) for n in range(3))
            row = [x, y, slope, bend, mp.log(abs(y)), slope / y]
            print(text, *(repr(float(v)) for v in row), sep="\t", file=out)
