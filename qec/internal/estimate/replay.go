package estimate

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// replaying takes the exact mean over every window of a record. Each row's channel is evaluated once.
// In polar form a window's product is then two sliding sums, of logarithms and of signed phases.
type replaying struct{}

// replaysExactly reports whether the noise is a record that can be gone through whole. The answer is the
// same for all tasks of a job, since it does not depend on the protocol or on which fixed eigenspace they have.
func replaysExactly(t task.Task) bool {
	const ( // nanoseconds
		leastBudget   = 1e9
		composingCost = 150 // of a row
	)
	record, _, ok := t.Source.OnlyRecord()
	if !ok || t.Method != task.Sample || t.Plain || !engine.ForSampling(t.Problem).SumsSyndromes {
		return false
	}
	if needsWholeRuns(t) || t.Circuit != nil { // the table of a circuit may have to draw its twirls
		return false
	}
	cycleCost := engine.CycleCost(t.Problem)
	budget := defaultBudget
	if t.Samples > 0 { // whoever counts the samples has chosen how long to wait
		budget = max(leastBudget, float64(t.Samples)*float64(t.Cycles)*cycleCost)
	}
	return float64(len(record.Angles))*(cycleCost+composingCost) <= budget
}

func (replaying) Design(context.Context, *Planner, task.Job) (Design, error) { return Design{}, nil }

func (replaying) Conclude(ctx context.Context, w *engine.Workspace, t task.Task, _ Evidence) (task.Outcome, error) {
	drawing, err := engine.PlainDrawing(t.Problem, t.Cycles)
	if err != nil {
		return task.Outcome{}, err
	}
	process, err := w.Open(drawing)
	if err != nil {
		return task.Outcome{}, err
	}
	record, added, _ := t.Source.OnlyRecord()
	view := w.View(engine.Setup{Encoding: t.Encoding(), Dephasing: process.Dephasing})
	rows, err := evaluateRows(ctx, view, t.Rule(), record.Angles, added)
	if err != nil {
		return task.Outcome{}, err
	}
	slider := newSlider(t.Rule(), t.Cycles, record.Shot)
	total := 0.0
	for first := 0; first < len(record.Angles); first += record.Shot {
		end := first + record.Shot
		sum, err := slider.sumInfidelities(ctx, rows.logModuli[first:end], rows.phases[first:end])
		if err != nil {
			return task.Outcome{}, err
		}
		total += sum
	}
	windows := record.Windows(t.Cycles)
	return task.Outcome{
		Infidelity: total / float64(windows),
		Samples:    windows,
		Engine:     engine.Table.Name,
		Warnings:   slices.Concat(process.Warnings, unevenEnds(rows.zz, record, t.Cycles)),
	}, nil
}

// rowChannels holds each row's χZZ, and the polar form of its factor of Γ.
type rowChannels struct{ zz, logModuli, phases []float64 }

func (r rowChannels) set(row int, channel protocol.Channel, rule protocol.Rule) {
	if rule.Pattern == "" && !rule.Modulus {
		channel.ZI = 0 // twirled; what is left has the phase 0 or π
	}
	r.zz[row] = channel.ZZ
	r.logModuli[row], r.phases[row] = channel.Polar()
	if rule.Modulus {
		r.phases[row] = 0
	}
}

// evaluateRows takes a row in each lane, on all cores. added may be nil.
func evaluateRows(
	ctx context.Context, view *engine.View, rule protocol.Rule, angles [][]float64, added []float64,
) (rowChannels, error) {
	column := func() []float64 { return make([]float64, len(angles)) }
	rows := rowChannels{zz: column(), logModuli: column(), phases: column()}
	workers := min(runtime.GOMAXPROCS(0), 1+len(angles)/lanes.Width)
	var group errgroup.Group
	for worker := range workers {
		group.Go(func() error {
			cycle := view.NewCycle(&engine.Scratch{})
			batch := make([]lanes.Row, len(angles[0]))
			channel := new([2]lanes.Row)
			for first := worker * lanes.Width; first < len(angles); first += workers * lanes.Width {
				if err := ctx.Err(); err != nil {
					return err
				}
				count := min(lanes.Width, len(angles)-first)
				fillLanes(batch, angles[first:first+count], added)
				cycle.Channel(0, batch, channel)
				for lane := range count {
					ofRow := protocol.Channel{ZZ: channel[engine.ZZ][lane], ZI: channel[engine.ZI][lane]}
					rows.set(first+lane, ofRow, rule)
				}
			}
			return nil
		})
	}
	return rows, group.Wait()
}

