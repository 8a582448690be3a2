package qec_test

import (
	"math"
	"slices"
)

// labelScores holds a decoder's score for each label, which counts the logical classes sector after sector.
type labelScores []float64

// verdict shares the correction among the classes with the best score.
func (d *bruteDecoder) verdict(s labelScores, sector int) []float64 {
	const tie = 1e-11
	scores := s[sector*len(d.classes):][:len(d.classes)]
	shares := make([]float64, len(scores))
	least, tied := slices.Max(scores)*(1-tie), 0.0
	for class, score := range scores {
		if score >= least {
			shares[class] = 1
			tied++
		}
	}
	for class := range shares {
		shares[class] /= tied
	}
	return shares
}

func (s labelScores) weighted(bySector []float64) labelScores {
	result := make(labelScores, len(s))
	for label, score := range s {
		result[label] = score * bySector[label*len(bySector)/len(s)]
	}
	return result
}

// A bruteDecoder goes through every history of faults. Maximum likelihood scores a label by the sum of their
// chances. Matching scores it by the largest, which belongs to the history of least weight Σ ln((1−p)/p).
type bruteDecoder struct {
	*sectors
	matching bool
	oneCycle labelScores
	reports  [][]float64 // the chance of each report in each sector
}

func newBruteDecoder(e experiment) *bruteDecoder {
	d := &bruteDecoder{sectors: e.sectors, matching: e.matching}
	expected := slices.Clone(e.flips)
	for i, axis := range e.about() {
		flip := newFlip(e.n, 0, 0, 0, math.Pow(math.Sin(e.angles[i]), 2))
		flip.paulis[letterZ] = axis
		expected = append(expected, flip)
	}
	mechanisms := d.wholeFlips(expected)
	if e.matching {
		mechanisms = d.edges(expected)
	}
	d.oneCycle = d.start()
	for _, mechanism := range mechanisms {
		d.oneCycle = d.convolved(d.oneCycle, mechanism)
	}
	for report := range 1 << len(e.misreads) {
		chances := equal(len(e.syndromes), 1)
		for sector, syndrome := range e.syndromes {
			for i, misread := range e.misreads {
				chances[sector] *= []float64{1 - misread, misread}[(report^syndrome)>>i&1]
			}
		}
		d.reports = append(d.reports, chances)
	}
	return d
}

func (d *bruteDecoder) blank() labelScores {
	return make(labelScores, len(d.classes)*len(d.syndromes))
}

func (d *bruteDecoder) start() labelScores {
	scores := d.blank()
	scores[0] = 1
	return scores
}

func (d *bruteDecoder) label(pauli string) int {
	return len(d.classes)*slices.Index(d.syndromes, syndromeOf(d.generators, pauli)) + d.classOf(pauli)
}

func (d *bruteDecoder) wholeFlips(flips []pauliFlip) (mechanisms []labelScores) {
	for _, flip := range flips {
		mechanism := d.blank()
		for letter, chance := range flip.chances {
			mechanism[d.label(flip.paulis[letter])] += chance
		}
		mechanisms = append(mechanisms, mechanism)
	}
	return mechanisms
}

// edges takes the X and Z parts of the flips for independent, and merges those with the same effect.
func (d *bruteDecoder) edges(flips []pauliFlip) (mechanisms []labelScores) {
	merged := d.blank()
	for _, flip := range flips {
		for _, letter := range []int{letterX, letterZ} {
			label := d.label(flip.paulis[letter])
			chance := flip.chances[letter] + flip.chances[letterY]
			merged[label] += chance * (1 - 2*merged[label])
		}
	}
	for label, chance := range merged {
		if label != 0 && chance != 0 {
			mechanism := d.blank()
			mechanism[0] = 1 - chance
			mechanism[label] = chance
			mechanisms = append(mechanisms, mechanism)
		}
	}
	return mechanisms
}

func (d *bruteDecoder) convolved(scores, mechanism labelScores) labelScores {
	result := d.blank()
	for change, chance := range mechanism {
		if chance == 0 {
			continue
		}
		for label, score := range scores {
			if d.matching {
				result[label^change] = max(result[label^change], score*chance)
			} else {
				result[label^change] += score * chance
			}
		}
	}
	return result
}

func (d *bruteDecoder) afterCycle(scores labelScores) labelScores {
	return d.convolved(scores, d.oneCycle)
}
