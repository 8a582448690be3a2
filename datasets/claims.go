package datasets

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/proseqec/proseqec/qec"
)

// The verdicts on a claim.
const (
	holds        = "holds"
	holdsInRange = "holds in a range"
	fails        = "fails"
)

// Claims tests the paper's claims; those about a figure, on the very numbers that [Figure] draws.
// Each row has the source, the claim, the numbers computed for it, and the verdict: "holds",
// "holds in a range" or "fails".
func Claims(ctx context.Context) (dataframe.DataFrame, error) {
	var columns [4][]string
	figures := map[int][]panel{}
	for _, c := range slices.Concat(figureClaims, textClaims) {
		j := &jury{ctx: ctx, figures: figures}
		numbers, err := attempt(func() string { return c.test(j) })
		if err != nil {
			return dataframe.DataFrame{}, fmt.Errorf("%s: %w", c.text, err)
		}
		for i, cell := range []string{c.source, c.text, numbers, j.verdict()} {
			columns[i] = append(columns[i], cell)
		}
	}
	var named []series.Series
	for i, name := range []string{"source", "claim", "numbers", "verdict"} {
		named = append(named, series.New(columns[i], series.String, name))
	}
	return dataframe.New(named...), nil
}

type claim struct {
	source, text string
	test         func(*jury) (numbers string)
}

// jury collects the cases in which a claim was tried.
type jury struct {
	ctx     context.Context
	cases   []bool
	figures map[int][]panel // those computed so far, by number; shared by all claims
}

func (j *jury) finds(outcomes ...bool) { j.cases = append(j.cases, outcomes...) }

func (j *jury) verdict() string {
	switch {
	case !slices.Contains(j.cases, true):
		return fails
	case slices.Contains(j.cases, false):
		return holdsInRange
	}
	return holds
}

func (j *jury) run(m qec.Model, axes ...qec.Axis) []qec.Estimate {
	return must(m.Run(j.ctx, axes...)).Estimates
}

func (j *jury) channel(m qec.Model, angles []float64) qec.Channel {
	return must(m.Channel(j.ctx, angles))
}

// panel returns the part of a figure that has this letter in the figure's data.
func (j *jury) panel(number int, letter rune) panel {
	if j.figures[number] == nil {
		_, j.figures[number] = recipes[number-1](j.ctx)
	}
	return j.figures[number][letter-'a']
}

// A curve is the estimates along the horizontal axis of a panel, which stand at the values x.
type curve struct {
	x []float64
	e []qec.Estimate
}

func (c curve) first() qec.Estimate { return c.e[0] }
func (c curve) last() qec.Estimate  { return c.e[len(c.e)-1] }

// growth is the factor by which the infidelity changes from one end to the other.
func (c curve) growth() float64 { return ratio(c.last(), c.first()) }

// at returns the estimate at x, which must be drawn.
func (c curve) at(x float64) qec.Estimate { return c.e[slices.Index(c.x, x)] }

// curves splits the rows of a panel that have the given method into curves along a swept parameter,
// which must be the panel's first. They come in the order in which they were swept.
func curves(p panel, along string, method qec.Method) []curve {
	var estimates []qec.Estimate
	switch outcome := p.(type) {
	case *qec.Result:
		estimates = outcome.Estimates
	case *qec.Comparison:
		estimates = outcome.Estimates
	}
	xs := slices.Compact(p.DataFrame().Col(along).Float())
	count := len(estimates) / len(xs)
	all := make([]curve, count)
	for row, e := range estimates {
		all[row%count] = curve{x: xs, e: append(all[row%count].e, e)}
	}
	return slices.DeleteFunc(all, func(c curve) bool { return c.first().Method != method })
}

// below says that a is lower than b by more than three standard errors.
func below(a, b qec.Estimate) bool {
	return b.Infidelity-a.Infidelity > 3*math.Hypot(a.StdErr, b.StdErr)+1e-9*b.Infidelity
}

func ratio(a, b qec.Estimate) float64 { return a.Infidelity / b.Infidelity }

func within(a, b qec.Estimate, relative float64) bool { return math.Abs(ratio(a, b)-1) <= relative }

func rising(e []qec.Estimate) bool {
	for i := 1; i < len(e); i++ {
		if !below(e[i-1], e[i]) {
			return false
		}
	}
	return true
}

func infidelities(e []qec.Estimate) []float64 {
	values := make([]float64, len(e))
	for i := range e {
		values[i] = e[i].Infidelity
	}
	return values
}
