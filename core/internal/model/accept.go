package model

import (
	"math"

	"variate/core/internal/fault"
	"variate/core/internal/formula"
	"variate/core/internal/trace"
	"variate/core/internal/value"
)

func (m *model) readCondition(word formula.Token) {
	p := m.parser
	l := &line{name: word, column: m.dim}
	l.formula = p.Formula()
	l.text = p.Since(l.name)
	if t := p.Peek(); t.Is("=") {
		panic(p.Fault(t, `a condition tests equality with "=="`))
	}
	m.endLine()
	m.lines, m.cost, m.conditioned = append(m.lines, l), m.cost+1, true
}

// holds judges a row by the line's condition. Any value but true or false is refused,
// since a chance written there would otherwise accept every row.
func (l *line) holds(row []float64, t *trace.Log) bool {
	verdict := l.formula.At(row...)
	if verdict != 0 && verdict != 1 {
		fault.Refuse("source", "the condition is %v, neither true nor false; to accept with a chance, draw u ~ uniform() and write accept u < chance", verdict)
	}
	if t.Wants() {
		t.Step("name", l.name.Text, "text", l.text, "proposal", trace.Point(row), "accepted", verdict == 1)
	}
	if verdict == 0 {
		t.Reject()
	}
	return verdict == 1
}

// patience is the most rows that may be refused in a run: about a second's work.
func (m *model) patience() float64 { return max(1e8/(m.cost+10), 1000) }

// acceptance is the share of rows accepted so far, once there are any.
func (m *model) acceptance() value.Object {
	rows := m.accepted + m.refused
	if rows == 0 {
		return nil
	}
	share := m.accepted / rows
	return value.Of("acceptance", share, "acceptanceError", math.Sqrt(share*(1-share)/rows))
}
