// Package trace records what a sampling method does, step by step.
//
// A sampler takes a *Log that is nil unless it is being traced, and every
// method here is safe on nil. Tuned loops touch it only on their rare paths.
package trace

import "variate/core/internal/value"

// Log collects the steps and counts of a traced run.
type Log struct {
	Steps        []value.Object
	Waits        []float64 // proposals behind each draw
	DensityCalls int
	// InBlocks is set once the steps are full and a law.Judge counts the rest of
	// the run itself, with no call of Finish.
	InBlocks bool

	maxSteps int
	budget   int  // numbers that steps may still hold
	rejected int  // during the draw under way
	stepped  bool // the last step kept is the latest of the draw under way
}

// maxStepNumbers ends the record early where single steps are very large.
const maxStepNumbers = 1 << 22

// New returns a Log for a number of draws, which keeps the first maxSteps steps.
func New(draws, maxSteps int) *Log {
	return &Log{Waits: make([]float64, 0, draws), maxSteps: maxSteps, budget: maxStepNumbers}
}

// Wants reports whether Step should be called. Test it first, so that an
// untraced run does not pay for boxing the arguments. A record that fills
// during a draw wants one step more, to learn that the draw was cut short.
func (l *Log) Wants() bool { return l != nil && (l.stepped || l.hasRoom()) }

func (l *Log) hasRoom() bool { return len(l.Steps) < l.maxSteps && l.budget > 0 }

// Step records keys and values in turn, after the index of the draw. Arrays of
// numbers are copied.
func (l *Log) Step(pairs ...any) {
	if !l.Wants() {
		return
	}
	if !l.hasRoom() {
		l.stepped = false
		return
	}
	step := append(value.Of("draw", len(l.Waits)), value.Of(pairs...)...)
	for i, f := range step {
		if xs, ok := f.Value.([]float64); ok {
			step[i].Value = l.keep(xs)
		}
	}
	l.Steps = append(l.Steps, step)
	l.stepped = true
}

func (l *Log) keep(xs []float64) []float64 {
	l.budget -= len(xs)
	return append([]float64{}, xs...)
}

// Reject counts one refused proposal.
func (l *Log) Reject() {
	if l != nil {
		l.rejected++
	}
}

// Judged counts one proposal of a law.Judge, in the order that they were made.
func (l *Log) Judged(accepted bool) {
	if !accepted {
		l.Reject()
	} else if l != nil && l.InBlocks {
		l.closeDraw()
	}
}

func (l *Log) closeDraw() {
	l.Waits = append(l.Waits, float64(l.rejected+1))
	l.rejected, l.stepped = 0, false
}

// Evaluated counts n evaluations of the target density.
func (l *Log) Evaluated(n int) {
	if l != nil {
		l.DensityCalls += n
	}
}

// Finish closes a draw, and puts its value on its last step. A draw that
// recorded no step gets one with the value alone. Samplers do not call it.
func (l *Log) Finish(draw []float64) {
	if !l.stepped {
		l.Step()
	}
	// A refusal gets no value, nor does a step whose successors were dropped.
	if last := len(l.Steps) - 1; l.stepped && l.Steps[last].Get("accepted") != false {
		var v any = draw[0]
		if len(draw) > 1 {
			v = l.keep(draw)
		}
		l.Steps[last] = append(l.Steps[last], value.Field{Key: "value", Value: v})
	}
	l.closeDraw()
}

// Point is a draw as a trace or an error gives it: a number, or an array.
func Point(point []float64) any {
	if len(point) == 1 {
		return point[0]
	}
	return append([]float64{}, point...)
}
