package store

import (
	"strings"

	"github.com/proseqec/proseqec/qec/internal/task"
)

// Shelf holds one kind of finding, such as the outcomes of analytic methods.
type Shelf[T any] struct {
	store *Store
	// formerKey is the first release's, or "" where that cannot be trusted.
	key, formerKey func(task.Task) Key
	encode         func(task.Task, T) finding
	// decode reports false for a finding that does not have the shape of a T.
	decode func(task.Task, finding) (T, bool)
}

// Outcomes holds the outcomes that needed no sampling.
func (s *Store) Outcomes() Shelf[task.Outcome] {
	return Shelf[task.Outcome]{
		store: s, key: analyticKey, formerKey: formerAnalyticName, encode: encodeOutcome, decode: decodeOutcome,
	}
}

// Choices holds the eigenspaces that searches chose.
func (s *Store) Choices() Shelf[task.Choice] {
	return Shelf[task.Choice]{
		store: s, key: choiceKey, formerKey: formerChoiceName, encode: encodeChoice, decode: decodeChoice,
	}
}

// Rankings holds whole rankings of eigenspaces.
func (s *Store) Rankings() Shelf[task.Ranking] {
	return Shelf[task.Ranking]{
		store: s, key: rankingKey, formerKey: formerRankingName, encode: encodeRanking, decode: decodeRanking,
	}
}

// Sequences holds the decoupling sequences that searches chose.
func (s *Store) Sequences() Shelf[string] {
	return Shelf[string]{
		store: s, key: sequenceKey, formerKey: formerSequenceName, encode: encodeSequence, decode: decodeSequence,
	}
}

// Find returns what the shelf holds for a task, and whether it holds anything.
func (s Shelf[T]) Find(t task.Task) (value T, found bool, err error) { return s.findBy(s.key, t) }

// FindFormer is Find among what the first release stored.
func (s Shelf[T]) FindFormer(t task.Task) (value T, found bool, err error) {
	return s.findBy(s.formerKey, t)
}

func (s Shelf[T]) findBy(keyOf func(task.Task) Key, t task.Task) (value T, found bool, err error) {
	if err := s.store.load(); err != nil || !s.store.keeps() {
		return value, false, err
	}
	key := keyOf(t)
	stored, known := s.store.findings[key]
	if known && key != "" {
		value, found = s.decode(t, stored.finding)
	}
	return value, found, nil
}

// Keep saves a task's finding at once.
func (s Shelf[T]) Keep(t task.Task, value T) error {
	if !s.store.keeps() {
		return nil
	}
	s.store.queue(record{Key: s.key(t), finding: s.encode(t, value)})
	return s.store.Flush()
}

// Remember returns what the shelf holds for a task, or else computes and keeps it.
func (s Shelf[T]) Remember(t task.Task, compute func() (T, error)) (T, error) {
	value, found, err := s.Find(t)
	if found || err != nil {
		return value, err
	}
	value, err = compute()
	if err != nil {
		return value, err
	}
	return value, s.Keep(t, value)
}

// The functions that list fields fix the order of the stored numbers, for writing and reading alike.

func cumulantFields(c *task.Cumulants) []*float64 {
	return []*float64{
		&c.Kappa1, &c.Kappa2Coherent, &c.Kappa2Incoherent, &c.Phase,
		&c.CorrelatedCycles, &c.CoherentScale, &c.IncoherentScale, &c.Dropped,
	}
}

func gainFields(r *task.Ranking) []*float64 {
	return []*float64{&r.OverConventional.Factor, &r.OverConventional.StdErr, &r.OverPT.Factor, &r.OverPT.StdErr}
}

func contenderFields(c *task.Contender) []*float64 {
	return []*float64{&c.MeanZZ, &c.Infidelity, &c.StdErr}
}

func (n *numbers) pushFlag(set bool) {
	value := 0.0
	if set {
		value = 1
	}
	n.push(&value)
}

