package qec

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"github.com/proseqec/proseqec/plotting"
	"github.com/proseqec/proseqec/qec/internal/inspect"
	"github.com/proseqec/proseqec/qec/internal/interrupt"
	"github.com/proseqec/proseqec/qec/internal/rotation"
	"github.com/proseqec/proseqec/qec/internal/solve"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Transfer is a logical channel Λ as its Pauli transfer matrix T, with T[P][Q] = tr(P·Λ(Q))/2ᵏ. P and Q are products
// of the operators in [Code.Logicals], with Y = iXZ. The matrices have a row for each output P and a column for each
// input Q, in the order of Paulis.
//
// Any channel is ρ → ρ − i[H, ρ] + (the rest) in just one way, where H = Σ Rotation[P]·P is traceless and the rest has
// only errors on both sides of ρ, besides what keeps the trace. The two terms are the coherent and the incoherent
// part. The first is antisymmetric, and the second has the whole diagonal, which is all that twirling leaves. A pure
// rotation exp(−iφP) has Rotation[P] = sin φ·cos φ, and an incoherent part of the order φ².
type Transfer struct {
	// Paulis has names such as "IX", with a letter for each logical qubit.
	Paulis []string
	// Change is T less the identity, which keeps the digits of weak noise. It is the sum of Coherent and Incoherent.
	Change, Coherent, Incoherent [][]float64
	// Rotation is, while the errors are small, the angle of the logical rotation about each of Paulis.
	// In the paper's model, that about Z is [Channel.ZI].
	Rotation []float64
	// Infidelity is that of the block, and StdErr its standard error. DataFrame has those of the entries.
	Infidelity, StdErr float64
	// Samples is the number of noise realizations, or 0 if the matrix is exact.
	Samples  int
	Warnings []string

	changeErr, coherentErr, incoherentErr [][]float64
}

// Transfer returns the channel of the model's cycles, in its eigenspace and under the protocol qec, lt or pt, for up
// to four logical qubits.
//
// With angles it is exact, like [Model.Channel]: give one row per cycle or one for all, with an angle for each axis of
// the noise. The decoder expects the model's noise or, if it has none, just these angles about each qubit's Z.
// Without angles it is the mean over the noise: exact where the method exact applies, and otherwise sampled as
// [Model.Run] does, for up to three logical qubits. The store is not used.
func (m Model) Transfer(ctx context.Context, angles ...[]float64) (*Transfer, error) {
	return interrupt.Guard(ctx, func() (*Transfer, error) { return m.transfer(ctx, angles) })
}

func (m Model) transfer(ctx context.Context, angles [][]float64) (*Transfer, error) {
	if len(angles) > 0 {
		var err error
		m, err = m.withRowsOf(angles)
		if err != nil {
			return nil, err
		}
		m.Method = Sample // it has no part in a channel at given angles
	}
	m.Store = ""
	q, err := m.pose(Model.newSetting)
	if err != nil {
		return nil, err
	}
	if err := q.checkTransfer(angles); err != nil {
		return nil, err
	}
	t, searchWarnings, err := q.withCircuit(ctx)
	if err != nil {
		return nil, err
	}
	found, err := solve.TransferOf(ctx, inspect.Given{Task: t, Angles: angles, DecodeForAngles: m.Noise == nil})
	if err != nil {
		return nil, err
	}
	return newTransfer(found, q.warnings(searchWarnings, found.Warnings)), nil
}

func (q question) checkTransfer(angles [][]float64) error {
	switch t := q.task; {
	case !t.Faults.KeepsCyclesApart():
		return fmt.Errorf("a transfer matrix cannot be given with %s; use Run for the infidelity", t.Faults.Link())
	case !t.Faults.None():
		return errors.New("a transfer matrix cannot be given with Z flips (flip_z); use Run for the infidelity")
	case q.model.Eigenspace == Random:
		return errors.New("a transfer matrix needs a fixed eigenspace; give its bits, or use the protocol pt")
	case !slices.Contains([]Protocol{QECOnly, LT, PT}, q.model.Protocol):
		return fmt.Errorf("a transfer matrix cannot be given under the protocol %.40s; use qec, lt or pt", t.Protocol)
	case t.Method.IsCumulant():
		return fmt.Errorf("the method %s gives no transfer matrix; use sample or exact", t.Method)
	}
	return q.setting.angles.checkRows("the angles", angles)
}

