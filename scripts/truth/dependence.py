"""Stores what the fields, the random matrices, the copulas and the truncated Gaussians are checked against.

Fields are dense matrices in NumPy, the Wisharts are SciPy's, and the rest are their definitions in mpmath.
Run from the repository's root: python3 scripts/truth/dependence.py
"""

import itertools
import json
from pathlib import Path

import mpmath as mp
import numpy as np
from scipy import stats

rng = np.random.default_rng(15)


def write(path, cases):
    path = Path("core/internal", path)
    path.parent.mkdir(exist_ok=True)
    lines = (json.dumps(case, separators=(",", ":"), default=lambda x: x.tolist() if hasattr(x, "tolist") else float(x)) for case in cases)
    path.write_text("[\n" + ",\n".join(lines) + "\n]\n")


def fields():
    def case(name, spec, mean, cov, density=False):
        points = rng.multivariate_normal(mean, cov, 2) if density else []
        return dict(name=name, spec=spec, mean=mean, covariance=cov.ravel(), points=points,
                    logpdf=[stats.multivariate_normal(mean, cov).logpdf(x) for x in points])

    def given(spec, mean, cov, at, noise=0, keep=False):
        values = rng.normal(size=len(at)).round(2)
        gain = cov[:, at] @ np.linalg.inv(cov[np.ix_(at, at)] + np.eye(len(at)) * noise)
        kept = [i for i in range(len(mean)) if keep or i not in at]
        mean, cov = mean + gain @ (values - mean[at]), cov - gain @ cov[at]
        return dict(type="given", base=spec, indices=at, values=values, noise=noise, keep=keep, method="update"), mean[kept], cov[np.ix_(kept, kept)]

    priors = {}
    for shape, spacing, text, kernel in [([7], 0.5, "2 exp(-r^2)", lambda r: 2 * np.exp(-r * r)), ([3, 4], 1, "exp(-r/30)", lambda r: np.exp(-r / 30)),
                                         ([4, 2], 2, "1/(1+r^2/9)", lambda r: 1 / (1 + r * r / 9))]:
        grid = spacing * np.array(list(np.ndindex(*shape)))
        mean = rng.normal(size=len(grid)).round(2)
        spec = dict(type="stationaryField", shape=shape, spacing=spacing, kernel=text, mean=mean)
        priors[text] = spec, mean, kernel(np.linalg.norm(grid[:, None] - grid, axis=2))
    q = np.triu(rng.normal(size=(10, 10)).round(2) * (rng.random((10, 10)) < 0.3), 1)
    q += q.T + np.diag(abs(q + q.T).sum(0) + 0.5)
    entries = [[i, j, q[i, j]] for i, j in np.argwhere(np.triu(q))]
    priors["markov"] = dict(type="markovField", size=10, entries=entries, mean=3), np.full(10, 3.0), np.linalg.inv(q)
    for name, prior in priors.items():
        yield case(name, *prior, density=name == "markov")
        once = given(*prior, [5, 1])
        yield case(name + ", given", *once)
        spec, mean, cov = given(*once, [3, 0], noise=[0.2, 0.5], keep=True)
        yield case(name + ", given twice", spec, mean, cov)
        yield case(name + ", marginal", dict(type="marginal", base=spec, indices=[4, 0]), mean[[4, 0]], cov[np.ix_([4, 0], [4, 0])], density=True)


def matrices():
    scale = np.array([[2, 0.6, -0.3], [0.6, 1, 0.2], [-0.3, 0.2, 0.5]])
    for kind, family, df in ("wishart", stats.wishart, 3.5), ("wishart", stats.wishart, 40), ("inverseWishart", stats.invwishart, 25.5):
        for s in scale, scale[:1, :1]:
            law = family(df, s)
            points = law.rvs(2, random_state=rng).reshape(2, len(s), len(s))
            yield dict(name=f"{kind} {df} {len(s)}", spec=dict(type=kind, df=df, scale=s), points=points.reshape(2, -1),
                       logpdf=[float(np.squeeze(law.logpdf(x))) for x in points], mean=np.ravel(law.mean()), variances=np.ravel(law.var()))
    for d, eta in (2, 0.5), (3, 1), (5, 2.5):
        # The constant of Lewandowski, Kurowicka and Joe (2009), equation 16.
        constant = mp.fprod(2 ** ((2 * eta - 2 + d - k) * (d - k)) * mp.beta(b := eta + (d - k - 1) / 2, b) ** (d - k) for k in range(1, d))
        point = np.corrcoef(rng.normal(size=(d, 9)))
        yield dict(name=f"lkj {d}", spec=dict(type="lkj", dim=d, eta=eta), points=[point.ravel()], mean=np.eye(d).ravel(),
                   logpdf=[(eta - 1) * np.log(np.linalg.det(point)) - mp.log(constant)],
                   variances=((1 - np.eye(d)) * 4 * stats.beta(b := eta - 1 + d / 2, b).var()).ravel())


