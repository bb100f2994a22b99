"""Stores draws of R and NumPy that a generator's own calls must repeat.

Run from the repository's root: python3 scripts/truth/programs.py [DRAWS OUTPUT]

Each case seeds the program, makes some calls, and then draws one uniform, which shows that the
calls used just as much of the stream. Of a long result only a few places are kept, with the sum of
every value times its place: one draw that differs anywhere changes those.
"""

import json
import math
import subprocess
import sys

import numpy as np

DRAWS = int(sys.argv[1]) if len(sys.argv) > 1 else 20000
OUTPUT = sys.argv[2] if len(sys.argv) > 2 else "test/fixtures/programs.json"

# The parameters lie on both sides of each change of algorithm or of constants.
FAMILIES = {
    "uniform": (["min", "max"], "runif({N}, {0}, {1})", "uniform({0}, {1}, {N})", [(0, 1), (-3, 7.5), (2, 2)]),
    "normal": (["mean", "sd"], "rnorm({N}, {0}, {1})", "normal({0}, {1}, {N})", [(0, 1), (50, 3), (2, 0)]),
    "exponential": (["rate"], "rexp({N}, {0})", "exponential(1 / {0}, {N})", [(1,), (0.03,)]),
    "gamma": (
        ["shape", "scale"], "rgamma({N}, {0}, scale = {1})", "gamma({0}, {1}, {N})",
        [(a, 2) for a in [0, 0.001, 0.05, 0.5, 0.999, 1, 1.001, 2, 3.686, 3.7, 8, 13.022, 13.1, 100, 1e6, 1e12]] + [(2, 0)],
    ),
    "beta": (
        ["alpha", "beta"], "rbeta({N}, {0}, {1})", "beta({0}, {1}, {N})",
        [(0.05, 0.05), (0.5, 0.5), (0.3, 0.9), (0.9, 0.3), (1, 1), (1, 4), (4, 1), (0.2, 30), (30, 0.2),
         (1.01, 1.01), (2, 5), (5, 2), (3, 3), (500, 2), (1e5, 3e5)],
    ),
    "poisson": (
        ["lambda"], "rpois({N}, {0})", "poisson({0}, {N})",
        [(m,) for m in [0, 0.001, 0.7, 1, 4, 9.99, 10, 10.5, 17, 60, 1000, 1e6, 1e9, 1e12]],
    ),
    "binomial": (
        ["n", "p"], "rbinom({N}, {0}, {1})", "binomial({0}, {1}, {N})",
        [(0, 0.5), (7, 0), (7, 1), (1, 0.5), (10, 0.3), (10, 0.9), (59, 0.5), (60, 0.5), (61, 0.5), (100, 0.31),
         (100, 0.68), (1000, 0.4), (1000, 0.96), (10**6, 1e-5), (10**6, 4e-5), (10**6, 0.25), (2 * 10**8, 0.5), (10**12, 1e-3)],
    ),
    "discreteUniform": (
        ["min", "max"], "{0} - 1 + sample.int({1} - {0} + 1, {N}, TRUE)", "integers({0}, {1} + 1, {N})",
        [(3, 3), (0, 1), (1, 6), (-5, 10), (1, 2**15), (1, 2**16), (1, 2**16 + 1), (1, 3 * 10**9), (1, 2**32), (0, 2**32), (1, 10**15)],
    ),
}
cases = []  # the calls, each as the method's name and arguments, then in R and in NumPy


def family(name, values, n):
    names, in_r, in_numpy, _ = FAMILIES[name]
    return [name, dict(zip(names, values)), n], in_r.format(*values, N=n), in_numpy.format(*values, N=n)


def permutation(n):
    return ["permutation", n], f"sample.int({n}) - 1", f"permutation({n})"


def choice(n, size, replace):
    call = ["choice", n, {"size": size, "replace": replace}]
    return call, f"sample.int({n}, {size}, {str(replace).upper()}) - 1", f"choice({n}, {size}, {replace})"


for name, (*_, settings) in FAMILIES.items():
    cases += [[family(name, values, 200 if values[0] == 10**12 else DRAWS)] for values in settings]
    # Parameters that change at every draw, which in R renews what a sampler has set up.
    cases.append([family(name, values, 1) for values in settings * 3])
cases += [[permutation(n)] for n in [0, 1, 2, 10, 52, 5000, 70000]]
cases += [[choice(n, 3001, True)] for n in [1, 7, 10**5, 10**12]]
cases += [
    [choice(n, size, False)]
    for n, size in [(1, 1), (10, 0), (10, 1), (10, 3), (10, 10), (1000, 20), (10000, 5000), (10001, 200), (10001, 201),
                    (10001, 10001), (10**6, 3000), (10**7, 9000), (10**7 + 1, 9000), (10**12, 5)]
]
# An odd number of 32-bit draws leaves NumPy half an output, which waits through other calls.
cases.append([family("discreteUniform", (1, 6), 3), family("normal", (0, 1), 2), permutation(6), family("gamma", (2, 1), 1), choice(9, 2, False)])


def digest(xs):
    places = sorted({*range(min(len(xs), 4)), len(xs) // 2, len(xs) - 2, len(xs) - 1} & {*range(len(xs))})
    return {"length": len(xs), "at": {i: xs[i] for i in places}, "sum": math.fsum((i + 1) * abs(x) for i, x in enumerate(xs))}


script = "".join(
    f'set.seed({seed}); cat(sprintf("%a", as.double(c({", ".join(step[1] for step in case)}, runif(1)))), "\\n")\n'
    for seed, case in enumerate(cases)
)
lines = subprocess.run(["Rscript", "-"], input=script + "cat(R.version.string)", capture_output=True, text=True, check=True).stdout.split("\n")
rows = []
for seed, case in enumerate(cases):
    generator = np.random.default_rng(seed)
    drawn = [eval(f"generator.{step[2]}") for step in case] + [generator.random(1)]
    results = {"r": [float.fromhex(x) for x in lines[seed].split()], "numpy": [float(x) for xs in drawn for x in xs]}
    rows.append(json.dumps({"seed": seed, "calls": [step[0] for step in case], **{key: digest(xs) for key, xs in results.items()}}))

with open(OUTPUT, "w", encoding="utf-8") as out:
    out.write(f'{{"madeBy": "NumPy {np.__version__}, {lines[-1]}", "cases": [\n' + ",\n".join(rows) + "\n]}\n")
