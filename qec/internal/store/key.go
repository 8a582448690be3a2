package store

import (
	"github.com/proseqec/proseqec/qec/internal/digest"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Key identifies a record by the content of the question that it answers.
type Key string

// generation numbers the estimators, the searches and the fit of a trace. Raise it with any change to their
// random streams or results, so that new work never continues old work.
const generation = 3

// question holds all that a record depends on. It starts as the whole task, and each kind of record
// then clears the settings that are harmless to it. So a new setting changes every key, wherever it
// is not zero, until it is listed here. The names of these fields are part of the stored keys.
type question struct {
	Generation int
	Content    string
	Encoding   stabilizer.Encoding
	Rule       protocol.Rule
	Settings   task.Settings
}

func questionOf(t task.Task) question {
	return question{Generation: generation, Content: t.Content, Encoding: t.Encoding(), Rule: t.Rule(), Settings: t.Settings}
}

func keyOf[T any](kind string, content T) Key {
	d := digest.New()
	digest.Add(d, kind, content)
	return Key(d.Key())
}

// ignoreStopping clears the settings that only say how many samples to draw.
func (q *question) ignoreStopping() {
	q.Settings.Samples = 0
	q.Settings.RelativeError = 0
}

// SamplesKey identifies the samples of one quantity that a scheme measures of a task.
func SamplesKey(t task.Task, scheme task.Scheme, quantity int) Key {
	type samples struct {
		Question question
		Scheme   task.Scheme
		Quantity int
	}
	q := questionOf(t)
	q.ignoreStopping()
	q.Settings.Protocol = ""  // the encoding and the rule stand for it
	q.Settings.SearchTime = 0 // the search is over
	// This bound changes no sample, and a pilot gives it last digits that depend on the processor.
	scheme.Neglected = 0
	return keyOf("samples", samples{Question: q, Scheme: scheme, Quantity: quantity})
}

// DifferenceKey identifies the samples of one task less those of another.
func DifferenceKey(first, second Key) Key {
	type difference struct{ First, Second Key }
	return keyOf("difference", difference{First: first, Second: second})
}

func analyticKey(t task.Task) Key {
	q := questionOf(t)
	q.ignoreStopping()
	q.Settings.Seed = 0 // nothing is drawn
	q.Settings.Plain = false
	q.Settings.SearchTime = 0 // the search is over
	return keyOf("analytic", q)
}

func sequenceKey(t task.Task) Key {
	q := questionOf(t)
	q.ignoreStopping() // the search draws samples of its own, in its own way
	q.Settings.Plain = false
	q.Settings.Method = ""
	q.Settings.SearchTime = 0 // it bounds the search for eigenspaces alone
	return keyOf("sequence", q)
}

// searchQuestion has no eigenspace, which is its answer.
func searchQuestion(t task.Task) question {
	q := question{Generation: generation, Content: t.Content, Settings: t.Settings}
	q.Settings.Protocol = t.Protocol.ForRanking()
	return q
}

func choiceKey(t task.Task) Key {
	q := searchQuestion(t)
	q.ignoreStopping() // the search draws samples of its own, in its own way
	q.Settings.Plain = false
	q.Settings.Method = task.Sample
	if t.Method.IsCumulant() {
		q.Settings.Method = task.Cumulant
	}
	return keyOf("prose", q)
}

// FirstSearchKey identifies the first search that a task asks for, and reports whether there is any.
func FirstSearchKey(t task.Task) (Key, bool) {
	switch {
	case t.NeedsEigenspace():
		return choiceKey(t), true
	case t.Protocol == task.LDD:
		t.WantsPROSE = false
		return sequenceKey(t), true
	}
	return "", false
}

func rankingKey(t task.Task) Key {
	q := searchQuestion(t)
	q.Settings.Protocol = t.Protocol // protocols that rank alike still differ in their gains
	return keyOf("ranking", q)
}
