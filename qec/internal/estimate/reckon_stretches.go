package estimate

import (
	"math"
	"math/cmplx"

	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/sampler"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// reckonStretches continues a run at the rate between its two readings. Past the noise's memory
// every further step multiplies Γ by the same factor.
func reckonStretches(t task.Task, scheme task.Scheme, seen Tallies) reckoning {
	const faded = 0.1 // |Γ| below which the factor is mostly noise
	turns := keepsRotation(t) && !t.Source.Reversible()
	offset := func(loss, turn sampler.Quantity) complex128 {
		if turns {
			return complex(-seen[loss].Mean, seen[turn].Mean)
		}
		return complex(-seen[loss].Mean, 0)
	}
	earlier := offset(sampler.EarlierLoss, sampler.EarlierTurn) // Γ − 1
	further := offset(sampler.FurtherLoss, sampler.FurtherTurn) // the change in Γ
	earlierLog, earlierPhase := polar(earlier)
	modulus := math.Exp(earlierLog)
	earlierErr, furtherTurnErr := errorBar(seen[sampler.EarlierLoss]), 0.0
	if turns {
		earlierErr += errorBar(seen[sampler.EarlierTurn])
		furtherTurnErr = errorBar(seen[sampler.FurtherTurn])
	}
	if modulus < faded {
		return reckonFaded(seen, modulus+earlierErr)
	}
	stepLog, stepPhase := polar(further / (1 + earlier))
	steps := float64((t.Cycles - scheme.Earlier) / (scheme.Later - scheme.Earlier))
	l := logarithm{decay: -earlierLog - steps*min(0, stepLog), phase: earlierPhase + steps*stepPhase}

	// log Γ moves by steps/Γ(later) with the further change, and by earlierSlope with the earlier reading.
	later := 1 + earlier + further
	furtherSlope := steps / max(cmplx.Abs(later), faded*modulus)
	earlierSlope := 1/modulus + furtherSlope*cmplx.Abs(further)/modulus
	l.decayErr = earlierSlope * earlierErr
	l.decayBound = scheme.Neglected * l.decay
	if turns {
		// A turned Γ mixes the errors of its two parts.
		mixing := math.Abs(imag(later)) / cmplx.Abs(later)
		l.decayErr += furtherSlope * mixing * furtherTurnErr
		l.phaseErr = earlierSlope*earlierErr + furtherSlope*(furtherTurnErr+mixing*errorBar(seen[sampler.FurtherLoss]))
		l.phaseBound = l.decayBound
	}
	return l.reckoning(sampler.FurtherLoss, seen[sampler.FurtherLoss], furtherSlope)
}

// reckonFaded is for a Γ that has all but vanished within the memory, where its size is at most
// given. The run is at least four times as long, and Γ goes on shrinking.
func reckonFaded(seen Tallies, size float64) reckoning {
	const saturated, lengths = 1. / 3, 3
	size += unseen(1, seen[sampler.EarlierLoss].Count)
	return reckoning{
		value:    saturated,
		main:     sampler.FurtherLoss,
		seen:     seen[sampler.FurtherLoss],
		otherErr: saturated * math.Pow(min(1, size), lengths),
	}
}

// polar returns the logarithm of the modulus and the phase of 1 + offset.
func polar(offset complex128) (logModulus, phase float64) {
	return protocol.Channel{ZZ: -real(offset) / 2, ZI: imag(offset) / 2}.Polar()
}
