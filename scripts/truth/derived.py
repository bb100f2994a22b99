"""Writes core/internal/derive/testdata/derived.txt: true values for laws built from others.

A line is: spec | function | argument | value | relative tolerance. The values are closed
forms or mpmath's quadrature, at 30 digits.
"""

from pathlib import Path

from mpmath import (asin, atan, besselk, beta, betainc, coth, cos, e, erfinv, euler, exp, factorial,
                    findroot, gamma, gammainc, inf, log, log1p, mp, mpf, nan, ncdf, npdf, pi, polygamma, psi, quad,
                    sin, sqrt, zeta)

mp.dps = 30
rows = []


def law(spec, *cases, tol=1e-9):
    for function, argument, value, *own in cases:
        text = "NaN" if value != value else repr(float(value)).replace("inf", "Inf")
        rows.append(f"{spec} | {function} | {argument} | {text} | {own[0] if own else tol}")


def means(spec, *cases, tol=1e-9):
    law(spec, *[("expect", *case) for case in cases], tol=tol)


def moments(mean, variance, tol=1e-9):
    return ("mean", "", mean, tol), ("variance", "", variance, tol)


def ends(lo, hi):
    return ("quantile", 0, lo, 1e-14), ("quantile", 1, hi, 1e-14)


def t(base, forward, inverse=None):
    return f'transformed(base = {base}, map = "{forward}"' + (f', inverse = "{inverse}")' if inverse else ")")


def qnorm(p):
    return sqrt(2) * erfinv(2 * mpf(p) - 1)


def normal_mean(g, *cuts):
    return quad(lambda x: g(x) * npdf(x), [-40, *cuts, 40])


def poisson(k, mean):
    return exp(-mpf(mean)) * mpf(mean) ** k / factorial(k)


phi0 = npdf(0)

# Means of kinks, jumps, poles, waves and far tails.
means("normal()", ("x^4", 3), ("x", 0), ("abs(x)", 2 * phi0), ("max(x - 1, 0)", npdf(1) - ncdf(-1)), ("x > 4.5", ncdf(-4.5)),
      ("x > 30", ncdf(-30)), ("abs(x - 0.3) < 1e-4", ncdf(0.3001) - ncdf(0.2999)), ("cos(3x)", exp(-4.5)), ("sin(50x)^2", 0.5),
      ("exp(-1e8 (x - 1)^2)", exp(-1e8 / mpf(1 + 2e8)) / sqrt(1 + 2e8)), ("exp(30x)", exp(450)), ("exp(0.49 x^2)", 1 / sqrt(0.02)),
      ("exp(x^2/2)", inf), ("exp(x^2)", inf), ("1/x", nan), ("1/x^2", inf), ("1/(x - 1)", nan), ("-1/abs(x - 1)", -inf),
      ("1/(x^2 - 2)", nan), ("1/abs(x^2 - 2)", inf), ("tan(x)", nan), ("log(abs(x))", -(euler + log(2)) / 2),
      ("abs(x)^-0.99", 2 ** mpf(-0.495) * gamma(0.005) / sqrt(pi)), ("sin(x)/x", normal_mean(mp.sinc, 0)),
      ("abs(x - 1)^-0.5", quad(lambda s: 2 * (npdf(1 + s * s) + npdf(1 - s * s)), [0, 1, 2, 7])),
      ("abs(x^2 - 2)^-0.5", 2 * quad(lambda x: npdf(x) / sqrt(abs(x * x - 2)), [0, sqrt(2), 3, 40]), 1e-7),
      ("floor(x)", -0.5), ("floor(100 x)", -0.5), ("mod(x, 0.01)", 0.005), ("x == 1", 0), ("7", 7))
means("normal(mean = 1e6, sd = 1e-3)", ("(x - 1e6)^2", 1e-6), ("x", 1e6))
means("normal(mean = 100, sd = 5)", ("log(x)", quad(lambda x: log(x) * npdf(x, 100, 5), [20, 80, 100, 120, 200])), ("1/x", nan))
means("cauchy()", ("x", nan), ("abs(x)", inf), ("x^2", inf), ("cos(x)", 1 / e), ("sin(x)^2", (1 - exp(-2)) / 2), ("x sin(x)", nan),
      ("abs(x)^0.9", 1 / cos(0.45 * pi)), ("log(1 + x^2)", log(4)), ("atan(x)^2", pi**2 / 12), ("x^2 (2 + cos(x))", inf))
