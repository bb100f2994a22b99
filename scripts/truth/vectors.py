"""Stores the moments and densities that core/internal/gaussian and multi are checked against.

The Gaussians follow the textbook formulas in NumPy, with explicit inverses, and the
densities are SciPy's. Run from the repository's root: python3 scripts/truth/vectors.py
"""

import itertools
import json
from dataclasses import dataclass

import numpy as np
from scipy import integrate, special, stats

rng = np.random.default_rng(2024)
cases = []


def store(name, spec, mean, covariance, points, logpdf, **more):
    cases.append(dict(name=name, spec=spec, mean=mean, covariance=np.ravel(covariance), points=points,
                      logpdf=[logpdf(x) for x in points], **more))


def inverse(s):
    return np.linalg.pinv(s, rcond=1e-11, hermitian=True)


@dataclass
class Gaussian:
    spec: dict
    mean: np.ndarray
    cov: np.ndarray

    def derive(self, kind, mean, cov, **parameters):
        return Gaussian(dict(type=kind, base=self.spec, **parameters), mean, (cov + cov.T) / 2)

    def marginal(self, indices):
        return self.derive("marginal", self.mean[indices], self.cov[np.ix_(indices, indices)], indices=indices)

    def affine(self, rows):
        a, b = rng.normal(size=(rows, len(self.mean))).round(2), rng.normal(size=rows).round(2)
        return self.derive("affine", a @ self.mean + b, a @ self.cov @ a.T, A=a, b=b)

    def condition(self, h, noise):
        values = h @ self.draw() + rng.multivariate_normal(np.zeros(len(h)), noise)
        gain = self.cov @ h.T @ inverse(h @ self.cov @ h.T + noise)
        return values, self.mean + gain @ (values - h @ self.mean), self.cov - gain @ h @ self.cov

    def given(self, indices, method):
        values, mean, cov = self.condition(np.eye(len(self.mean))[indices], np.zeros((len(indices),) * 2))
        rest = [i for i in range(len(mean)) if i not in indices]
        return self.derive("given", mean[rest], cov[np.ix_(rest, rest)], indices=indices, values=values, method=method)

    def observe(self, rows, noisy, method):
        h, noise = rng.normal(size=(rows, len(self.mean))).round(2), gram(rows, noisy)
        values, mean, cov = self.condition(h, noise)
        return self.derive("observe", mean, cov, H=h, values=values, method=method, **(dict(noise=noise) if noisy else {}))

    def draw(self):
        sizes, axes = np.linalg.eigh(self.cov)
        return self.mean + axes @ (np.sqrt(np.where(sizes > 1e-11 * sizes[-1], sizes, 0)) * rng.normal(size=len(sizes)))

    def store(self, name):
        points, law = [self.draw() for _ in range(2)], stats.multivariate_normal(self.mean, self.cov, allow_singular=True)
        store(name, self.spec, self.mean, self.cov, points, law.logpdf, rank=int(np.linalg.matrix_rank(self.cov, 1e-9)),
              mahalanobis=[(x - self.mean) @ inverse(self.cov) @ (x - self.mean) for x in points])


def gram(d, rank):
    root = rng.integers(-8, 9, size=(d, rank)) / 4
    return root @ root.T


def normal(d, rank, by="covariance"):
    mean, s = rng.normal(size=d).round(2), gram(d, rank)
    return Gaussian({"type": "multivariateNormal", "mean": mean, by: s}, mean, s if by == "covariance" else np.linalg.inv(s))


for name, x in dict(covariance=normal(7, 10), precision=normal(7, 10, "precision"), singular=normal(7, 5)).items():
    x.store(name)
    x.marginal([5, 0, 3]).store(f"{name}, marginal")
    x.affine(3).store(f"{name}, affine to fewer")
    x.affine(8).store(f"{name}, affine to more")
    for method in ("schur", "update"):
        x.given([4, 1], method).store(f"{name}, given by {method}")
        for noisy in (0, 1, 5):
            x.observe(3, noisy, method).store(f"{name}, observed by {method} with noise of rank {min(noisy, 3)}")
        x.observe(2, 4, method).given([2], "update").observe(1, 0, method).marginal([4, 1]).store(f"{name}, chain by {method}")
normal(1, 2).store("one component")
normal(3, 4).given([0, 2], "update").store("one component left")

