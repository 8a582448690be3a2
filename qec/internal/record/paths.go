package record

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// paths draws the faults of a favoured stretch of cycles.
//
// A path is the difference between two histories with the same record and different classes. It opens
// with errors that change the syndrome, stays hidden behind misreads of every generator that sees it,
// and closes when its syndrome is trivial again. A place where the histories have the chances P and P′
// weighs √(PP′). Paths are drawn by their weight, as a Markov chain on the label of the difference, and
// the run takes either history's fault at each place. Off the path, faults have their usual chances.
type paths struct {
	*labels
	makeup makeup
	// joint[q][difference] weighs each outcome of a site, and steps holds its sums over them.
	joint [][paulis][outcomes]float64
	steps []pauliChances
	// kernels holds joint over the outcomes' usual chances.
	kernels []kernel
	// ahead[q] is the weight of all ways on from each label, before site q of a cycle. Its last
	// entry is for the end of the cycle.
	ahead [][]float64
}

// onPath is the chance of a misread that hides a path in one of the two histories.
const onPath = 0.5

// brevity is a factor on each place of a path. Long paths overlap so much that their weights add up to
// far more than their share of the failures. On surface codes the variance is least from 0.4 to 0.6.
const brevity = 0.45

// makeup says which errors a path is made of.
type makeup int

const (
	allErrors  makeup = iota
	flipsAlone        // the rotations happen beside the path, as they do off it
	// mostlyMisreads paths have misreads however rare those are, and few errors. They fool a decoder
	// that expects errors from rotations which in truth cancel.
	mostlyMisreads
	// evenErrors paths take every error that can happen as often as any other. They find the rare ones that
	// are left where the common ones cancel.
	evenErrors
)

// newPaths returns nil if the faults can make no path.
func newPaths(l *labels, flips []pauliChances, rotations []float64, of makeup) *paths {
	p := &paths{labels: l, makeup: of}
	errors := flips
	if of != flipsAlone {
		errors = withRotations(nil, flips, rotations)
	}
	if of == evenErrors {
		makeEven(errors)
	}
	power := temperingPower(l, errors)
	for q := range flips {
		p.addSite(flips[q], rotationAt(rotations, q), errors[q].tempered(power))
	}
	n := len(flips)
	p.ahead = make([][]float64, n+1)
	p.ahead[n] = p.endWeights(power)
	for q := n - 1; q >= 0; q-- {
		p.ahead[q] = slices.Clone(p.ahead[q+1])
		l.blur(p.ahead[q], q, p.steps[q])
	}
	if p.ahead[0][0] == 0 {
		return nil
	}
	return p
}

// makeEven gives all errors that can happen one small chance.
func makeEven(errors []pauliChances) {
	const even = 1e-4
	for q := range errors {
		errors[q][identity] = 1
		for p := pauliZ; p < paulis; p++ {
			if errors[q][p] > 0 {
				errors[q][p] = even
			}
		}
	}
}

// temperingPower returns the power of the chances by which paths are weighed.
//
// A path of odd length fails less often than its weight says, by about √p, and would crowd out the paths
// one longer, which fail at the same order. A power below 1 closes that gap, and keeps the order of all
// products of chances. Each of several logical qubits has a result, and may have a gap, of its own.
func temperingPower(l *labels, errors []pauliChances) float64 {
	power := closingPower(1, errors, l.confusion)
	if l.algebra == nil || l.algebra.Qubits == 1 {
		return power
	}
	for qubit := range l.algebra.Qubits {
		own := func(sites []pauliChances) (failure, bound float64) { return l.qubitConfusion(sites, qubit) }
		power = closingPower(power, errors, own)
	}
	return power
}

// closingPower lowers a power until the failures come close to their bound.
func closingPower(power float64, errors []pauliChances, confusion func([]pauliChances) (float64, float64)) float64 {
	const widestGap, shrink, leastPower = 0.08, 0.9, 0.01
	tempered := make([]pauliChances, len(errors))
	for ; power > leastPower; power *= shrink {
		for q, chances := range errors {
			tempered[q] = chances.tempered(power)
		}
		failure, bound := confusion(tempered)
		if failure >= widestGap*bound {
			break
		}
	}
	return power
}