// withCircuit returns the task with its eigenspace chosen, and with a circuit even in the paper's model.
func (q question) withCircuit(ctx context.Context) (t task.Task, searchWarnings []string, err error) {
	t = q.task
	bits := string(q.bits)
	if t.NeedsEigenspace() {
		if err := solve.Check(t); err != nil {
			return t, nil, err
		}
		settled, err := solve.Settle(ctx, q.model.options(), t)
		if err != nil {
			return t, nil, err
		}
		bits = t.Eigenspaces().Bits(settled.Signs)
		searchWarnings = settled.SearchWarnings
	}
	if t.Circuit == nil {
		problem := *t.Problem
		problem.Circuit, err = t.Code.NewCircuit(rotation.About('Z', t.Code.N))
		if err != nil {
			return t, nil, err
		}
		t.Problem = &problem
	}
	t.WantsPROSE = false
	t.Signs, err = t.Circuit.Signs(bits)
	return t, searchWarnings, err
}

func newTransfer(found solve.Transfer, warnings []string) *Transfer {
	size := found.Mean.Size()
	withoutSignedZeros := func(values []float64) []float64 {
		for i, value := range values {
			values[i] = unsignedZero(value)
		}
		return values
	}
	rows := func(entries []float64) [][]float64 {
		return slices.Collect(slices.Chunk(withoutSignedZeros(entries), size))
	}
	t := &Transfer{
		Change: rows(found.Mean.Offsets), changeErr: rows(found.Errs.Offsets),
		Coherent: rows(found.Mean.Coherent), coherentErr: rows(found.Errs.Coherent),
		Incoherent: rows(found.Mean.Incoherent), incoherentErr: rows(found.Errs.Incoherent),
		Rotation:   withoutSignedZeros(found.Mean.Angles),
		Infidelity: found.Infidelity, StdErr: found.StdErr, Samples: found.Samples, Warnings: warnings,
	}
	for index := range size {
		t.Paulis = append(t.Paulis, found.Mean.Name(index))
	}
	return t
}

// place is that of an entry.
type place struct{ output, input int }

// places lists the entries, row after row.
func (t *Transfer) places() []place {
	var places []place
	for output := range t.Paulis {
		for input := range t.Paulis {
			places = append(places, place{output: output, input: input})
		}
	}
	return places
}

func (t *Transfer) frameOf(places []place) dataframe.DataFrame {
	of := func(name string, matrix [][]float64) columnMaker {
		return column(name, func(i int) float64 {
			if matrix == nil {
				return 0 // the errors of a value that the caller has built
			}
			return matrix[places[i].output][places[i].input]
		})
	}
	return frame(len(places),
		column("output", func(i int) string { return t.Paulis[places[i].output] }),
		column("input", func(i int) string { return t.Paulis[places[i].input] }),
		column("entry", func(i int) float64 {
			p := places[i]
			if p.output == p.input {
				return 1 + t.Change[p.output][p.input]
			}
			return t.Change[p.output][p.input]
		}),
		of("change", t.Change), of("coherent", t.Coherent), of("incoherent", t.Incoherent),
		of("stderr", t.changeErr), of("coherent_stderr", t.coherentErr), of("incoherent_stderr", t.incoherentErr))
}

// DataFrame has a row for each entry of T: output, input, entry, change, coherent and incoherent; then stderr, which
// is that of the entry and its change, coherent_stderr and incoherent_stderr.
func (t *Transfer) DataFrame() dataframe.DataFrame { return t.frameOf(t.places()) }

// Show displays the diagonal, and every other entry that has a coherent or an incoherent part.
func (t *Transfer) Show() {
	isBlank := func(p place) bool {
		return p.output != p.input && t.Coherent[p.output][p.input] == 0 && t.Incoherent[p.output][p.input] == 0
	}
	plotting.Show(t.frameOf(slices.DeleteFunc(t.places(), isBlank)), t.Warnings...)
}

// Plot draws the coherent and the incoherent part side by side, each on its own scale.
func (t *Transfer) Plot() *plotting.Figure {
	// A heat map starts at the bottom, and a matrix at the top.
	places := t.places()
	slices.SortStableFunc(places, func(a, b place) int { return b.output - a.output })
	entries := t.frameOf(places)
	const width, height = 5.4, 4.5 // inches, which leave room for every name of two logical qubits
	parts := []struct{ column, title string }{{"coherent", "Coherent part"}, {"incoherent", "Incoherent part"}}
	var panels []*plotting.Figure
	for _, part := range parts {
		// The columns are there and each cell has one row. Should that ever fail, the empty panel says so.
		panel, _ := plotting.HeatMap(entries, plotting.HeatSpec{
			X: "input", Y: "output", Z: part.column, Diverging: true,
			Title: part.title, XLabel: "Input operator", YLabel: "Output operator", ZLabel: "Change of the entry",
		})
		panels = append(panels, panel.Size(width, height))
	}
	return plotting.Panels(len(panels), panels...).Note(t.Warnings...)
}
