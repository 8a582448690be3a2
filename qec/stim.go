package qec

import (
	"context"
	"fmt"
	"strings"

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
// maximum-likelihood decoder gets the observable wrong.
func (m Model) Stim(ctx context.Context) (*StimCircuit, error) {
	return interrupt.Guard(ctx, func() (*StimCircuit, error) { return m.stim(ctx) })
}

func (m Model) stim(ctx context.Context) (*StimCircuit, error) {
	if m.Eigenspace != PROSE || m.Method == Exact {
		m.Method = Sample // only a search heeds the method, and it is exact wherever it can be
	}
	if m.Protocol == LDD {
		m.Protocol = LT // it has the same PROSE, and no sequence to search for
	}
	q, err := m.ask(Model.newSetting)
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
		Comments:    circuit.header(q.model),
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
