package qec

import (
	"context"
	"fmt"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"github.com/proseqec/proseqec/qec/internal/interrupt"
	"github.com/proseqec/proseqec/qec/internal/schedule"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// The places of the paper's five strategies. Simpler ones come earlier.
const (
	baseline = iota
	logicallyTwirled
	physicallyTwirled
	barePROSE
	twirledPROSE
	strategyCount
)

type strategy struct {
	protocol Protocol
	encoding Eigenspace
}

func (s strategy) name() string { return strategyName(s.protocol, s.encoding) }

var strategies = [strategyCount]strategy{
	baseline:          {QECOnly, Conventional},
	logicallyTwirled:  {LT, Conventional},
	physicallyTwirled: {PT, Conventional},
	barePROSE:         {QECOnly, PROSE},
	twirledPROSE:      {LT, PROSE},
}

func underEachStrategy(m Model) []Model {
	var models []Model
	for _, s := range strategies {
		m.Protocol = s.protocol
		m.Eigenspace = s.encoding
		models = append(models, m)
	}
	return models
}

// Comparison holds QEC-only, LT, PT, PROSE and LT+PROSE, in that order, at each point of a sweep.
type Comparison struct {
	*Result
	points []comparedPoint
}

// comparedPoint has a task and an outcome for each strategy.
type comparedPoint struct {
	task.Reply
	pairs []task.Pair
	place []int
	where string
	names namer
	// uncorrelated says that the noise gives no correlation between qubits.
	uncorrelated bool
}

// Compare evaluates the paper's five strategies on shared samples, so that their differences are
// known better than the values themselves. The model's own protocol and eigenspace are not used.
func (m Model) Compare(ctx context.Context, axes ...Axis) (*Comparison, error) {
	return interrupt.Guard(ctx, func() (*Comparison, error) { return m.compare(ctx, axes) })
}

func (m Model) compare(ctx context.Context, axes []Axis) (*Comparison, error) {
	for _, a := range axes {
		if a.name == "protocol" || a.name == "eigenspace" {
			return nil, fmt.Errorf("a comparison sets the %s itself; use Run to sweep it", a.name)
		}
	}
	points, err := m.expand(axes, underEachStrategy)
	if err != nil {
		return nil, m.explainRefusedStrategy(axes, err)
	}
	replies, err := m.solve(ctx, schedule.Everything(), points)
	if err != nil {
		return nil, err
	}
	c := &Comparison{Result: newResult(axes, points, replies)}
	c.compared = true
	for i, p := range points {
		q := p.questions[baseline]
		c.points = append(c.points, comparedPoint{
			Reply: replies[i], pairs: p.job().Pairs, place: p.place, where: p.where,
			names: q.namer(), uncorrelated: q.lacksCorrelation(),
		})
	}
	return c, nil
}

// explainRefusedStrategy says what to do where logical twirling is within reach, and another strategy is not.
func (m Model) explainRefusedStrategy(axes []Axis, err error) error {
	m.Protocol = LT
	m.Eigenspace = PROSE
	if _, alsoRefused := m.expand(axes, itself); alsoRefused != nil {
		return err
	}
	return fmt.Errorf("%w. A comparison needs all five strategies; run the others as a sweep over protocol and "+
		"eigenspace", err)
}

// differenceErr returns the standard error of the difference between two strategies.
func (p comparedPoint) differenceErr(a, b int) float64 {
	if a == b {
		return 0
	}
	return p.DifferenceErrs[slices.Index(p.pairs, task.Pair{First: min(a, b), Second: max(a, b)})]
}

func (p comparedPoint) gain(strategy int) Gain {
	if strategy == baseline {
		return Gain{Factor: 1}
	}
	return Gain(task.GainOf(p.Outcomes[baseline], p.Outcomes[strategy], p.differenceErr(baseline, strategy)))
}

// DataFrame adds to a result's columns the strategy, and its gain over QEC-only with the error.
// Under a cumulant method the gain is a ratio of two expansions: of leading order for Cumulant and
// FirstCumulant, and with an error of 0 that leaves out what they drop.
func (c *Comparison) DataFrame() dataframe.DataFrame {
	gain := func(row int) Gain { return c.points[row/strategyCount].gain(row % strategyCount) }
	columns := []columnMaker{column("strategy", func(row int) string { return strategies[row%strategyCount].name() })}
	columns = append(columns, c.columns()...)
	columns = append(columns,
		column("gain", func(row int) float64 { return gain(row).Factor }),
		column("gain_stderr", func(row int) float64 { return gain(row).StdErr }))
	columns = append(columns, c.perCycleColumns()...)
	columns = append(columns, c.qubitColumns()...)
	return frame(len(c.estimates), columns...)
}

// Differences has a row for each pair of strategies at each point: first − second, and its error.
func (c *Comparison) Differences() dataframe.DataFrame {
	type difference struct {
		task.Pair
		place         []int
		value, stdErr float64
	}
	var rows []difference
	for _, p := range c.points {
		for k, pair := range p.pairs {
			value := p.Outcomes[pair.First].Infidelity - p.Outcomes[pair.Second].Infidelity
			rows = append(rows, difference{Pair: pair, place: p.place, value: value, stdErr: p.DifferenceErrs[k]})
		}
	}
	var columns []columnMaker
	for k, a := range c.axes {
		columns = append(columns, a.column(a.name, func(i int) int { return rows[i].place[k] }))
	}
	columns = append(columns,
		column("first", func(i int) string { return strategies[rows[i].First].name() }),
		column("second", func(i int) string { return strategies[rows[i].Second].name() }),
		column("difference", func(i int) float64 { return rows[i].value }),
		column("stderr", func(i int) float64 { return rows[i].stdErr }))
	return frame(len(rows), columns...)
}

// Show displays the recommendation and the table.
func (c *Comparison) Show() {
	fmt.Println(c.recommendations())
	show(c.DataFrame(), c.Warnings())
}