means("studentT(df = 3)", ("x^2", 3), ("x^3", nan), ("cos(2x)", (1 + 2 * sqrt(3)) * exp(-2 * sqrt(3))), ("exp(0.001 x)", inf))
means("studentT(df = 2.01)", ("x^2", mpf(2.01) / (mpf(2.01) - 2)))
means("levy()", ("cos(x)", exp(-1) * cos(1)))
means("uniform()", ("1/x", inf), ("1/(1 - x)", inf), ("log(1 - x)^2", 2), ("(1 - x)^-0.9", 10), ("sin(1/x)", sin(1) - mp.ci(1), 1e-7),
      ("tan(pi (x - 1/2))", nan), ("floor(1/x)", inf),
      ("1/(x log(x/2)^2)", 1 / log(2), 1e-6), ("1/(x log(2/x))", inf), ("log(1 - x)/(1 - x)", -inf))
means("exponential()", ("exp(x)", inf), ("exp(0.999 x)", 1 / (1 - mpf(0.999))), ("log(x)", -euler), ("x^100", factorial(100)), ("sin(100 x)", 100 / mpf(10001)))
means("beta(alpha = 0.01, beta = 0.02)", ("x", mpf(1) / 3), ("log(x)", psi(0, 0.01) - psi(0, 0.03)), ("log(1 - x)", psi(0, 0.02) - psi(0, 0.03), 1e-6))
means("lognormal(sdlog = 5)", ("x^3", exp(112.5)), ("exp(x)", inf))
means("pareto(shape = 1)", ("x", inf), ("log(x)^3", 6))
means("poisson(lambda = 4)", ("k^2", 20), ("(-1)^k", exp(-8)), ("1/k", inf), ("1/(k + 1)", (1 - exp(-4)) / 4), ("20^k", exp(76)), ("k == 50", poisson(50, 4)), ("k!", inf))
means("poisson(lambda = 1e9)", ("(k - 1e9)^2", 1e9), ("k", 1e9))
means("poisson(lambda = 100)", ("1/k", inf))
means("geometric(p = 1e-7)", ("k", 1e7), ("1/k", -1e-7 * log(1e-7) / (1 - 1e-7)), ("k > 3e7", (1 - mpf(1e-7)) ** 3e7))
means("geometric(p = 0.5)", ("2^k", inf), ("(-2)^k", nan), ("1.99^k", 0.995 / (1 - mpf(1.99) / 2)))
means("zipf(exponent = 2)", ("k", inf), ("log(k)", -zeta(2, derivative=1) / zeta(2)), ("(-1)^k", -0.5), ("k^0.9", zeta(1.1) / zeta(2)))
means("categorical(weights = [1, 1e-30, 1], values = [0.5, 1, 2])", ("x == 1 ? 1e40 : x", 0.5e10 + 1.25))
means("noncentralChiSquared(df = 0, ncp = 2)", ("x == 0", 1 / e), ("x", 2))
means("mixture(components = [normal(), normal(mean = 1e9, sd = 1e-3), bernoulli(p = 0.5)], weights = [1, 1e-12, 1])", ("x", (1e-3 + 0.5) / (2 + 1e-12)))
means("mixture(components = [normal(), exponential()], weights = [1, 2])", ("x^2", mpf(5) / 3))
means("truncated(base = normal(), min = 100)", ("x - 100", npdf(100) / ncdf(-100) - 100))
means("scaleMixture(variance = bernoulli(p = 0.25))", ("abs(x) + 1", 1 + phi0 / 2))
means("density(pdf = exp(-x^4))", ("x^4", 0.25))