def copulas():
    cdfs = dict(
        clayton=lambda t, u: max(sum(x**-t for x in u) - len(u) + 1, 0) ** (-1 / t),
        gumbel=lambda t, u: mp.exp(-sum((-mp.log(x)) ** t for x in u) ** (1 / t)),
        frank=lambda t, u: -mp.log(1 + mp.fprod(mp.expm1(-t * x) for x in u) / mp.expm1(-t) ** (len(u) - 1)) / t,
    )
    for kind, dim, thetas in [("clayton", 2, [-0.9, -1e-9, 1e-9, 2, 1000]), ("clayton", 3, [-0.3, 0.5, 200]), ("gumbel", 2, [1, 1 + 1e-9, 1.5, 1000]),
                              ("gumbel", 4, [3, 200]), ("frank", 2, [-900, -4, 1e-9, 30, 499, 900]), ("frank", 3, [1e-9, 5, 60, 900])]:
        for theta in thetas:
            mp.mp.dps = 60 + int(abs(theta))
            # The last points lie as near the diagonal as the draws do, where a wrong strength shows.
            near = [[p * (1 + j / (4 + abs(theta))) for j in range(dim)] for p in (0.002, 0.5)]
            points = [[0.9, 0.7, 0.8, 0.6][:dim], [0.99] * dim, *near]
            if theta < -100:
                points = [[p, 1 - q] for p, q in points[2:]]
            cdf = lambda *u: cdfs[kind](mp.mpf(theta), [mp.mpf(x) for x in u])
            step = mp.mpf(10) ** -12
            mass = lambda u: sum(mp.fprod(s) * cdf(*(x + step * e for x, e in zip(u, s))) for s in itertools.product((1, -1), repeat=dim))
            mp.mp.dps += 60
            yield dict(spec=f'copula(kind = "{kind}", theta = {theta}, dim = {dim})', points=points, cdf=[cdf(*u) for u in points],
                       logpdf=[max(mp.log(abs(mass(u)) / (2 * step) ** dim), -1e300) for u in points])
    r = [[1, 0.7, -0.4], [0.7, 1, 0.1], [-0.4, 0.1, 1]]
    points = np.array([[0.5] * 3, [0.001, 0.2, 0.9]])
    for more, one, joint in [('"gaussian"', stats.norm(), stats.multivariate_normal(cov=r)),
                             *((f'"t", df = {df}', stats.t(df), stats.multivariate_t(shape=r, df=df)) for df in (1, 4, 2.5))]:
        y = one.ppf(points)
        yield dict(spec=f"copula(kind = {more}, correlation = {r})", points=points, logpdf=joint.logpdf(y) - one.logpdf(y).sum(1),
                   cdf=[1 / 8 + np.arcsin([0.7, -0.4, 0.1]).sum() / (4 * np.pi)])


def boxes():
    """One common factor makes the components independent, so each probability is a single integral."""
    mp.mp.dps = 30

    def probability(groups):
        def log_density(w):
            total = -w * w / 2 - mp.log(2 * mp.pi) / 2
            for count, load, lo, hi in groups:
                a, b = ((mp.mpf(end) - load * w) / mp.sqrt(1 - mp.mpf(load) ** 2) for end in (lo, hi))
                total += count * mp.log(mp.ncdf(-a) - mp.ncdf(-b) if a > 0 else mp.ncdf(b) - mp.ncdf(a))
            return total

        peak = max(np.linspace(-60, 60, 241), key=log_density)
        top = log_density(peak)
        return mp.exp(top) * mp.quad(lambda w: mp.exp(log_density(w) - top), [peak + x for x in (-12, -4, -2, -1, -0.5, 0, 0.5, 1, 2, 4, 12)])

    for name, groups, cuts in [
        ("orthant", [(5, 0.7, 0, "inf")], [0.3, 1, 2.5]),
        ("far corner", [(3, 0.7, 6.5, "inf")], [6.6, 7, 7.6]),
        ("100 dimensions", [(100, 0.7, 4.3, "inf")], [5, 6, 7]),
        ("against the grain", [(2, 0.9, 1, 3), (2, -0.8, 2, "inf"), (1, 0.5, "-inf", "inf"), (1, 0.3, "-inf", -4)], [1.02, 1.1, 1.3]),
        ("free first", [(1, 0.9, "-inf", "inf"), (2, 0.8, 2, 2.5)], [1, 2, 3]),
        ("slivers", [(1, 0.6, -1, 2), (1, 0.9, 3, 3.0000001), (1, -0.5, -0.001, 0.002)], [0, 1, 1.8]),
        ("beyond underflow", [(2, 0.5, 50, "inf"), (1, 0.1, 40, 40.01)], [50.005, 50.03, 50.1]),
    ]:
        whole = probability(groups)
        (count, load, lo, _), rest = groups[0], groups[1:]
        below = [probability([(1, load, lo, cut), (count - 1, *groups[0][1:]), *rest]) / whole for cut in cuts]
        yield dict(name=name, groups=[[str(x) for x in group] for group in groups], logProbability=mp.log(whole), cuts=cuts, below=below)


write("gaussian/testdata/fields.json", fields())
write("multi/testdata/matrices.json", matrices())
write("copula/testdata/copulas.json", copulas())
write("tilting/testdata/boxes.json", boxes())
