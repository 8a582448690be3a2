package store

import "github.com/proseqec/proseqec/qec/internal/task"

// Scratch returns a store for work that need not outlast a crash: its logs lie in the folder itself,
// and closing it does not wait for the disk. With no folder it keeps nothing and finds nothing.
func Scratch(folder string) *Store {
	s := New("")
	s.dir = folder
	s.scratch = true
	return s
}

// QuestionKey identifies one kind of question about some jobs, by everything in their tasks.
func QuestionKey(kind string, jobs []task.Job) Key {
	type wholeQuestion struct {
		Jobs      []Key
		Sequences []string
	}
	var q wholeQuestion
	for _, job := range jobs {
		q.Jobs = append(q.Jobs, rowsKey(job))
		for _, t := range job.Tasks {
			q.Sequences = append(q.Sequences, t.Sequence)
		}
	}
	return keyOf(kind, q)
}

// Means holds mean channels. Only scratch stores have any.
func (s *Store) Means() Shelf[task.Mean] {
	return Shelf[task.Mean]{
		store:     s,
		key:       func(t task.Task) Key { return keyOf("mean", questionOf(t)) },
		formerKey: func(task.Task) Key { return "" },
		encode:    encodeMean,
		decode:    decodeMean,
	}
}

func encodeMean(_ task.Task, mean task.Mean) finding {
	f := finding{Warnings: mean.Warnings}
	f.Numbers.push(&mean.ZZ, &mean.ZI)
	return f
}

func decodeMean(_ task.Task, f finding) (task.Mean, bool) {
	mean := task.Mean{Warnings: f.Warnings}
	complete := f.Numbers.pop(&mean.ZZ, &mean.ZI)
	return mean, complete
}