# The user's own quantile or cdf.
law("inversion(quantile = exp(2 qnorm(u)))", ("mean", "", exp(2), 1e-8), ("variance", "", exp(8) - exp(4), 1e-6))
law("inversion(quantile = (1 - u)^(-1/2.1))", *moments(2.1 / mpf(1.1), 2.1 / (mpf(1.1) ** 2 * (mpf(2.1) - 2)), 1e-8))
law("inversion(quantile = (1 - u)^(-1/2))", *moments(2, inf))
law("inversion(quantile = log(u/(1 - u)))", *moments(0, pi**2 / 3))
law("inversion(cdf = 1 - exp(-x), support = [0, Inf])", ("expect", "exp(x)", inf), ("expect", "exp(0.9 x)", 10))

law(t("inversion(cdf = 1 - exp(-x), support = [0, Inf])", "2x"), ("logsf", 60, -30))
law("mixture(components = [inversion(cdf = 1 - exp(-x), support = [0, Inf]), uniform()])", ("logsf", 30, -30 - log(2)))

law(f"truncated(base = {t('inversion(cdf = 1 - exp(-x), support = [0, Inf])', '2x', 'y/2')}, min = 60)", ("sf", 62, 1 / e))

# Draws of the base that round to its edge.
for inverse in ("1/(1+exp(-y))", None):
    far = betainc(0.1, 0.1, 0, 1 / (1 + exp(40)), regularized=True)
    law(t("beta(alpha = 0.1, beta = 0.1)", "log(x/(1-x))", inverse), ("variance", "", 2 * polygamma(1, 0.1), 1e-7), ("sf", 40, far), ("cdf", -40, far),
        ("sf", 30, betainc(0.1, 0.1, 0, 1 / (1 + exp(30)), regularized=True)), ("isf", float(far), 40), ("pdf", 40, exp(-4) / beta(0.1, 0.1)),
        ("logsf", 1e5, -1e4 - log(0.1 * beta(0.1, 0.1))), ("mean", "", 0), *ends(-inf, inf))
for inverse in ("exp(y)", None):
    law(t("gamma(shape = 0.005)", "log(x)", inverse), *moments(psi(0, 0.005), polygamma(1, 0.005)), ("cdf", -800, exp(-4) / gamma(1.005)),
        ("quantile", float(exp(-4) / gamma(1.005)), -800), ("logpdf", -800, -4 - log(gamma(0.005))))
law(t("beta(alpha = 2, beta = 0.05)", "-log(1 - x)"), ("sf", 100, 1.05 * exp(-5)), ("isf", float(1.05 * exp(-5)), 100), *moments(1 / mpf(0.05) + 1 / mpf(1.05), 400 + 1 / mpf(1.05) ** 2))
law(t("normal()", "3 + 0 x"), ("pdf", 3, 1), *moments(3, 0))
law(t("uniform()", "-log(1 - u)"), ("sf", 30, exp(-30)), ("logsf", 1000, -1000), ("cdf", 1e-20, 1e-20), ("isf", 1e-100, 100 * log(10)), *ends(0, inf), *moments(1, 1))
law(t("uniform()", "((1 - u)^-0.2 - 1)/0.2"), ("sf", 1e6, (1 + 2e5) ** mpf(-5), 1e-8))
law(t("uniform()", "qnorm(u)"), ("sf", 7, ncdf(-7), 1e-7), ("cdf", 9, 1), *moments(0, 1))
law(t("uniform()", "tan(pi (u - 1/2))"), ("cdf", 1, 0.75), *moments(nan, nan), *ends(-inf, inf))

# A map that is undefined, or has a pole, where the base has next to no mass.
law(t("normal(mean = 100, sd = 5)", "sqrt(x)", "y^2"), ("cdf", -11, 0), ("pdf", -11, 0), ("cdf", 10, 0.5), *ends(0, inf))
law(t("normal(mean = 60, sd = 8)", "100/x", "100/y"), *moments(nan, nan), ("cdf", -1e-3, ncdf(-7.5)), ("sf", 100, ncdf(-59 / 8) - ncdf(-7.5)))
law(t("gamma(shape = 3, rate = 1.01)", "exp(x)", "log(y)"), *moments((mpf(1.01) / (mpf(1.01) - 1)) ** 3, inf), ("expect", "2y", 2 * (mpf(1.01) / (mpf(1.01) - 1)) ** 3))
law(t("studentT(df = 30, scale = 0.2)", "exp(x)", "log(y)"), *moments(inf, inf))
law(t("normal()", "1/(x - 1)"), ("sf", 1e12, npdf(1) * 1e-12), ("cdf", 0, ncdf(1)), ("pdf", 2, npdf(1.5) / 4), *ends(-inf, inf))
law(t("normal()", "log(abs(x))"), ("logcdf", -2000, -2000 + log(2 * phi0)), ("variance", "", pi**2 / 8))

