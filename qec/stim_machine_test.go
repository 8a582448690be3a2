package qec_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// stimMachine runs the instructions of a Stim circuit on a state vector, and shares no code with the writer.
type stimMachine struct {
	t     *testing.T
	rng   *rand.Rand
	state []complex128 // bit q of an index is qubit q
	// fires is the one chance of a flip that comes true, counted from 0, or noFlip.
	fires int

	chances    []float64
	results    []bool
	detectors  []bool
	observable bool
}

const noFlip = -1

var stimInstruction = regexp.MustCompile(`^([A-Z_]+)(?:\((.*)\))?(.*)$`)

func runStim(t *testing.T, circuit string, qubits int, seed uint64, fires int) *stimMachine {
	m := &stimMachine{t: t, rng: rand.New(rand.NewPCG(seed, 1)), state: make([]complex128, 1<<qubits), fires: fires}
	m.state[0] = 1
	var lines []string
	for _, line := range regexp.MustCompile("[\r\n]").Split(circuit, -1) {
		code, _, _ := strings.Cut(line, "#")
		if strings.TrimSpace(code) != "" {
			lines = append(lines, strings.TrimSpace(code))
		}
	}
	m.run(lines)
	return m
}

func (m *stimMachine) run(lines []string) {
	for i := 0; i < len(lines); i++ {
		parts := stimInstruction.FindStringSubmatch(lines[i])
		if parts == nil {
			m.t.Fatalf("%q is no instruction", lines[i])
		}
		name, argument, targets := parts[1], parts[2], strings.Fields(parts[3])
		if name != "REPEAT" {
			m.do(name, argument, targets)
			continue
		}
		end := i + slices.Index(lines[i:], "}")
		for range qec.Must(strconv.Atoi(targets[0])) {
			m.run(lines[i+1 : end])
		}
		i = end
	}
}

func (m *stimMachine) do(name, argument string, targets []string) {
	switch name {
	case "TICK", "QUBIT_COORDS", "SHIFT_COORDS":
	case "R":
		if m.state[0] != 1 {
			m.t.Fatal("a reset comes after the start")
		}
	case "MPAD":
		m.results = append(m.results, targets[0] == "1")
	case "MPP":
		product, inverted := strings.CutPrefix(targets[0], "!")
		m.results = append(m.results, m.measure(strings.Split(product, "*")) != inverted)
	case "CX", "CZ":
		for pair := range slices.Chunk(targets, 2) {
			if m.parity(pair[:1]) {
				m.state = m.applied(name[1:] + pair[1])
			}
		}
	case "Z_ERROR":
		for _, qubit := range targets {
			if len(m.chances) == m.fires {
				m.state = m.applied("Z" + qubit)
			}
			m.chances = append(m.chances, qec.Must(strconv.ParseFloat(argument, 64)))
		}
	case "DETECTOR":
		m.detectors = append(m.detectors, m.parity(targets))
	case "OBSERVABLE_INCLUDE":
		m.observable = m.parity(targets)
	default:
		m.t.Fatalf("unknown instruction %s", name)
	}
}

func (m *stimMachine) parity(records []string) (odd bool) {
	for _, record := range records {
		back := qec.Must(strconv.Atoi(strings.Trim(record, "rec[]")))
		odd = odd != m.results[len(m.results)+back]
	}
	return odd
}

// applied returns the state after factors such as X0 and Y3.
func (m *stimMachine) applied(factors ...string) []complex128 {
	state := m.state
	for _, factor := range factors {
		bit := 1 << qec.Must(strconv.Atoi(factor[1:]))
		next := make([]complex128, len(state))
		for basis, amplitude := range state {
			sign := complex(1, 0)
			if basis&bit != 0 {
				sign = -1
			}
			switch factor[0] {
			case 'X':
				next[basis^bit] = amplitude
			case 'Y':
				next[basis^bit] = 1i * sign * amplitude
			case 'Z':
				next[basis] = sign * amplitude
			}
		}
		state = next
	}
	return state
}

func (m *stimMachine) expectation(factors []string) (mean float64) {
	for basis, amplitude := range m.applied(factors...) {
		mean += real(cmplx.Conj(m.state[basis]) * amplitude)
	}
	return mean
}

func (m *stimMachine) measure(factors []string) (isMinus bool) {
	mean := m.expectation(factors)
	isMinus = m.rng.Float64() < (1-mean)/2
	eigenvalue := 1.0
	if isMinus {
		eigenvalue = -1
	}
	norm := complex(math.Sqrt(2+2*eigenvalue*mean), 0)
	projected := m.applied(factors...)
	for basis, amplitude := range m.state {
		projected[basis] = (amplitude + complex(eigenvalue, 0)*projected[basis]) / norm
	}
	m.state = projected
	return isMinus
}

// symptoms has bit 0 for the observable, and a later bit for each detector.
func (m *stimMachine) symptoms() (bits uint64) {
	for i, fired := range append([]bool{m.observable}, m.detectors...) {
		if fired {
			bits |= 1 << i
		}
	}
	return bits
}

// stimFailureRate returns the exact chance that the likeliest observable, given all detectors, is wrong.
func stimFailureRate(t *testing.T, circuit string, qubits int) (rate float64) {
	chanceOf := map[uint64]float64{0: 1}
	for site, p := range runStim(t, circuit, qubits, 0, noFlip).chances {
		effect := runStim(t, circuit, qubits, uint64(site), site).symptoms()
		next := map[uint64]float64{}
		for symptoms, chance := range chanceOf {
			next[symptoms] += (1 - p) * chance
			next[symptoms^effect] += p * chance
		}
		chanceOf = next
	}
	for symptoms, chance := range chanceOf {
		if symptoms&1 == 0 {
			rate += min(chance, chanceOf[symptoms|1])
		}
	}
	return rate
}
