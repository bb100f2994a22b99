package model

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/law"
	"variate/core/internal/notation"
	"variate/core/internal/rng"
	"variate/core/internal/trace"
)

var modelFamily = law.Family{
	Type: "model", Title: "Model", Group: law.Built,
	Doc: "Quantities drawn in order, each given those before it.",
	Params: []law.Param{
		{Name: "source", Doc: "lines name ~ family(p = formula), name = formula and accept condition", Kind: law.Text},
		law.ConstantsParam,
	},
	Methods: []string{"ancestral"},
	Example: `model(source = "x ~ normal(); y ~ normal(mean = 0.8 x, sd = 0.6)")`,
	Build:   buildModel,
}

func init() { law.Register(&modelFamily) }

// model draws a row in place: each line reads the columns before its own.
type model struct {
	law.NoMoments
	lines  []*line
	parser *formula.Parser
	dim    int
	cost   float64 // of one pass through the lines
	// conditioned is set if a line may refuse a row. The counts are of rows so far.
	conditioned       bool
	refused, accepted float64
}

// line is one of: a formula, a fixed distribution, or one that varies. A formula
// with no column is a condition.
type line struct {
	name        formula.Token
	text        string
	column, dim int

	formula *formula.Formula
	fixed   *law.Dist
	varying *varying
	// drawer draws a varying line of a family of numbers. A fixed line may have one
	// too, for its common path.
	drawer  *law.Drawer
	numbers []number // those of varying
	affine  bool     // it has a drawer, and all its numbers are affine
}

func buildModel(a *law.Args) *law.Dist {
	p := formula.NewParser("source", a.Value("source").(string), a.Value("params"))
	p.Lines = true
	m := &model{parser: p}
	var natures []*law.Dist
	for p.Peek().Kind != formula.End {
		switch word := p.Peek(); {
		case p.Accept("\n", ";"):
		case notation.StartsCondition(p):
			m.readCondition(word)
		default:
			natures = append(natures, m.readLine())
		}
	}
	if m.dim == 0 {
		panic(p.Fault(p.Peek(), "the model is empty; write a line such as x ~ normal(mean = 0, sd = 1)"))
	}
	d := &law.Dist{Sampler: m, Dim: m.dim, Names: p.Variables, Nature: law.JointNature(natures)}
	if m.conditioned {
		m.refused, m.accepted = 0, 0 // trial draws do not count
		d.Info, d.Unknown = m.acceptance, "the chance that its accept lines hold is not known exactly; estimate that from a sample"
	} else if first := m.lines[0].fixed; len(m.lines) == 1 && first != nil {
		d.Law, d.Vector = first.Law, first.Vector
	} else if m.dim > 1 {
		d.Vector = m
	}
	return d
}

// readLine adds a line, and returns a distribution of the same nature and size.
func (m *model) readLine() *law.Dist {
	p := m.parser
	l := &line{name: p.Next(), column: m.dim}
	like := &law.Dist{Dim: 1, Nature: law.Mixed}
	if l.name.Kind != formula.Name {
		panic(p.Unexpected(l.name, "a name to start the line"))
	}
	spec, computed := notation.Line(p)
	if l.formula, l.text = computed, p.Since(l.name); spec != nil {
		if m.blame(&l, nil, func() { like = l.prepare(spec) }); like == nil {
			row := make([]float64, m.dim)
			m.Fill(rng.Seeded(0), row, nil)
			m.blame(&l, &row, func() { like = l.varying.build(row) })
			// Tables that are made again for each row take about a step a byte.
			if family := like.Args.Family; family.Group == law.OwnDensity && family.Varying == "" {
				m.cost += float64(like.Bytes)
			}
		}
	}
	m.endLine()
	l.dim = like.Dim
	m.lines, m.dim, m.cost = append(m.lines, l), m.dim+l.dim, m.cost+like.Cost()
	fault.CheckDimension("source", m.dim)
	for i := range l.dim {
		name := l.name.Text
		if l.dim > 1 {
			name = fault.Sprintf("%v%v", name, i+1)
		}
		if p.Defines(name) {
			panic(p.Fault(l.name, "%v is already a line or one of the params; give this line another name", name))
		}
		p.Variables = append(p.Variables, name)
	}
	return like
}

func (m *model) endLine() {
	if t := m.parser.Peek(); t.Kind != formula.End && !m.parser.Accept("\n", ";") {
		panic(m.parser.Unexpected(t, "the end of the line"))
	}
}