# Flat stretches and jumps.
for inverse in ("y", None):
    for cap in (7000, 500):
        law(t("exponential(rate = 0.001)", f"min(x, {cap})", inverse), ("pdf", cap, exp(-cap / mpf(1000))), ("pdf", 100, exp(-0.1) / 1000), ("isf", 1e-4, cap),
            ("mean", "", 1000 * (1 - exp(-cap / mpf(1000)))), *ends(0, cap))
law(t("normal()", "max(x, 0)"), *moments(phi0, 0.5 - phi0**2), ("pdf", 0, 0.5), ("cdf", 0, 0.5), ("pdf", 1, npdf(1)), ("quantile", 0.3, 0), ("quantile", 0.9, qnorm(0.9)),
    ("logsf", 100, log(ncdf(-100))), *ends(0, inf))
law(t("normal()", "x + abs(x)"), ("pdf", 0, 0.5), ("pdf", 2, npdf(1) / 2))
law(t("normal()", "abs(x) < 1 ? 0 : x"), ("pdf", 0, 1 - 2 * ncdf(-1)), ("pdf", 0.5, 0), ("cdf", -0.5, ncdf(-1)), ("quantile", 0.5, 0))
law(t("normal()", "x + (x > 0)"), ("pdf", 0.5, 0), ("cdf", 0.5, 0.5), ("pdf", 2, npdf(1)))
law(t("normal()", "abs(x - 0.3) < 1e-4"), ("pdf", 1, ncdf(0.3001) - ncdf(0.2999)), *ends(0, 1))
law(t("normal()", "sign(x)"), ("pdf", -1, 0.5), ("cdf", 0, 0.5), *ends(-1, 1))
law(t("normal()", "round(x)^2"), ("pdf", 1, 2 * (ncdf(1.5) - ncdf(0.5))), ("logpdf", 2500, log(2 * (ncdf(-49.5) - ncdf(-50.5)))))
law(t("uniform()", "floor(6u) + 1"), ("pdf", 3, mpf(1) / 6), ("quantile", 0.5, 3), *moments(3.5, mpf(35) / 12), *ends(1, 6))
law(t("exponential(rate = 0.001)", "floor(x)"), ("mean", "", 1 / (exp(0.001) - 1)), ("pdf", 5e4, exp(-50) * (1 - exp(-0.001))), ("quantile", 0.5, 693))

# Maps that turn round.
law(t("normal()", "x^2"), ("cdf", 1, 1 - 2 * ncdf(-1)), ("cdf", 1e-20, 2e-10 * phi0), ("sf", 400, 2 * ncdf(-20)), ("logsf", 1e4, log(2 * ncdf(-100))), ("pdf", 0, inf),
    ("pdf", 2, npdf(sqrt(2)) / sqrt(2)), ("logpdf", 1e4, log(npdf(100) / 100)), ("quantile", 0.95, qnorm(0.975) ** 2), ("isf", 1e-20, qnorm(mpf(1e-20) / 2) ** 2, 1e-9), *moments(1, 2), *ends(0, inf))
