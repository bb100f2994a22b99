package derive

import (
	"math"
	"slices"

	"variate/core/internal/law"
	"variate/core/internal/numeric"
)

// window is an image as a truncation sees it, where one piece holds all the mass that
// is kept. Its tails are those of the base, so they differ from the image's by a
// constant. That drops out of every mass between two points, and the other pieces
// cannot swamp one that is small.
type window struct {
	*survey
	only   *piece
	lo, hi float64
}

// Window implements truncate.Windowed.
func (l *image) Window(lo, hi float64) law.Law {
	if l.nature != law.Continuous || l.base.Nature != law.Continuous || l.survey().unresolved > 0 {
		return l
	}
	w := &window{survey: l.survey()}
	for _, p := range w.pieces {
		if a, b := min(p.limits[0], p.limits[1]), max(p.limits[0], p.limits[1]); a < hi && b > lo || a == b && a >= lo && a <= hi {
			if w.only == nil {
				w.only = p
			} else if l.given == nil || w.counts(p, lo, hi) {
				return l
			}
		}
	}
	first, last := l.base.Support()
	p := w.only
	if p == nil || p.from == first && p.to == last {
		return l
	}
	ends, bounds := p.limits, [2]float64{lo, hi}
	outward := [2]float64{-infinity, infinity}
	if p.falling() {
		bounds, outward = [2]float64{hi, lo}, [2]float64{infinity, -infinity}
	}
	for end, y := range bounds {
		// The rest of the base lies past a cut end, which the interval must not cross.
		if anchor, _, _ := p.end(end); anchor != first && anchor != last {
			if ends[end] = outward[end]; !p.reaches(y) || !numeric.Finite(y) {
				return l
			}
		}
		if w.edgeHolding(p, w.crossing(p, y), y) != nil {
			return l
		}
	}
	w.lo, w.hi = min(ends[0], ends[1]), max(ends[0], ends[1])
	return w
}

// counts reports whether p adds to the density anywhere that is tried from lo to hi.
func (w *window) counts(p *piece, lo, hi float64) bool {
	ys := numeric.Sorted(append(append([]float64{lo, hi}, p.ys...), w.only.ys...), lo, hi)
	return slices.ContainsFunc(ys, func(y float64) bool {
		return w.logDensityFrom(p, y) > w.logDensityFrom(w.only, y)+math.Log(w.slack()) || y == p.limits[0] || y == p.limits[1]
	})
}

func (w *window) Support() (lo, hi float64) { return w.lo, w.hi }

func (w *window) Tail(y float64, side law.Side) float64 {
	return w.base.Tail(w.crossing(w.only, y), side != law.Side(w.only.falling()))
}

// LogFarTail implements law.FarTailer.
func (w *window) LogFarTail(y float64, side law.Side) float64 {
	return w.base.LogTail(w.crossing(w.only, y), side != law.Side(w.only.falling()))
}

func (w *window) Inverse(p float64, side law.Side) float64 {
	x := w.base.Inverse(p, side != law.Side(w.only.falling()))
	if x <= w.only.from {
		return w.only.limits[0]
	} else if x >= w.only.to {
		return w.only.limits[1]
	}
	return w.at(x)
}
