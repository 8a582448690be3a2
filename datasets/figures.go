package datasets

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"github.com/google/renameio/v2/maybe"

	"github.com/proseqec/proseqec/plotting"
	"github.com/proseqec/proseqec/qec"
)

// PaperFigure is one of the paper's figures, freshly computed.
type PaperFigure struct {
	plot *plotting.Figure
	data dataframe.DataFrame
}

// Figure computes the paper's figure with that number, from 1 to 11. The paper's source gives no
// σ², so the noise strengths are ours; each panel's title states them.
func Figure(ctx context.Context, number int) (*PaperFigure, error) {
	if number < 1 || number > len(recipes) {
		return nil, fmt.Errorf("the paper has figures 1 to %d, not %d", len(recipes), number)
	}
	return attempt(func() *PaperFigure {
		plot, panels := recipes[number-1](ctx)
		return &PaperFigure{plot, tabulate(panels)}
	})
}

// tabulate puts the numbers of all panels into one table, each under its letter.
func tabulate(panels []panel) (all dataframe.DataFrame) {
	for i, p := range panels {
		rows := p.DataFrame()
		letters := slices.Repeat([]string{string(rune('a' + i))}, rows.Nrow())
		rows = dataframe.New(series.New(letters, series.String, "panel")).CBind(rows)
		if i > 0 {
			rows = all.Concat(rows)
		}
		all = rows
	}
	return withPerCycleLast(all)
}

// withPerCycleLast keeps the older columns in their places, which those of a later panel would lose.
func withPerCycleLast(table dataframe.DataFrame) dataframe.DataFrame {
	perCycle := []string{"error_per_cycle", "error_per_cycle_stderr"}
	if !slices.Contains(table.Names(), perCycle[0]) {
		return table
	}
	return table.Drop(perCycle).CBind(table.Select(perCycle))
}

// A panel is the outcome that one part of a figure draws.
type panel interface{ DataFrame() dataframe.DataFrame }

// A gainMap is the panel that divides the infidelity of QEC-only by that of LT+PROSE.
type gainMap struct{ baseline, protected *qec.Result }

// DataFrame has the rows of both strategies, named as a comparison names them.
func (m gainMap) DataFrame() dataframe.DataFrame {
	rowsOf := func(result *qec.Result, strategy string) dataframe.DataFrame {
		gains := make([]float64, len(result.Estimates))
		for i, e := range result.Estimates {
			gains[i] = ratio(m.baseline.Estimates[i], e)
		}
		names := series.New(slices.Repeat([]string{strategy}, len(gains)), series.String, "strategy")
		return result.DataFrame().Mutate(names).Mutate(series.New(gains, series.Float, "gain"))
	}
	return rowsOf(m.baseline, "QEC-only").Concat(rowsOf(m.protected, "LT+PROSE"))
}

// DataFrame returns the numbers behind all panels; the panel column tells them apart.
// Figure 1 is a drawing, and has none.
func (f *PaperFigure) DataFrame() dataframe.DataFrame { return f.data }

// Plot returns the picture, to restyle.
func (f *PaperFigure) Plot() *plotting.Figure { return f.plot }

// Show displays the picture.
func (f *PaperFigure) Show() { f.plot.Show() }

// Save writes the picture as .pdf, .svg or .png, or the numbers as .csv.
func (f *PaperFigure) Save(path string) error {
	if !strings.EqualFold(filepath.Ext(path), ".csv") {
		return f.plot.Save(path)
	}
	if f.data.Nrow() == 0 {
		return fmt.Errorf("cannot save %s: this figure is a drawing, and has no numbers", path)
	}
	var csv bytes.Buffer
	if err := plotting.WriteCSV(&csv, f.data); err != nil {
		return err
	}
	return maybe.WriteFile(path, csv.Bytes(), 0o666)
}