law(t("normal(mean = 1)", "abs(x)"), ("pdf", 0, 2 * npdf(1)), ("cdf", 2, ncdf(1) - ncdf(-3)), *ends(0, inf))
law(t("uniform(max = 2 pi)", "sin(u)"), ("cdf", 0.5, mpf(2) / 3), ("pdf", 0.6, 1 / (0.8 * pi)), ("pdf", 1, inf), ("quantile", 0.25, -sqrt(0.5)), *moments(0, 0.5), *ends(-1, 1))
law(t("uniform(max = 2000 pi)", "cos(u)"), ("cdf", 0.5, mpf(2) / 3), ("pdf", 0.6, 1 / (0.8 * pi)))
law(t("normal(sd = 10)", "sin(x)"), ("cdf", 0.3, 0.5 + asin(0.3) / pi), ("variance", "", 0.5))
law(t("cauchy()", "mod(x, 2 pi)"), ("cdf", 1, atan(coth(0.5) * mp.tan(0.5)) / pi, 1e-4), ("cdf", float(pi), 0.5, 1e-6), *ends(0, 2 * pi))
law(t("exponential()", "x - floor(x)"), ("cdf", 0.5, (1 - exp(-0.5)) / (1 - 1 / e)), ("pdf", 0.5, exp(-0.5) / (1 - 1 / e)), ("mean", "", 1 - 1 / (e - 1)))
law(t("uniform()", "4u (1 - u)"), ("cdf", 0.75, 0.5), ("pdf", 0.75, 1), *ends(0, 1))
law(t("normal()", "x^3 - 1e-6 x"), ("cdf", 1e-10, sum(s * ncdf(findroot(lambda x: (x**3 - 1e-6 * x - 1e-10) * 1e10, r)) for s, r in ((1, -0.94e-3), (-1, -1e-4), (1, 1.05e-3)))))
law(t("normal()", "exp(-1e8 (x - 1)^2)"), ("sf", 0.5, ncdf(1 + sqrt(log(2)) / 1e4) - ncdf(1 - sqrt(log(2)) / 1e4)), *ends(0, 1))
law(t("normal()", "x/sqrt(1 + x^2)"), ("cdf", 0.6, ncdf(0.75)), *ends(-1, 1))
law(t("uniform(min = -pi/2, max = pi/2)", "tan(u)"), ("pdf", 2, 1 / (5 * pi)), ("mean", "", nan))
law(t(t("normal()", "x^2"), "abs(x - 1)"), ("cdf", 0.5, 2 * (ncdf(sqrt(1.5)) - ncdf(sqrt(0.5)))), ("mean", "", 4 * npdf(1)))

# Discrete and mixed bases.
law(t("binomial(n = 10, p = 0.5)", "abs(k - 5)"), ("pdf", 1, mpf(420) / 1024), ("cdf", 1, mpf(672) / 1024), ("quantile", 672 / 1024, 1), ("pdf", 0.5, 0), *ends(0, 5))
law(t("binomial(n = 10, p = 0.5)", "0.1 k", "10 y"), ("pdf", 0.3, mpf(120) / 1024))
law(t("poisson(lambda = 4)", "(-1)^k"), ("pdf", 1, (1 + exp(-8)) / 2), *ends(-1, 1))
law(t("poisson(lambda = 4)", "2k", "y/2"), ("logpdf", 2000, log(poisson(1000, 4))), ("logsf", 1999, log(gammainc(1000, 0, 4, regularized=True))))
law(t("poisson(lambda = 5)", "floor(k/2)", "2y"), ("pdf", 1, poisson(2, 5) + poisson(3, 5)))
law(t("poisson(lambda = 1e9)", "abs(k - 1e9)"), ("pdf", 0, poisson(10**9, 10**9)), ("pdf", 50000, poisson(10**9 + 50000, 10**9) + poisson(10**9 - 50000, 10**9)))
law(t("zipf(exponent = 3)", "mod(k, 2)"), ("pdf", 1, 0.875, 1e-8))
law(t("categorical(weights = [1, 2, 1], values = [-1.5, 0.5, 1.5])", "x^2"), ("pdf", 2.25, 0.5), ("quantile", 0.5, 0.25), *ends(0.25, 2.25))
law(t("mixture(components = [bernoulli(p = 0.5), normal()])", "(x - 1)^2"), ("pdf", 0, 0.25), ("pdf", 1, 0.25), ("pdf", 4, (npdf(3) + npdf(1)) / 8), ("mean", "", 1.25))
law(t("mixture(components = [uniform(min = -2, max = -1), uniform(min = 1, max = 3)])", "x^2"), *ends(1, 9))

