package law

// The kinds of Dist.Structure.
type (
	// Gaussian is a normal law.
	Gaussian interface{ MeanAndSD() (mean, sd float64) }
	// Flat is a uniform law on its support.
	Flat interface{ IsFlat() }
	// Blended is a mixture.
	Blended interface {
		Components() (parts []*Dist, shares []float64)
	}
	// Listed is a finite list of values with weights, in the order given. Nil values
	// are 0, 1, 2, …. Neither may be changed.
	Listed interface {
		List() (weights, values []float64)
	}
)

// Deferring is a Law that may be worked out only on first use.
type Deferring interface {
	// Deferred reports that this takes time and may be refused. A sampler that can do
	// without such a law does so, and its released draws rest on that.
	Deferred() bool
}

// Deferred reports whether the Law of d is.
func (d *Dist) Deferred() bool {
	l, ok := d.Law.(Deferring)
	return ok && l.Deferred()
}

// Lazy is the Law of the distribution that Make gives, on first use.
type Lazy struct {
	Make func() *Dist
	made *Dist
}

// Dist is what Make gave.
func (l *Lazy) Dist() *Dist {
	if l.made == nil {
		l.made = l.Make()
	}
	return l.made
}

// Deferred implements Deferring.
func (*Lazy) Deferred() bool { return true }

// Support implements Law.
func (l *Lazy) Support() (lo, hi float64) { return l.Dist().Support() }

// LogPDF implements Law.
func (l *Lazy) LogPDF(x float64) float64 { return l.Dist().LogPDF(x) }

// Tail implements Law.
func (l *Lazy) Tail(x float64, side Side) float64 { return l.Dist().Tail(x, side) }

// LogFarTail implements FarTailer.
func (l *Lazy) LogFarTail(x float64, side Side) float64 { return l.Dist().LogTail(x, side) }

// Inverse implements Law.
func (l *Lazy) Inverse(p float64, side Side) float64 { return l.Dist().Inverse(p, side) }

// Moments implements Law.
func (l *Lazy) Moments() (mean, variance float64) { return l.Dist().Moments() }

// Mass implements AtomicLaw.
func (l *Lazy) Mass(x float64) float64 { return l.Dist().Mass(x) }

// Warning is the doubt that Info gives about d, or else about one of its parts.
func (d *Dist) Warning() string {
	switch text, of := d.firstWarning(); of {
	case nil, d:
		return text
	default:
		return "in the " + of.Args.Family.Type + " that this is built from, " + text
	}
}

func (d *Dist) firstWarning() (text string, of *Dist) {
	if d.Info != nil {
		if text, ok := d.Info().Get("warning").(string); ok {
			return text, d
		}
	}
	for _, v := range d.Args.values {
		for _, part := range parts(v) {
			if text, of = part.firstWarning(); of != nil {
				return text, of
			}
		}
	}
	return "", nil
}
