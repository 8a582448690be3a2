package store

import (
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// row is a finished task as the user saw it. Reading it needs no search, estimator or stopping rule.
type row struct {
	Eigenspace     string   `json:"eigenspace"`
	Sequence       string   `json:"sequence,omitempty"`
	SearchWarnings []string `json:"search_warnings,omitempty"`
	finding
}

// rowsKey identifies a job as it was asked, before any search. Unlike all other keys it does not
// name the estimators' generation, so that every later release finds it.
func rowsKey(job task.Job) Key {
	type asked struct {
		Content    string
		Signs      gf2.Vec
		WantsPROSE bool
		Random     bool
		Settings   task.Settings
	}
	type finished struct {
		Tasks []asked
		Pairs []task.Pair
	}
	content := finished{Pairs: job.Pairs}
	for _, t := range job.Tasks {
		content.Tasks = append(content.Tasks, asked{
			Content: t.Content, Signs: t.Signs, WantsPROSE: t.WantsPROSE, Random: t.RandomEigenspace,
			Settings: t.Settings,
		})
	}
	return keyOf("rows", content)
}

// KeepReply queues a finished job for the next flush, unless the store has it.
func (s *Store) KeepReply(job task.Job, reply task.Reply) {
	if !s.keeps() {
		return
	}
	r := record{Key: rowsKey(job), finding: finding{Numbers: reply.DifferenceErrs}}
	if _, known := s.findings[r.Key]; known {
		return
	}
	for i, t := range reply.Tasks {
		r.Rows = append(r.Rows, row{
			Eigenspace:     t.Eigenspaces().Bits(t.Signs),
			Sequence:       t.Sequence,
			SearchWarnings: t.SearchWarnings,
			finding:        encodeOutcome(t.Task, reply.Outcomes[i]),
		})
	}
	s.queue(r)
}

// FindReply returns a finished job, and whether the store has it.
func (s *Store) FindReply(job task.Job) (task.Reply, bool, error) {
	if err := s.load(); err != nil || !s.keeps() {
		return task.Reply{}, false, err
	}
	stored := s.findings[rowsKey(job)]
	if len(stored.Rows) != len(job.Tasks) || len(stored.Numbers) != len(job.Pairs) {
		return task.Reply{}, false, nil
	}
	reply := task.Reply{Answer: task.Answer{DifferenceErrs: stored.Numbers}}
	for i, t := range job.Tasks {
		r := stored.Rows[i]
		choice, hasEigenspace := decodeChoice(t, finding{Text: r.Eigenspace})
		outcome, hasOutcome := decodeOutcome(t, r.finding)
		if !hasEigenspace || !hasOutcome {
			return task.Reply{}, false, nil
		}
		t.Signs = choice.Signs
		t.WantsPROSE = false
		t.Sequence = r.Sequence
		reply.Tasks = append(reply.Tasks, task.Settled{Task: t, SearchWarnings: r.SearchWarnings})
		reply.Outcomes = append(reply.Outcomes, outcome)
	}
	return reply, true, nil
}