# Built on a law that has no inverse.
law(f"truncated(base = {t('normal()', 'x^2')}, min = 1, max = 4)", ("cdf", 2, (ncdf(sqrt(2)) - ncdf(1)) / (ncdf(2) - ncdf(1))), ("mean", "", 1 + (npdf(1) - 2 * npdf(2)) / (ncdf(2) - ncdf(1))))
law(f"truncated(base = {t('normal()', 'x^2')}, min = 1e4)", ("mean", "", 1 + 100 * npdf(100) / ncdf(-100)))
law(f"truncated(base = {t('normal()', 'max(x, 0)')}, min = 50)", ("mean", "", npdf(50) / ncdf(-50)), ("sf", 50.1, ncdf(-mpf(50.1)) / ncdf(-50)))
law(f"truncated(base = {t('normal()', 'max(x, 0)')}, min = 0, max = 1)", ("expect", "x == 0", 0.5 / ncdf(1)))
law(f"mixture(components = [{t('normal()', 'abs(x)')}, exponential()])", ("cdf", 1, 1 - ncdf(-1) - 0.5 / e), ("logsf", 1000, -1000 - log(2)))
law(f"scaleMixture(variance = {t('normal()', 'x^2')})", ("pdf", 1, besselk(0, 1) / pi), ("pdf", 0, inf), ("variance", "", 1))

# Ties, and logarithms far past underflow.
law("truncated(base = binomial(n = 13, p = 0.5), min = 1, max = 12)", ("quantile", 0.5, 6), ("isf", 0.5, 6))
law("truncated(base = binomial(n = 1001, p = 0.5), min = 490, max = 511)", ("quantile", 0.5, 500))
law("truncated(base = normal(), min = 1)", ("logsf", 100, log(ncdf(-100) / ncdf(-1))), ("logcdf", 30, -ncdf(-30) / ncdf(-1)))
law("truncated(base = logistic(), min = 1, max = 5000)", ("logsf", 4999, -4999 + log(1 - 1 / e) + log(1 + e)))
law("truncated(base = poisson(lambda = 4), min = 1)", ("logsf", 999, log(gammainc(1000, 0, 4, regularized=True) / (1 - exp(-4)))))
law("mixture(components = [normal(), normal(mean = 1), bernoulli(p = 0.5)])", ("logcdf", -100, log((ncdf(-100) + ncdf(-101)) / 3)), ("logpdf", 100, log((npdf(100) + npdf(99)) / 3)))
law("mixture(components = [normal(), poisson(lambda = 4)])", ("logpdf", 1000, log(poisson(1000, 4) / 2)))
law("scaleMixture(variance = exponential(rate = 0.5))", *[case for x in (690, 1000, 1e7, 1e100) for case in (("logpdf", x, -x - log(2)), ("logsf", x, -x - log(2)))], ("logcdf", -1000, -1000 - log(2)), tol=1e-10)
law("scaleMixture(variance = categorical(weights = [1, 1], values = [1, 4]))", ("logpdf", 200, log(npdf(100) / 4)), ("logsf", 200, log(ncdf(-100) / 2)))
law("scaleMixture(variance = bernoulli(p = 0.25))", ("cdf", -5e-324, 0.125), ("pdf", 1e-310, phi0 / 4))
law("scaleMixture(variance = poisson(lambda = 1.4))", ("logpdf", 2000, log(sum(poisson(k, 1.4) * npdf(2000, 0, sqrt(k)) for k in range(1, 2000)))), ("variance", "", 1.4), ("expect", "x^4", 3 * (1.4 + 1.4**2)))
law("scaleMixture(variance = uniform(min = 1, max = 4))", ("logpdf", 200, log(quad(lambda v: npdf(200, 0, sqrt(v)) / 3, [1, 3.9, 3.99, 3.999, 4]))))
law("scaleMixture(precision = gamma(shape = 2.5, rate = 2.5))", *[("logpdf", x, log(8 / (3 * pi * sqrt(5))) - 3 * log1p(mpf(x) ** 2 / 5)) for x in (1e60, 1e145, 1e150, 1e155, 1e250)], *moments(0, mpf(5) / 3))
law("scaleMixture(precision = gamma(shape = 0.75, rate = 0.75))", *moments(0, inf))

Path(__file__).parents[2].joinpath("core/internal/derive/testdata/derived.txt").write_text("\n".join(rows) + "\n")