func (n *numbers) popFlag(set *bool) bool {
	var value float64
	complete := n.pop(&value)
	*set = value == 1
	return complete
}

func encodeOutcome(_ task.Task, outcome task.Outcome) finding {
	f := finding{Text: outcome.Engine, Samples: outcome.Samples, Warnings: outcome.Warnings}
	if outcome.StdErr != 0 {
		f.StdErr.push(&outcome.StdErr)
	}
	f.Numbers.push(&outcome.Infidelity)
	if outcome.Cumulants != nil {
		f.Numbers.push(cumulantFields(outcome.Cumulants)...)
	}
	for _, qubit := range outcome.Qubits {
		f.Qubits.push(&qubit.Infidelity, &qubit.StdErr)
	}
	return f
}

func decodeOutcome(t task.Task, f finding) (task.Outcome, bool) {
	outcome := task.Outcome{Engine: f.Text, Samples: f.Samples, Warnings: f.Warnings}
	f.StdErr.pop(&outcome.StdErr)
	fields := []*float64{&outcome.Infidelity}
	if t.Method.IsCumulant() {
		outcome.Cumulants = &task.Cumulants{}
		fields = append(fields, cumulantFields(outcome.Cumulants)...)
	}
	var qubit task.QubitOutcome
	for f.Qubits.pop(&qubit.Infidelity, &qubit.StdErr) {
		outcome.Qubits = append(outcome.Qubits, qubit)
	}
	complete := f.Numbers.pop(fields...)
	return outcome, complete && len(f.Qubits) == 0
}

func encodeChoice(t task.Task, choice task.Choice) finding {
	return finding{Text: t.Eigenspaces().Bits(choice.Signs), Warnings: choice.Warnings}
}

func decodeChoice(t task.Task, f finding) (task.Choice, bool) {
	signs, err := t.Eigenspaces().Signs(f.Text)
	return task.Choice{Signs: signs, Warnings: f.Warnings}, err == nil
}

func encodeSequence(_ task.Task, sequence string) finding { return finding{Text: sequence} }

func decodeSequence(_ task.Task, f finding) (string, bool) {
	return f.Text, f.Text != "" && task.Protocol(f.Text).IsSequence()
}

// A ranking's text has its basis and, after a tab, the run of its gains; then a line with the bits of each eigenspace.
func encodeRanking(t task.Task, ranking task.Ranking) finding {
	f := finding{Warnings: ranking.Warnings}
	f.Numbers.push(gainFields(&ranking)...)
	f.Numbers.pushFlag(ranking.Proven)
	lines := []string{ranking.Basis + "\t" + ranking.GainsOf}
	for _, contender := range ranking.Contenders {
		lines = append(lines, t.Eigenspaces().Bits(contender.Signs))
		f.Numbers.push(contenderFields(&contender)...)
		f.Numbers.pushFlag(contender.Optimal)
	}
	f.Text = strings.Join(lines, "\n")
	return f
}

func decodeRanking(t task.Task, f finding) (task.Ranking, bool) {
	heading, eigenspaces, _ := strings.Cut(f.Text, "\n")
	basis, gainsOf, _ := strings.Cut(heading, "\t")
	ranking := task.Ranking{Basis: basis, GainsOf: gainsOf, Warnings: f.Warnings}
	f.Numbers.pop(gainFields(&ranking)...)
	complete := f.Numbers.popFlag(&ranking.Proven)
	for bits := range strings.SplitSeq(eigenspaces, "\n") {
		signs, err := t.Eigenspaces().Signs(bits)
		if err != nil {
			return task.Ranking{}, false
		}
		contender := task.Contender{Signs: signs}
		hasNumbers := f.Numbers.pop(contenderFields(&contender)...)
		hasFlag := f.Numbers.popFlag(&contender.Optimal)
		complete = complete && hasNumbers && hasFlag
		ranking.Contenders = append(ranking.Contenders, contender)
	}
	return ranking, complete && ranking.Contenders[0].Optimal
}
