package plotting

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/proseqec/proseqec/plotting/internal/ticks"
)

// A LineSpec says which columns [Lines] draws, and how. Only X and Y are required.
type LineSpec struct {
	// X and Y name the coordinates, and Err the half-length of the error bars. A column of strings
	// as X gives a categorical axis, whose points are not joined unless JoinCategories is set.
	X, Y, Err      string
	JoinCategories bool

	// By names the columns whose distinct combinations are the series. A series is labelled
	// with its values, as in "LT, R = 100".
	By []string

	// Rows whose DashBy column holds a value listed in Dashed are drawn as dashed lines, without
	// markers, in the colour of their series. Each listed value has its own dash pattern.
	DashBy string
	Dashed []string

	// Faint lists series, by label or by one of their values, to draw as translucent clouds of
	// points under the others. Where many points share each X, they are short level bars.
	Faint []string

	// LogX and LogY make an axis logarithmic. X = ±∞, and X = 0 on a log axis, get ticks of their
	// own at the ends. Other points that have no place are counted in a note on the figure.
	LogX, LogY bool

	// The labels default to the names of the columns.
	Title, XLabel, YLabel string

	// Styles gives the style of a series by its label or, failing that, by one of its values.
	// Series that would look alike get different markers.
	Styles map[string]Style
}

type sample struct{ x, y, err float64 }

// A curve is one series.
type curve struct {
	label  string
	values []string // its By values, bare and as they stand in the label
	solid  []sample
	dashed map[int][]sample // by position in LineSpec.Dashed
	style  Style
	faint  bool
	twin   bool // another series has the same colour
}

// names returns what a spec may call the series, the most specific first.
func (s *curve) names() []string { return append([]string{s.label}, s.values...) }

// parts returns the solid samples, then each dashed line.
func (s *curve) parts() [][]sample {
	return slices.AppendSeq([][]sample{s.solid}, maps.Values(s.dashed))
}

// Lines plots Y against X, one series for each combination of the By columns, as lines with markers
// and error bars. Series of many points have no markers, and a band for their errors.
func Lines(df dataframe.DataFrame, spec LineSpec) (*Figure, error) {
	c, err := readCurves(df, spec)
	if err != nil {
		return nil, err
	}
	assignStyles(c.series, spec.Styles)
	f := newFigure("line plot")
	f.curves = c
	f.plot.Add(c)
	c.fitX(&f.plot.X, spec.LogX)
	c.fitY(&f.plot.Y, spec.LogY)
	return f.Title(spec.Title).Labels(cmp.Or(spec.XLabel, spec.X), cmp.Or(spec.YLabel, spec.Y)), nil
}

func readCurves(df dataframe.DataFrame, spec LineSpec) (*curves, error) {
	r := newReader(df)
	xColumn, ys := r.column("X", spec.X), r.numbers("Y", spec.Y)
	errs, dashes := make([]float64, len(ys)), make([]string, len(ys))
	if spec.Err != "" {
		errs = r.numbers("Err", spec.Err)
	}
	if spec.DashBy != "" || len(spec.Dashed) > 0 {
		dashes = exactCells(r.column("DashBy", spec.DashBy))
	}
	by := make([]series.Series, len(spec.By))
	for i, name := range spec.By {
		by[i] = r.column("By", name)
	}
	for name, style := range spec.Styles {
		if err := style.check(name); err != nil {
			r.fail(err)
		}
	}
	if r.err != nil {
		return nil, r.err
	}

	c := &curves{dashNames: slices.Clone(spec.Dashed), categorical: !isNumeric(xColumn)}
	c.joined = !c.categorical || spec.JoinCategories
	xs := xColumn.Float()
	if c.categorical {
		c.categories, xs = categories(exactCells(xColumn))
	}
	var owners []*curve
	c.series, owners = group(by, len(ys))
	for row, s := range owners {
		point := sample{xs[row], ys[row], errs[row]}
		if dash := slices.Index(spec.Dashed, dashes[row]); dash >= 0 {
			s.dashed[dash] = append(s.dashed[dash], point)
		} else {
			s.solid = append(s.solid, point)
		}
	}
	for _, s := range c.series {
		s.faint = slices.ContainsFunc(s.names(), func(name string) bool { return slices.Contains(spec.Faint, name) })
		for _, part := range s.parts() {
			slices.SortStableFunc(part, func(a, b sample) int { return cmp.Compare(a.x, b.x) })
		}
	}
	return c, nil
}

// group returns the series in order of first appearance, and the series of each row.
// gota's GroupBy would merge 1e-8 with 2e-8.
func group(by []series.Series, rows int) (all, owners []*curve) {
	keys, cells, labels := make([]string, rows), make([][]string, len(by)), make([][]string, len(by))
	for j, column := range by {
		cells[j] = exactCells(column)
		labels[j] = cellLabels(column)
		for row, cell := range cells[j] {
			keys[row] += strconv.Quote(cell)
			if column.Type() != series.String {
				labels[j][row] = column.Name + " = " + labels[j][row]
			}
		}
	}
	found := map[string]*curve{}
	for row, key := range keys {
		if found[key] == nil {
			s := &curve{dashed: map[int][]sample{}}
			var words []string
			for j := range by {
				s.values = append(s.values, labels[j][row], cells[j][row])
				if labels[j][row] != "" {
					words = append(words, labels[j][row])
				}
			}
			s.label = strings.Join(words, ", ")
			found[key], all = s, append(all, s)
		}
		owners = append(owners, found[key])
	}
	return all, owners
}

// cellLabels writes a column for a reader, with as few digits, from six, as keep its values apart.
func cellLabels(column series.Series) []string {
	if column.Type() != series.Float {
		return column.Records()
	}
	distinct, _ := categories(exactCells(column))
	values, labels := column.Float(), make([]string, column.Len())
	for digits := 6; ; digits++ {
		for i, v := range values {
			labels[i] = ticks.Number(v, digits)
		}
		if names, _ := categories(labels); len(names) == len(distinct) || digits == 17 {
			return labels
		}
	}
}
