"""The table for truncated: differences of each base's tails, taken with 340 digits."""

from typing import Any

from mpmath import atan, exp, fsum, gammainc, inf, log, loggamma, mp, mpf, npdf, pi, quad, sqrt, zeta
from normal_gamma_beta import beta_law, gamma, lognormal, phi, student
from tables import Law, write


def normal(mean: mpf = mpf(0), sd: mpf = mpf(1)) -> Law:
    return Law(lambda x: npdf(x, mean, sd), lambda x: phi((x - mean) / sd), lambda x: phi((mean - x) / sd))


def cauchy() -> Law:
    return Law(lambda x: 1 / pi / (1 + x * x), lambda x: 0.5 + atan(x) / pi, lambda x: 0.5 - atan(x) / pi)


def laplace() -> Law:
    return Law(lambda x: exp(-abs(x)) / 2, lambda x: exp(x) / 2 if x < 0 else 1 - exp(-x) / 2,
               lambda x: exp(-x) / 2 if x > 0 else 1 - exp(x) / 2)


def mixture(components: list[dict[str, Any]], weights: list[float]) -> Law:
    parts = [build(spec) for spec in components]
    return Law(lambda x: fsum(w * part.pdf(x) for w, part in zip(weights, parts)))


def poisson(**parameters: mpf) -> Law:
    mean = parameters["lambda"]
    return Law(lambda k: exp(k * log(mean) - mean - loggamma(k + 1)), lambda k: gammainc(k + 1, mean, inf, regularized=True),
               lambda k: gammainc(k + 1, 0, mean, regularized=True), (0, inf), discrete=True)


def geometric(p: mpf) -> Law:
    return Law(lambda k: p * (1 - p) ** (k - 1), lambda k: 1 - (1 - p) ** k, lambda k: (1 - p) ** k, (1, inf), discrete=True)


def zipf(exponent: mpf) -> Law:
    def sf(k: mpf) -> mpf:
        with mp.workdps(120):
            return zeta(exponent, k + 1) / zeta(exponent)

    return Law(lambda k: k**-exponent / zeta(exponent), lambda k: 1 - sf(k), sf, (1, inf), discrete=True)


BASES = dict(normal=normal, cauchy=cauchy, laplace=laplace, gamma=gamma, beta=beta_law, lognormal=lognormal,
             studentT=student, mixture=mixture, poisson=poisson, geometric=geometric, zipf=zipf)


def build(spec: dict[str, Any]) -> Law:
    return BASES[spec["type"]](**{k: v if isinstance(v, list) else mpf(v) for k, v in spec.items() if k != "type"})


def mass(spec: dict[str, Any], a: mpf, b: mpf) -> mpf:
    if spec["type"] == "mixture":
        return fsum(w * mass(part, a, b) for w, part in zip(spec["weights"], spec["components"]))
    law = build(spec)
    with mp.workdps(340):
        above = law.tail(a, True)
        return above - law.tail(b, True) if above < 0.5 else law.tail(b, False) - law.tail(a, False)


def sums(base: dict[str, Any], law: Law, lo: mpf, hi: mpf) -> list[mpf]:
    """The sums of pdf(x) times the powers 0, 1 and 2 of x."""
    if base["type"] == "zipf":
        s = mpf(base["exponent"])
        with mp.workdps(600):  # mpmath's Hurwitz zeta controls only its absolute error
            return [zeta(s - j, lo) if s - j > 1 else inf for j in range(3)]
    if base["type"] == "geometric":
        p, n = mpf(base["p"]), hi - lo + 1
        mean, variance = lo + (1 - p) / p, (1 - p) / p**2
        if n < inf:
            mean, variance = mean - n / ((1 - p) ** -n - 1), variance - n * n * (1 - p) ** n / (1 - (1 - p) ** n) ** 2
        return [mpf(1), mean, variance + mean**2]
    if law.discrete:
        return [fsum(law.pdf(mpf(k)) * k**j for k in range(int(lo), int(min(hi, lo + 500)) + 1)) for j in range(3)]
    if base["type"] == "cauchy" and hi == inf:
        return [mpf(1), inf, inf]
    if base["type"] == "gamma":
        return [gammainc(mpf(base["shape"]) + j, lo, hi) for j in range(3)]
    ends = [x for x in (lo, hi) if abs(x) < inf]
    top, width = max(law.pdf(x) for x in ends if x not in law.support), min(hi - lo, 1000)
    inner = {0} | {end + sign * width / 8**j for end in ends for j in range(8) for sign in (-1, 1)}
    cuts = [x / width for x in sorted({lo, hi} | {x for x in inner if lo < x < hi})]
    return [quad(lambda t, j=j: law.pdf(t * width) / top * t**j, cuts) * width**j for j in range(3)]


def truncated(base: dict[str, Any], **bounds: mpf) -> Law:
    law = build(base)
    lo, hi = max(bounds.get("min", -inf), law.support[0]), min(bounds.get("max", inf), law.support[1])

    start = lo - 1 if law.discrete else lo
    total = mass(base, start, hi)
    with mp.workdps(70):
        zeroth, first, second = sums(base, law, lo, hi)
        mean = first / zeroth
        variance = second / zeroth - mean**2 if second < inf else inf
    near = lo if lo > -inf else hi
    return Law(lambda x: law.pdf(x) / total, lambda x: mass(base, start, x) / total, lambda x: mass(base, x, hi) / total,
               (lo, hi), mean, variance, law.discrete, guess=None if abs(mean) < inf else lambda p, upper: near + sqrt(2))


def case(kind: str, lo: float, hi: float, **parameters: Any) -> dict[str, Any]:
    bounds = {name: end for name, end in (("min", lo), ("max", hi)) if abs(end) < inf}
    return dict(base=dict(type=kind, **parameters), **bounds)


TWO_BELLS = dict(components=[dict(type="normal"), dict(type="normal", mean=100)], weights=[0.75, 0.25])

write("truncated", truncated, [
    case("normal", 0, 1), case("normal", -2, 3), case("normal", 8, 9), case("normal", 100, 101), case("normal", 1, inf),
    case("normal", -inf, -40), case("normal", 1e4, inf), case("normal", 1, 1 + 1e-12), case("normal", -1e-200, 3e-200),
    case("normal", 0, inf, mean=-500, sd=0.1),
    case("gamma", 0, 1e-5, shape=0.5), case("gamma", 150, inf, shape=2.5), case("gamma", 0, 1, shape=300),
    case("gamma", 0, 1, shape=0.002),
    case("beta", 0.2, 0.3, alpha=1e-6, beta=1e-6), case("lognormal", 1e-30, 1e-29, meanlog=0, sdlog=1),
    case("studentT", 10, inf, df=5), case("cauchy", 1e6, inf), case("cauchy", -3, 1e4),
    case("laplace", 1000, 1003), case("laplace", -inf, -2000), case("laplace", -1e-3, 2e-3),
    case("mixture", 49.9, 50.2, **TWO_BELLS),
    case("poisson", 1, inf, **{"lambda": 1e-3}), case("poisson", 2, 7, **{"lambda": 4}), case("poisson", 1000, inf, **{"lambda": 4}),
    case("geometric", 1e9, 1e9 + 1e6, p=1e-12), case("geometric", 1e9, inf, p=1e-5),
    case("zipf", 10, inf, exponent=3.05), case("zipf", 1000, inf, exponent=150),
])