func (p *paths) addSite(flips pauliChances, rotation float64, tempered pauliChances) {
	differences := p.errors[len(p.steps)]
	var usual [outcomes]float64
	for flip, chance := range flips {
		usual[flip] = (1 - rotation) * chance
		usual[outcome(flip)|rotated] = rotation * chance
	}
	joint := [paulis][outcomes]float64{identity: usual}
	var steps pauliChances
	var ratios kernel
	for o := range outcomes {
		if usual[o] == 0 {
			continue
		}
		own, share := errorOf(o), shareOfError(&usual, o)
		if p.makeup == flipsAlone {
			own, share = flipOf(o), usual[o]/flips[flipOf(o)]
		}
		for difference := pauliZ; difference < differences; difference++ {
			both := math.Sqrt(tempered[own] * tempered[own^difference])
			joint[difference][o] = brevity * both * share
		}
	}
	for difference := range differences {
		weights := &joint[difference]
		steps[difference] = floats.Sum(weights[:])
		for o, chance := range usual {
			if p.makeup == mostlyMisreads {
				weights[o] = (weights[o] + steps[difference]*chance) / 2
			}
			if chance > 0 {
				ratios[o][difference] = weights[o] / chance
			}
		}
	}
	p.joint = append(p.joint, joint)
	p.steps = append(p.steps, steps)
	p.kernels = append(p.kernels, ratios)
}

// spoil adds a level's extra errors to the outcomes that have none. The weights of the paths stay as they are.
func (p *paths) spoil(raised *level, natural []pauliChances) {
	for q, chances := range natural {
		for difference := range p.errors[q] {
			for _, unflipped := range []outcome{identity, rotated} {
				joint, ratio := &p.joint[q][difference], p.kernels[q][unflipped][difference]
				whole := joint[unflipped]
				for flip := pauliZ; flip < paulis; flip++ {
					added := raised.flips[q][flip] - chances[flip]
					if added == 0 {
						continue
					}
					moved := added / chances[identity]
					joint[unflipped] -= moved * whole
					joint[unflipped|flip] += moved * whole
					p.kernels[q][unflipped][difference] -= moved * ratio
					p.kernels[q][unflipped|flip][difference] += added / chances[flip] * ratio
				}
			}
		}
	}
	for q, turn := range raised.turns {
		for difference := range p.errors[q] {
			joint, ratios := &p.joint[q][difference], &p.kernels[q]
			for unturned := range rotated {
				joint[unturned|rotated] += turn.chance * joint[unturned]
				joint[unturned] *= 1 - turn.chance
				ratios[unturned|rotated][difference] += turn.ratio * (1 - turn.usual) * ratios[unturned][difference]
				ratios[unturned][difference] *= 1 - turn.chance
			}
		}
	}
}

// shareOfError returns how often a path makes an error by this outcome, and not by the other one that
// makes it. Rotations may add up or cancel, so neither cause of a Z is left to be rare.
func shareOfError(usual *[outcomes]float64, o outcome) float64 {
	const leastShare = 0.15
	other := usual[o^rotated^pauliZ]
	share := usual[o] / (usual[o] + other)
	if errorOf(o) == pauliZ && other > 0 {
		return min(max(share, leastShare), 1-leastShare)
	}
	return share
}

// draw takes a history's path through one cycle, and sets its outcomes and misreads.
func (p *paths) draw(h *history, last bool) {
	for q := range h.outcomes {
		var weights pauliChances
		for difference := range p.errors[q] {
			weights[difference] = p.steps[q][difference] * p.ahead[q+1][h.path^p.columns[q][difference]]
		}
		difference := h.dice.pick(weights[:p.errors[q]])
		h.path ^= p.columns[q][difference]
		h.outcomes[q] = h.dice.pick(p.joint[q][difference][:])
	}
	if p.isSilent(h.path) {
		h.phase = afterPath
	}
	if last {
		return
	}
	for i, r := range p.readings {
		chance := r.misread
		if r.sees(h.path) {
			chance = onPath
		}
		if h.dice.uniform() < chance {
			h.misreads = append(h.misreads, i)
		}
	}
}