// blame runs work, and lays any fault in it on the line that *at then holds.
func (m *model) blame(at **line, row *[]float64, work func()) {
	err := fault.Catch(work)
	if err == nil {
		return
	}
	l := *at
	err.Message += ` (in "` + l.text + `"`
	for i, shown := 0, 0; row != nil && i < l.column && shown < 6; i++ {
		if l.formula != nil && l.formula.Uses(i) || l.varying != nil && l.varying.uses(i) {
			err.Message += fault.Sprintf(", with %v = %v", m.parser.Variables[i], (*row)[i])
			shown++
		}
	}
	err.Message += ")"
	panic(m.parser.Locate(l.name, err))
}

// Cost counts the refused rows too, at the rate seen so far.
func (m *model) Cost() float64 { return m.cost * (1 + m.refused/(m.accepted+10)) }

func (m *model) Fill(g *rng.Gen, out []float64, t *trace.Log) {
	var l *line
	m.blame(&l, &out, func() {
		for run := 0.0; len(out) > 0; {
			if m.drawRow(g, out[:m.dim], &l, t) {
				m.accepted++
				out, run = out[m.dim:], 0
			} else if run++; run > m.patience() {
				panic(fault.New(fault.NoAcceptance, "no row was accepted in %v tries; loosen the condition, or draw from nearer to where it holds", math.Floor(run)))
			} else {
				m.refused++
			}
		}
	})
}

// drawRow goes through the lines once, with *at the one under way, and reports
// whether every condition held.
func (m *model) drawRow(g *rng.Gen, out []float64, at **line, t *trace.Log) bool {
	for _, l := range m.lines {
		if d := l.drawer; l.affine && t == nil {
			for i := range l.numbers {
				n := &l.numbers[i]
				d.Values[n.index] = float64(n.k*out[n.column]) + n.offset
			}
			if d.Try(g) {
				out[l.column] = d.Drawn()
				continue
			}
		}
		if *at = l; !l.draw(g, out[:l.column], out[l.column:l.column+l.dim], t) {
			return false
		}
	}
	return true
}

// draw fills the line's cell by any path, and reports false if it refuses the row.
func (l *line) draw(g *rng.Gen, row, cell []float64, t *trace.Log) bool {
	switch {
	case l.fixed != nil:
		l.fixed.Sampler.Fill(g, cell, nil)
	case l.drawer != nil:
		for i := range l.numbers {
			n := &l.numbers[i]
			x := float64(n.k*row[n.column]) + n.offset
			if !n.affine || x-x != 0 {
				x = n.formula.At(row...)
			}
			l.drawer.Values[n.index] = x
		}
		if !l.affine && l.drawer.Try(g) {
			cell[0] = l.drawer.Drawn()
		} else {
			cell[0] = l.drawer.Draw(g)
		}
	case l.varying != nil:
		l.varying.drawBuilt(g, row, cell)
	case l.dim == 0:
		return l.holds(row, t)
	default:
		if cell[0] = l.formula.At(row...); math.IsNaN(cell[0]) {
			fault.Refuse("source", "the value is NaN; keep the arguments where the formula is defined")
		}
	}
	if t != nil {
		l.record(t, row, cell)
	}
	return true
}

// given is the line's distribution once the row before it is known, or nil.
func (l *line) given(row []float64) *law.Dist {
	if l.varying != nil {
		return l.varying.build(row)
	}
	return l.fixed
}

func (l *line) record(t *trace.Log, row, cell []float64) {
	if !t.Wants() {
		return
	}
	step := []any{"name", l.name.Text, "text", l.text, "x", trace.Point(cell)}
	if d := l.given(row); d != nil {
		step = append(step, "distribution", d.Args.Spec())
	}
	t.Step(step...)
}

// LogPDF is the joint density of the drawn lines, and 0 where a computed line
// does not have its value.
func (m *model) LogPDF(x []float64) (sum float64) {
	var l *line
	m.blame(&l, &x, func() {
		for _, l = range m.lines {
			row, cell := x[:l.column], x[l.column:l.column+l.dim]
			term := 0.0
			if d := l.given(row); d != nil {
				term = d.AsVector().LogPDF(cell)
			} else if y := l.formula.At(row...); y != cell[0] && !(math.Abs(y-cell[0]) <= 1e-9*math.Abs(y)) {
				term = -infinity
			}
			if sum += term; term == -infinity {
				sum = term
				return
			}
		}
	})
	return sum
}
