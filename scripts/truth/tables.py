"""Writes the tables of true values that core/internal/truth checks the library against.

A script for an area describes each law in mpmath and calls write:

    def exponential(rate):
        return Law(pdf=lambda x: rate * exp(-rate * x), cdf=lambda x: -expm1(-rate * x),
                   sf=lambda x: exp(-rate * x), support=(0, inf), mean=1 / rate, variance=rate**-2)

    write("exponential", exponential, [dict(rate=1), dict(rate=1e-100)])

Family names on the command line limit a script to those families.
"""

import json
import math
import struct
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Iterable, Optional, Sequence

from mpmath import asinh, exp, inf, log, mp, mpf, nan, sinh

mp.dps = 50

TESTDATA = Path(__file__).resolve().parents[2] / "core/internal/truth/testdata"
PROBABILITIES = (0.5, 0.31, 0.07, 1e-3, 1e-6, 1e-12, 1e-30, 1e-100)
LARGEST = sys.float_info.max

Function = Callable[[mpf], mpf]


@dataclass
class Law:
    """One distribution. Its functions see only points inside the support.

    cdf and sf must each keep 20 digits in its own small tail. If one is left out it is
    1 minus the other, which is then evaluated with 130 more digits. quantile(p, upper)
    may give a closed form; guess(p, upper) may give a start for the search instead.
    far(x, upper) gives the density and the tail where that underflows, if the other
    functions do not reach there; or None where it cannot either.
    """

    pdf: Function
    cdf: Optional[Function] = None
    sf: Optional[Function] = None
    support: tuple[Any, Any] = (-inf, inf)
    mean: Any = nan
    variance: Any = nan
    discrete: bool = False
    quantile: Optional[Callable[[mpf, bool], mpf]] = None
    guess: Optional[Callable[[float, bool], float]] = None
    points: Sequence[float] = ()  # further places to check, beside the quantiles
    far: Optional[Callable[[mpf, bool], Optional[tuple[mpf, mpf]]]] = None

    def tail(self, x: float, upper: bool) -> mpf:
        lo, hi = self.support
        if x >= hi or x < lo or (x == lo and not self.discrete):
            return mpf((x >= hi) != upper)
        own, other = (self.sf, self.cdf) if upper else (self.cdf, self.sf)
        if own:
            return own(mpf(x))
        with mp.extradps(130):
            return 1 - other(mpf(x))


def _rank(x: float) -> int:
    """The place of x among the doubles."""
    return int(math.copysign(1, x)) * struct.unpack("<q", struct.pack("<d", abs(x)))[0]


def _between(lo: float, hi: float) -> float:
    rank = (_rank(lo) + _rank(hi)) // 2
    return math.copysign(struct.unpack("<d", struct.pack("<q", abs(rank)))[0], rank)


def _whole_quantile(law: Law, p: float, upper: bool, start: float) -> float:
    """The least whole k whose tail, rounded to a double, reaches p."""

    def enough(k: int) -> bool:
        tail = float(law.tail(k, upper))
        return tail <= p if upper else tail >= p

    lo = hi = int(max(min(start, LARGEST), -LARGEST))
    stride = 1
    while enough(lo):
        lo, hi, stride = lo - stride, lo, stride * 4
    while not enough(hi):
        if hi > LARGEST:
            return math.inf
        lo, hi, stride = hi, hi + stride, stride * (4 if stride < 2**60 else 2**40)
    while hi - lo > max(1, abs(hi) >> 60):
        middle = math.isqrt(lo * hi) if hi > 16 * lo > 0 else (lo + hi) // 2
        lo, hi = (lo, middle) if enough(middle) else (middle, hi)
    return float(hi) if hi <= LARGEST else math.inf


def _real_quantile(law: Law, p: float, upper: bool, x: float, centre: float, width: mpf) -> float:
    """Newton's method on the log tail, in a variable in which power laws are straight."""
    lo, hi = (float(end) for end in law.support)
    end, sign = law.support[upper], -1 if upper else 1
    for attempt in range(200):
        if not lo < x < hi:
            x = 0.0 if lo < 0 < hi else _between(lo, hi)
        if x in (lo, hi):
            return hi if hi == math.inf or not (upper or lo == law.support[0]) else lo
        tail, density = law.tail(x, upper), law.pdf(mpf(x))
        if abs(tail / p - 1) < 1e-19:
            return x
        lo, hi = (x, hi) if (tail < p) != upper else (lo, x)
        if not (tail > 0 and 0 < density < inf):
            continue
        step = sign * log(p / tail) * tail / density
        if abs(tail / p - 1) < 1e-9 and abs(step) <= 1e-10 * abs(x):
            return float(x + step)
        if attempt > 20 and attempt % 2:
            continue
        if abs(end) < inf and x != end:
            target = end + (x - end) * exp(max(min(step / (x - end), 2000), -2000))
        else:
            z = (x - mpf(centre)) / width
            target = centre + width * sinh(max(min(asinh(z) + step / width / mp.hypot(1, z), 2000), -2000))
        moved = float(target)
        x = min(max(moved, math.nextafter(lo, hi)), math.nextafter(hi, lo)) if lo <= moved <= hi else math.nan
    raise ArithmeticError(f"no quantile found for p = {p}")


