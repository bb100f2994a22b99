"""Stores the streams of R, Python and NumPy that core/internal/rng must repeat.

Run from the repository's root: python3 scripts/truth/generators.py
"""

import json
import platform
import random
import subprocess

import numpy as np

# Places on both sides of a block of words and of a twist of MT19937.
PLACES = [0, 1, 2, 311, 312, 511, 512, 623, 624, 1999]
COUNT = PLACES[-1] + 1
SMALL = [0, 1, 42, 2**31 - 1]
NEGATIVE = [-1, -42, 1 - 2**31]
LARGE = [2**32 - 1, 2**32, 2**53, 2**53 + 1, 2**64, 2**128 - 1, 2**128, 10**60 + 7]
TEXTS = ["", "a", "hello", "42", "\0\0x", "π ≈ 3.14 🎲", "x" * 111, "y" * 112, "z" * 2600]
streams = []


def r(code):
    return subprocess.run(["Rscript", "-e", code], capture_output=True, text=True, check=True).stdout


def store(algorithm, seed, uniforms, **more):
    key = "text" if isinstance(seed, str) else "seed"
    streams.append({"algorithm": algorithm, key: str(seed), **more, "uniforms": [float(uniforms[i]) for i in PLACES]})


def python(seed):
    source = random.Random(seed)
    return [source.random() for _ in range(COUNT)]


def pcg64(seed):
    """The reference's seeding on its default stream, stepped by NumPy."""
    increment = 6364136223846793005 << 64 | 1442695040888963407
    source = np.random.PCG64()
    source.state = {**source.state, "state": {"state": (seed + increment) % 2**128, "inc": increment}}
    return np.random.Generator(source.advance(1)).random(COUNT)


for s in SMALL + NEGATIVE:
    store("r", s, [float.fromhex(u) for u in r(f'set.seed({s}); cat(sprintf("%a", runif({COUNT})))').split()])
for s in SMALL + LARGE[:1]:
    for name in ["numpy-legacy", "mt19937"]:
        store(name, s, np.random.RandomState(s).random_sample(COUNT))
store("mt19937", 2**32 * 7 + 5, np.random.RandomState([5, 7]).random_sample(COUNT))
for s in SMALL + LARGE + TEXTS + NEGATIVE + [-(2**64)]:
    store("python", s, python(s))
for s in SMALL + LARGE:
    store("numpy", s, np.random.default_rng(s).random(COUNT))
    if s < 2**128:
        store("pcg64", s, pcg64(s))
for s in [42, 2**128, 10**60 + 7]:
    for path in [[0], [2], [1, 3, 0]]:
        sequence = np.random.SeedSequence(s)
        for index in path:
            sequence = sequence.spawn(index + 1)[index]
        store("numpy", s, np.random.default_rng(sequence).random(COUNT), spawn=path)

made = f"Python {platform.python_version()}, NumPy {np.__version__}, {r('cat(R.version.string)')}"
rows = ",\n".join(json.dumps(s, ensure_ascii=False) for s in streams)
with open("core/internal/rng/testdata/streams.json", "w", encoding="utf-8") as out:
    out.write(f'{{"madeBy": "{made}", "places": {PLACES}, "streams": [\n{rows}\n]}}\n')