func fillLanes(batch []lanes.Row, rows [][]float64, added []float64) {
	for lane, row := range rows {
		for q, angle := range row {
			batch[q][lane] = angle
		}
		for q, angle := range added {
			batch[q][lane] += angle
		}
	}
}

// slider composes the windows of a shot, a stretch of them at a time.
type slider struct {
	signs   []float64 // of the phases in a window
	stretch int       // the windows that are composed at once

	// Long windows get their phases by a Fourier transform, whose cost does not depend on the pattern.
	// Its rounding is relative to the largest phase of the stretch, and so is harmless to the mean.
	fft      *fourier.FFT
	transfer []complex128
}

func newSlider(rule protocol.Rule, cycles, shot int) *slider {
	const mostDirect, directStretch = 128, 4096
	s := &slider{signs: slices.Repeat([]float64{1}, cycles), stretch: directStretch}
	if rule.Pattern != "" {
		for cycle := range s.signs {
			s.signs[cycle] = rule.Sign(cycle)
		}
	}
	if min(cycles, shot-cycles+1) <= mostDirect {
		return s
	}
	size := 1 << bits.Len(uint(min(2*cycles, shot)-1))
	s.stretch = size - cycles + 1
	s.fft = fourier.NewFFT(size)
	s.transfer = s.transform(s.signs)
	for k, value := range s.transfer {
		s.transfer[k] = cmplx.Conj(value) / complex(float64(size), 0)
	}
	return s
}

func (s *slider) transform(values []float64) []complex128 {
	padded := make([]float64, s.fft.Len())
	copy(padded, values)
	return s.fft.Coefficients(nil, padded)
}

// signedSums returns Σ sign·phase for each window of one stretch.
func (s *slider) signedSums(phases []float64) []float64 {
	windows := len(phases) - len(s.signs) + 1
	if s.fft == nil {
		sums := make([]float64, windows)
		for first := range sums {
			sums[first] = floats.Dot(s.signs, phases[first:first+len(s.signs)])
		}
		return sums
	}
	spectrum := s.transform(phases)
	for k, factor := range s.transfer {
		spectrum[k] *= factor
	}
	return s.fft.Sequence(nil, spectrum)[:windows]
}

// sumInfidelities adds up all windows of one shot.
func (s *slider) sumInfidelities(ctx context.Context, logModuli, phases []float64) (float64, error) {
	cycles := len(s.signs)
	total := 0.0
	for first := 0; first+cycles <= len(phases); first += s.stretch {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		end := min(first+s.stretch+cycles-1, len(phases))
		turns := s.signedSums(phases[first:end])
		sum := 0.0
		for window, logModulus := range noise.WindowSums(logModuli[first:end], cycles) {
			sum += protocol.Infidelity(logModulus, turns[window])
		}
		total += sum
	}
	return total, nil
}

// unevenEnds warns where it matters that the rows near the ends of a shot lie in fewer windows.
func unevenEnds(zz []float64, record noise.Record, cycles int) []string {
	const tolerated = 0.1
	inWindows := 0.0
	for shot := range slices.Chunk(zz, record.Shot) {
		inWindows += floats.Sum(noise.WindowSums(shot, cycles))
	}
	inWindows /= float64(record.Windows(cycles)) * float64(cycles)
	overall := floats.Sum(zz) / float64(len(zz))
	if math.Abs(overall-inWindows) <= tolerated*inWindows {
		return nil
	}
	return []string{fmt.Sprintf("rows near the ends of a shot lie in fewer windows, and here they differ from the "+
		"rest: the mean χZZ of all rows is %.3g times that of the windows", overall/inWindows)}
}