def quantiles(law: Law, probabilities: Iterable[float]) -> list[tuple[bool, float, float]]:
    """Rows of (upper, p, x), each search starting from the last answer."""
    rows: list[tuple[bool, float, float]] = []
    mean = float(law.mean)
    centre, width = mean if math.isfinite(mean) else 1.0, mpf(1)
    for upper in (False, True):
        x = centre
        for p in probabilities:
            if law.guess and math.isfinite(guess := float(law.guess(p, upper))):
                x = guess
            if law.quantile:
                x = float(law.quantile(mpf(p), upper))
            elif law.discrete:
                x = _whole_quantile(law, p, upper, x)
            elif law.support[0] < 0 < law.support[1] and not rows and abs(law.tail(0.0, upper) - p) < 1e-19:
                x = 0.0
            else:
                x = _real_quantile(law, p, upper, x, centre, width)
            if not rows and law.support[0] < x < law.support[1]:
                centre, width = x, 1 / (law.pdf(mpf(x)) or 1) or width
            rows.append((upper, p, x))
    return rows


def _line(kind: str, *numbers: Any) -> str:
    return " ".join([kind, *(repr(float(x)) for x in numbers)])


def _far_rows(law: Law, upper: bool, centre: float, last: float) -> list[str]:
    """Rows beyond the last quantile, where the tail underflows: after the first two, each 100 times as deep as the last."""
    end, sign = law.support[upper], 1 if upper else -1
    places = [centre + (last - centre) * m for m in (1.5, 2, 4, 10, 50, 1e3, 1e6, 1e12, 1e30, 1e100, 1e200)] + [sign * 1e300, sign * 1.7e308]
    if abs(end) < inf:
        places += [float(end + (last - end) * m) for m in (0.1, 1e-2, 1e-4, 1e-10, 1e-30, 1e-100, 1e-200)]
        places += [float(end - sign * gap) for gap in ((0, 1) if law.discrete else (1e-300, 1e-320))]
    places = [float(math.floor(x)) if law.discrete else x for x in places if math.isfinite(x)]
    lo, hi = law.support
    lines, depth = [], -650
    for x in sorted({x for x in places if (x - centre) * sign > 0 and (lo < x < hi or law.discrete and x == lo)}, reverse=not upper):
        pair = law.far(mpf(x), upper) if law.far else (law.pdf(mpf(x)), law.tail(x, upper))
        if pair and pair[1] > 0 and (deep := log(pair[1])) < depth:
            if deep < -1e30:
                break
            lines.append(_line("logsf" if upper else "logcdf", x, log(pair[0]), deep))
            depth = min(100 * deep, -650) if len(lines) > 1 else deep
    return lines


def _rows(law: Law, probabilities: Iterable[float]) -> list[str]:
    found = quantiles(law, probabilities)
    lines = [_line("moments", law.mean, law.variance)]
    lines += [_line("isf" if upper else "quantile", p, x) for upper, p, x in found]
    lo, hi = law.support
    for x in sorted({x for _, _, x in found} | set(map(float, law.points))):
        if (lo <= x <= hi if law.discrete else lo < x < hi) and (x == 0 or 1e-300 < abs(x) < inf):
            density = law.pdf(mpf(x))
            lines.append(_line("at", x, log(density), density, law.tail(x, False), law.tail(x, True)))
    for upper in (False, True):
        finite = [x for side, _, x in found if side == upper and math.isfinite(x)] or [found[0][2]]
        lines += _far_rows(law, upper, finite[0], finite[-1])
    return lines


def _exact(value: Any) -> Any:
    return mpf(value) if isinstance(value, (int, float)) else value


def write(family: str, make: Callable[..., Law], cases: Iterable[dict[str, Any]], least: float = 1e-100) -> None:
    """Writes the table of one family, down to tail probabilities of least.

    Each case holds parameters by their names in JavaScript; make gets the numbers as mpf.
    """
    if sys.argv[1:] and family not in sys.argv[1:]:
        return
    lines = []
    for case in cases:
        lines.append("law " + json.dumps({"type": family, **case}))
        print(lines[-1], file=sys.stderr)
        law = make(**{name: _exact(value) for name, value in case.items()})
        lines += _rows(law, [p for p in PROBABILITIES if p >= least])
    (TESTDATA / f"{family}.txt").write_text("\n".join(lines) + "\n")
