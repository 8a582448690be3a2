package calibration

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec"
)

// The families here take any small code, and so need the library's own channel or its exact mean.

var smallCodes = []string{"surface:3", "surface:3", "surface:4", "xzzx:3", "steane", "five-qubit", "css9:2", "css9:3"}

func smallUnderDrift(t *trial) {
	var tau float64
	if t.chance(0.05) {
		// Each channel of this code is dear, and few of them do for a short memory.
		t.setCode("surface:5", 3000)
		t.drawCycles(t.affordableCycles())
		tau = t.logBetween(0.3, 10)
	} else {
		t.setCode(pick(t, smallCodes...), 40)
		tau = t.drawMemory(1_000_000)
	}
	d := t.drift(tau)
	t.model.Noise = d.gaussian()
	t.note("%+v", d)
	t.exact = func(r run) reference { return d.exact(r, t.distance(), libraryCycle(t.model)) }
}

// smallUnderCovariance has independent cycles, each with a random covariance of any rank.
func smallUnderCovariance(t *trial) {
	t.setCode(pick(t, smallCodes...), 60)
	t.withoutBound()
	t.drawCycles(10_000)
	qubits, sigma := t.model.Code.Qubits(), t.strength()
	rank := int(t.logBetween(1, 2*float64(qubits)))
	offset := t.sometimes(0.3, sigma)
	loadings, means := make([][]float64, qubits), make([]float64, qubits)
	for qubit := range loadings {
		means[qubit] = offset * t.between(-1, 1)
		for range rank {
			loadings[qubit] = append(loadings[qubit], sigma*t.rng.NormFloat64()/math.Sqrt(float64(rank)))
		}
	}
	covariance := make([][]float64, qubits)
	for qubit, own := range loadings {
		for _, other := range loadings {
			covariance[qubit] = append(covariance[qubit], floats.Dot(own, other))
		}
	}
	t.model.Noise = qec.Gaussian{Covariance: covariance, Means: means}
	t.note("sigma %v, rank %d, means up to %v", sigma, rank, offset)
	t.exact = func(r run) reference {
		model := qec.Model{Code: t.model.Code, Noise: t.model.Noise, Eigenspace: t.model.Eigenspace,
			Protocol: r.protocol, Cycles: r.cycles, Method: qec.Exact}
		return reference{qec.Must(model.Run(context.Background())).Estimates[0].Infidelity, accuracy}
	}
}