t = np.array([0, 0.3, 0.35, 1, 2])
spec = dict(type="gaussianProcess", points=t, kernel="a exp(-abs(s - t))", mean="a t", params=dict(a=2))
Gaussian(spec, 2 * t, 2 * np.exp(-abs(t[:, None] - t))).store("process")

for df in (9, 1e4):
    location, scale = np.array([1, -2, 0.5]), gram(3, 5)
    law = stats.multivariate_t(location, scale, df)
    store(f"t with {df:g} degrees", dict(type="multivariateT", df=df, location=location, scale=scale),
          location, scale * df / (df - 2), law.rvs(3, rng), law.logpdf)

for alpha in ([2, 3, 5], [0.2, 0.5, 0.7, 0.1], [0.3, 40]):
    law = stats.dirichlet(alpha)
    mean = law.mean()
    store(f"dirichlet {alpha}", dict(type="dirichlet", alpha=alpha), mean, (np.diag(mean) - np.outer(mean, mean)) / (sum(alpha) + 1),
          rng.dirichlet(np.ones(len(alpha)), 3), law.logpdf)

for n, weights in ((7, [5, 1, 0, 2]), (1000, [0.7, 0.1, 0.2])):
    law = stats.multinomial(n, np.divide(weights, sum(weights)))
    store(f"multinomial {n}", dict(type="multinomial", n=n, weights=weights), law.mean(), law.cov(), law.rvs(3, rng), law.logpmf)

for counts, draws in (([5, 0, 3, 9], 6), ([500, 300, 200], 700)):
    law = stats.multivariate_hypergeom(counts, draws)
    store(f"urn {counts}", dict(type="multivariateHypergeometric", counts=counts, draws=draws), law.mean(), law.cov(),
          rng.multivariate_hypergeometric(counts, draws, 3), law.logpmf)

for alpha, discount in ((5, 0), (0.7, 0.4), (-0.2, 0.5)):
    breaks = [stats.beta(1 - discount, alpha + k * discount) for k in range(1, 5)]

    def moment(*weights):
        """The mean of a product of weights, from the moments of the independent breaks."""
        return np.prod([special.beta(b.args[0] + weights.count(k), b.args[1] + sum(w > k for w in weights)) / special.beta(*b.args)
                        for k, b in enumerate(breaks)])

    def logpdf(x):
        remaining = 1 - np.cumsum(x) + x
        return sum(b.logpdf(w / r) - np.log(r) for b, w, r in zip(breaks, x, remaining))

    store(f"sticks {alpha} {discount}", dict(type="stickBreaking", alpha=alpha, sticks=4, discount=discount), [moment(i) for i in range(5)],
          [moment(i, j) - moment(i) * moment(j) for i, j in itertools.product(range(5), repeat=2)], rng.dirichlet(np.ones(5), 3), logpdf)

logits = [1, 0, -1.5]
law = stats.multinomial(1, special.softmax(logits))
store("hard gumbel-softmax", dict(type="gumbelSoftmax", logits=logits, temperature=0.5, hard=True), law.mean(), law.cov(), np.eye(3), law.logpmf)


def soft_logpdf(x, temperature=0.7):
    """Integrates the Gumbel densities over the shift that softmax cannot see."""
    noise = temperature * np.log(x) - logits
    joint = integrate.quad(lambda shift: stats.gumbel_r.pdf(noise + shift).prod(), -10, 40, epsabs=0, epsrel=1e-12)[0]
    return np.log(joint * temperature**2 / x.prod())


store("soft gumbel-softmax", dict(type="gumbelSoftmax", logits=logits, temperature=0.7), [], [], rng.dirichlet(np.ones(3), 3), soft_logpdf)
store("sphere", dict(type="sphere", dim=3), np.zeros(3), np.eye(3) / 3, [[0.6, 0, -0.8]], lambda _: -np.log(4 * np.pi))
store("ball", dict(type="ball", dim=5), np.zeros(5), np.eye(5) / 7, [[0.1] * 5], lambda _: -np.log(8 * np.pi**2 / 15))

GAUSSIAN = {"multivariateNormal", "gaussianProcess", "marginal", "affine", "given", "observe", "multivariateT"}
for package in "gaussian", "multi":
    with open(f"core/internal/{package}/testdata/vectors.json", "w") as file:
        own = (case for case in cases if (case["spec"]["type"] in GAUSSIAN) == (package == "gaussian"))
        lines = (json.dumps(case, separators=(",", ":"), default=lambda x: x.tolist()) for case in own)
        file.write("[\n" + ",\n".join(lines) + "\n]\n")
