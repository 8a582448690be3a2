package qec

import (
	"context"
	"fmt"
	"strings"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/interrupt"
	"github.com/proseqec/proseqec/qec/internal/solve"
	"github.com/proseqec/proseqec/qec/internal/stim"
)

// StimCircuit is a memory experiment for the stabilizer simulator Stim.
type StimCircuit struct {
	// Text is the content of a .stim file. Its opening comments repeat the other fields.
	Text string
	// Eigenspace holds the bits that were used.
	Eigenspace Eigenspace
	Warnings   []string
}

// String returns the text.
func (c *StimCircuit) String() string { return c.Text }

// Stim writes the memory experiment in the model's eigenspace; a PROSE is searched first. The circuit
// prepares the logical + state, measures every generator in each cycle, and ends with the logical X as
// its observable. Qubits count from 0.
//
// Stim has no rotations, so each becomes an independent phase flip with probability ⟨sin²θ⟩. Coherence
// and correlations are lost, and with them all that an eigenspace or a protocol gains. Under [PT], for
// noise that is independent between qubits and cycles, the infidelity is 2/3 of the rate at which a
// maximum-likelihood decoder gets the observable wrong. Flips and misreads are written as they are; with X
// or Y flips that rate leaves out the logical X errors. Other axes than Z, and several logical qubits, are refused.
func (m Model) Stim(ctx context.Context) (*StimCircuit, error) {
	return interrupt.Guard(ctx, func() (*StimCircuit, error) { return m.stim(ctx) })
}

func (m Model) stim(ctx context.Context) (*StimCircuit, error) {
	m = m.withDefaults()
	if m.Eigenspace != PROSE || m.Method == Exact {
		m.Method = Sample // only a search heeds the method, and it is exact wherever it can be
	}
	if m.Protocol == LDD {
		m.Protocol = LT // it has the same PROSE, and no sequence to search for
	}
	random := m.Eigenspace == Random
	if random {
		m.Eigenspace = Conventional
	}
	q, err := m.pose(Model.newSetting)
	if err == nil && q.task.Circuit != nil {
		err = fmt.Errorf("the circuit for Stim has one observable and phase flips for its rotations, and cannot "+
			"take %s; Code.Stabilizers and Code.Logicals give the operators to write one", q.task.Departure())
	}
	if err == nil && q.task.NeedsEigenspace() {
		err = solve.Check(q.task) // without a search, a circuit may be one that no engine here can follow
	}
	if err != nil {
		return nil, err
	}
	stretches, twirlWarnings, err := stim.Twirl(q.task)
	if err != nil {
		return nil, err
	}
	settled, err := solve.Settle(ctx, m.options(), q.task)
	if err != nil {
		return nil, err
	}
	code := q.model.Code
	circuit := &StimCircuit{Eigenspace: q.bits, Warnings: q.warnings(settled.SearchWarnings, twirlWarnings)}
	if m.Eigenspace == PROSE {
		circuit.Eigenspace = code.bits(settled.Signs)
	}
	circuit.Text = stim.Experiment{
		Comments:    append(circuit.header(q.model), stimNotes(q.task.Faults, random)...),
		Code:        code.inner.Code.Code,
		Eigenspace:  string(circuit.Eigenspace),
		Coordinates: code.info.Coordinates,
		Stretches:   stretches,
	}.Circuit()
	return circuit, nil
}

const stimLegend = `
Qubits count from 0 here, and from 1 in proseqec. A ! inverts a result, so that every
generator reads 0 in this eigenspace. Each cycle has a detector per generator, in their order.

The noise is twirled: each rotation exp(-i theta Z) has become a Z_ERROR with the mean of
sin^2 theta. Its coherence, its correlations between qubits and between cycles, and any
logical twirling or decoupling are not in this circuit. So Stim gives the same rates in
every eigenspace, and cannot show what one gains.

If a maximum-likelihood decoder gets the observable wrong in a share P of the shots, then
2 P / 3 is the infidelity under the protocol pt, for noise without those correlations.`

func (c *StimCircuit) header(m Model) []string {
	lines := []string{
		"A memory experiment, written by proseqec " + Version(),
		fmt.Sprintf("code: %q", m.Code),
		fmt.Sprintf("eigenspace: %s", c.Eigenspace),
		fmt.Sprintf("cycles: %d", m.Cycles),
	}
	for _, warning := range c.Warnings {
		lines = append(lines, "warning: "+warning)
	}
	return append(lines, strings.Split(stimLegend, "\n")...)
}

// stimNotes says what becomes of the parts of a model that go beyond the paper's.
func stimNotes(faults fault.Faults, randomEigenspace bool) []string {
	var text string
	if faults.FlipsBits() || faults.Z != nil {
		text += `

PAULI_CHANNEL_1 holds the flips of X, Y and Z, with those that T1 gives.`
	}
	if faults.FlipsBits() {
		text += `
The observable cannot see a logical X error, which the infidelity counts too, so 2 P / 3
is only a part of it.`
	}
	if faults.Misread != nil {
		text += `

The argument of an MPP is its chance of a misread. The last cycle is read perfectly.`
	}
	if !faults.KeepsCyclesApart() {
		text += `

No correction is applied, as with a Pauli frame. Under Pauli noise active recovery gives
the same rates, so the circuit cannot show how a frame erodes an eigenspace. The decoder is
yours to choose.`
	}
	if randomEigenspace {
		text += `

The model's eigenspace is random. The circuit takes the conventional one, which under
Pauli noise has the same detectors and rates.`
	}
	return strings.Split(text, "\n")[1:]
}
