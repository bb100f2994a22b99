"""Stores the p-values and sample statistics that core/internal/check must match.

Run from the repository's root: python3 scripts/truth/checks.py
"""

import json
import subprocess

import mpmath as mp
import numpy as np
from scipy import stats

mp.mp.dps = 60
rng = np.random.default_rng(1)


def durbin_tail(n, d):
    """P(D >= d) from the whole of Durbin's matrix, in 60 digits."""
    k = int(n * mp.mpf(d)) + 1
    m, h = 2 * k - 1, k - n * mp.mpf(d)
    H = mp.matrix([[int(i - j + 1 >= 0) for j in range(m)] for i in range(m)])
    for i in range(m):
        H[i, 0] -= h ** (i + 1)
        H[m - 1, i] -= h ** (m - i)
    H[m - 1, 0] += max(2 * h - 1, 0) ** m
    for i in range(m):
        for j in range(min(i + 2, m)):
            H[i, j] /= mp.factorial(i - j + 1)
    return float(1 - (H**n)[k - 1, k - 1] * mp.factorial(n) / mp.mpf(n) ** n)


def r(code):
    done = subprocess.run(["Rscript", "-"], input=code, capture_output=True, text=True, check=True)
    return [float(x) for x in done.stdout.split()]


def vector(xs):
    return "c(" + ",\n".join(map(repr, xs)) + ")"


# Rows of n, d, the p-value and the relative error allowed.
tails = []
for n in [1, 2, 3, 5, 10, 21]:
    for d in [0.03, 0.1, 0.2, 0.26, 0.3, 0.43, 0.5, 0.75, 0.99]:
        tails.append([n, d, durbin_tail(n, d), 1e-9])
for n in [100, 141, 999, 1000, 1001, 5000]:
    for z in [0.3, 0.5, 0.9, 1.36, 1.55, 1.6, 1.99]:
        d = z / n**0.5
        p = r(f'cat(sprintf("%.17g", 1 - .Call(stats:::C_pKolmogorov2x, {d!r}, {n}L)))')[0]
        tails.append([n, d, p, 1e-9 if n <= 1000 else 2e-6])
for n in [100, 1000, 5000, 100000]:
    for z in [2.01, 3, 8, 15]:
        if z * z < n:
            tails.append([n, z / n**0.5, 2 * stats.ksone.sf(z / n**0.5, n), 1e-9])

pairs = []
for m, n, shift, digits in [
    (1, 1, 0, 3), (3, 5, 1, 3), (10, 10, 0, 5), (12, 12, 1, 0), (20, 35, 0.5, 5),
    (40, 25, 0.3, 0), (60, 60, 2, 6), (90, 70, 0.2, 1), (50, 80, 3, 5),
]:
    x, y = rng.normal(size=m).round(digits).tolist(), rng.normal(shift, size=n).round(digits).tolist()
    if len(set(x + y)) == m + n:
        d, p = stats.ks_2samp(x, y, method="exact")
    else:  # SciPy ignores ties; R conditions on them.
        d, p = r(f't <- ks.test({vector(x)}, {vector(y)}, exact = TRUE); cat(sprintf("%.17g", c(t$statistic, t$p.value)))')
    pairs.append({"x": x, "y": y, "statistic": d, "pValue": p})

x = rng.logistic(size=300).round(4)
ks = stats.kstest(x[:100], stats.logistic.cdf)
cuts = stats.logistic.ppf(np.arange(21) / 20)
chi = stats.chisquare(np.histogram(x, cuts)[0])
counts, edges = np.histogram(x, 7, (-3, 4.1))
probabilities = [0, 0.025, 0.3, 0.5, 0.975, 1]
sample = {
    "x": x.tolist(), "ksOfFirst100": list(ks), "chiSquared": list(chi), "edges": edges.tolist(),
    "counts": counts.tolist(), "mean": x.mean(), "sd": x.std(ddof=1), "standardError": stats.sem(x),
    "probabilities": probabilities, "quantiles": np.quantile(x, probabilities).tolist(),
}

one_sided_tails = [
    [n, z / n**0.5, stats.ksone.sf(z / n**0.5, n)]
    for n in [1, 7, 100, 5000, 100000]
    for z in [0.01, 0.1, 0.5, 0.9, 1.2, 3]
    if z * z < n
]
one_sided = []
for alternative in ["less", "greater"]:
    for m, n, shift, digits in [(1, 0, 0, 5), (40, 0, 0.3, 5), (15, 15, 0.5, 6), (30, 12, -0.5, 6), (12, 30, 1, 6), (40, 25, 0.3, 0)]:
        x, y = rng.normal(shift, size=m).round(digits).tolist(), rng.normal(size=n).round(digits).tolist()
        call = f'{vector(x)}, "pnorm", alternative = "{alternative}"'
        if n:  # With ties, R 4.2 gives "less" the null law of "greater", so the samples change places instead.
            first, second = (x, y) if alternative == "greater" else (y, x)
            call = f'{vector(first)}, {vector(second)}, alternative = "greater"'
        d, p = r(f't <- ks.test({call}, exact = TRUE); cat(sprintf("%.17g", c(t$statistic, t$p.value)))')
        one_sided.append({"x": x, "y": y or None, "alternative": alternative, "statistic": round(d, 15), "pValue": p})

with open("core/internal/check/testdata/checks.json", "w") as out:
    json.dump({"tails": tails, "pairs": pairs, "sample": sample, "oneSidedTails": one_sided_tails, "oneSided": one_sided}, out)
    out.write("\n")
