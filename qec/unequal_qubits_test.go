package qec_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// twoChains puts two repetition codes side by side, with a fixed angle each. The second holds logical qubit 2,
// which then has the results of that code alone.
func twoChains(lengths [2]int, angles [2]float64) qec.Model {
	var generators, logicals []string
	before, n := 0, lengths[0]+lengths[1]
	for _, length := range lengths {
		at := func(first int, letters string) string {
			return strings.Repeat("I", first) + letters + strings.Repeat("I", n-first-len(letters))
		}
		for qubit := range length - 1 {
			generators = append(generators, at(before+qubit, "XX"))
		}
		logicals = append(logicals, at(before, "X"), at(before, strings.Repeat("Z", length)))
		before += length
	}
	code := qec.Must(qec.Must(qec.NewCode(generators...)).With(qec.CodeInfo{Logicals: logicals}))
	means := slices.Concat(equal(lengths[0], angles[0]), equal(lengths[1], angles[1]))
	return qec.Model{Code: code, Noise: qec.Gaussian{Means: means}}
}

func ofSecondQubit(model qec.Model) qec.Estimate {
	qubit := estimate(model).LogicalQubits[1]
	return qec.Estimate{Infidelity: qubit.Infidelity, StdErr: qubit.StdErr}
}

func TestASafeQubitIsFollowedAfterItsNeighbourIsLost(t *testing.T) {
	const safeAngle, cycles = 0.1, 100
	for _, protocol := range []qec.Protocol{qec.QECOnly, qec.LT} {
		model := twoChains([2]int{13, 11}, [2]float64{0.6, safeAngle})
		model.Protocol, model.Cycles, model.Samples = protocol, cycles, 1024
		alone := qec.Model{Code: named("repetition:11"), Noise: qec.Gaussian{Mean: safeAngle},
			Protocol: protocol, Cycles: cycles}
		agrees(t, string(protocol), ofSecondQubit(model), estimate(alone).Infidelity, 0.25)
	}
}

func TestASafeQubitOfOddDistanceGetsItsLongPaths(t *testing.T) {
	const safeAngle, misread, cycles, seeds = 0.002, 1e-4, 3, 6
	model := twoChains([2]int{4, 3}, [2]float64{0.04, safeAngle})
	model.Protocol, model.Cycles, model.Readout, model.Samples = qec.PT, cycles, misread, 4096
	alone := experiment{sectors: newSectors(signed("XXI", "IXX"), "00"), angles: equal(3, safeAngle),
		misreads: equal(2, misread), cycles: cycles, protocol: qec.PT}
	for model.Seed = range uint64(seeds) {
		agrees(t, "the second qubit", ofSecondQubit(model), alone.infidelity(), 0.5)
	}
}

func TestQubitsBeyondTheSamplesOrTheDigitsWarn(t *testing.T) {
	const seldom, rounded = "qubits [2] fail too seldom", "qubits [2] are so much safer"
	model := twoChains([2]int{3, 5}, [2]float64{0.1, 0.01})
	if warnings := estimate(model).Warnings; warnings != nil {
		t.Errorf("got the warnings %q", warnings)
	}
	got := estimate(twoChains([2]int{3, 5}, [2]float64{0.1, 1e-4}))
	if !warns(got.Warnings, rounded) || math.Signbit(got.LogicalQubits[1].Infidelity) {
		t.Errorf("got %+v, with the warnings %q", got.LogicalQubits, got.Warnings)
	}

	// Each chain has a common angle of its own, and only the first one's is favoured.
	model = twoChains([2]int{3, 13}, [2]float64{})
	first, second := slices.Concat(equal(3, 0.1), equal(13, 0)), slices.Concat(equal(3, 0), equal(13, 0.03))
	model.Noise = qec.Sum{qec.Gaussian{Sigmas: first, Rho: 1}, qec.Gaussian{Sigmas: second, Rho: 1}}
	model.Samples = 512
	if warnings := estimate(model).Warnings; !warns(warnings, seldom) {
		t.Errorf("got the warnings %q", warnings)
	}
}
