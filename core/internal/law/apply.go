package law

// Function names one of the functions of a univariate distribution. The order is
// that of FUNCTIONS in web/lib/blocks.js.
type Function uint8

// The functions.
const (
	PDF Function = iota
	LogPDF
	CDF
	SF
	LogCDF
	LogSF
	Quantile
	ISF
)

var functions = [...]func(*Dist, float64) float64{
	PDF: (*Dist).PDF, LogPDF: (*Dist).LogPDF, CDF: (*Dist).CDF, SF: (*Dist).SF,
	LogCDF: (*Dist).LogCDF, LogSF: (*Dist).LogSF, Quantile: (*Dist).Quantile, ISF: (*Dist).ISF,
}

// Quick is a Law with a quicker way to its functions at ordinary points. The
// results keep the promised accuracy but may differ in their last digits, so no
// sampler may use them.
type Quick interface {
	// Quickly replaces leading xs by f of them, up to the first that it leaves to
	// the Law's other methods, and counts them. An x may be any number, NaN too. A
	// result depends on its own x alone.
	Quickly(f Function, xs []float64) (done int)
}

// Apply replaces each x by f of it, for the library's callers.
func (d *Dist) Apply(f Function, xs []float64) {
	quick, _ := d.Law.(Quick)
	for general := functions[f]; len(xs) > 0; xs = xs[1:] {
		if quick != nil {
			if xs = xs[quick.Quickly(f, xs):]; len(xs) == 0 {
				return
			}
		}
		xs[0] = general(d, xs[0])
	}
}
