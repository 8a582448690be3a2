package store

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/tally"
	"github.com/proseqec/proseqec/qec/internal/task"
)

func example() task.Task { return fixture.Uniform{Sigma: 0.1}.On(fixture.Shor(3, 2)) }

func samplesKey(t task.Task) Key { return SamplesKey(t, task.Scheme{Kind: task.WholeRuns}, 0) }

// The names below were taken from this code when the keys were laid down. Stored work is found by
// them, so a change here needs a way to read the old names too. A new generation changes all
// but the last, which is that of finished rows.
func TestKeysKeepTheirNames(t *testing.T) {
	asked := example()
	got := fmt.Sprintln(samplesKey(asked), DifferenceKey(samplesKey(asked), samplesKey(asked)),
		analyticKey(asked), sequenceKey(asked), choiceKey(asked), rankingKey(asked),
		rowsKey(task.Job{Tasks: []task.Task{asked}}))
	const want = "ee8e1e4c194fe668720e9a489051734c 29c961581b6e349026db465fa9e82304 467227ebea7d483097f4c31c79c0fc52 " +
		"7d9f2969daeab270156b825cc13b9f2b b816337a261c0eba9cf0066650c6399d d93180527426734d135be2dfe420a1e6 " +
		"49d42b4ee696b3c4ccbf4d9fa1b9317a\n"
	if got != want {
		t.Errorf("got %q", got)
	}
}

func TestSamplesAreFoundWhateverBoundThePilotGave(t *testing.T) {
	if SamplesKey(example(), task.Scheme{Kind: task.WholeRuns, Neglected: 1e-4}, 0) != samplesKey(example()) {
		t.Error("the key holds a computed number")
	}
}

func TestEverySettingChangesAKeyUnlessItIsHarmless(t *testing.T) {
	for kind, c := range map[string]struct {
		key      func(task.Task) Key
		harmless string
	}{
		"samples":  {samplesKey, "[Samples RelativeError SearchTime]"},
		"analytic": {analyticKey, "[Samples RelativeError Seed Plain SearchTime]"},
		"sequence": {sequenceKey, "[Method Samples RelativeError Plain SearchTime]"},
		"prose":    {choiceKey, "[Samples RelativeError Plain]"},
		"ranking":  {rankingKey, "[]"},
		"rows":     {func(t task.Task) Key { return rowsKey(task.Job{Tasks: []task.Task{t}}) }, "[]"},
	} {
		var ignored []string
		for field := range reflect.TypeFor[task.Settings]().Fields() {
			changed := example()
			change(reflect.ValueOf(&changed.Settings).Elem().FieldByName(field.Name))
			if c.key(changed) == c.key(example()) {
				ignored = append(ignored, field.Name)
			}
		}
		if fmt.Sprint(ignored) != c.harmless {
			t.Errorf("the key of %s ignores %v, want %s", kind, ignored, c.harmless)
		}
	}
}

func change(field reflect.Value) {
	switch {
	case field.Type() == reflect.TypeFor[task.Protocol]():
		field.SetString(string(task.Echo))
	case field.Type() == reflect.TypeFor[task.Method]():
		field.SetString(string(task.Cumulant))
	case field.Kind() == reflect.Bool:
		field.SetBool(true)
	default:
		field.Set(reflect.ValueOf(7).Convert(field.Type()))
	}
}

func TestFormerSearchKeysAreTrustedJustWhenNoOtherTaskHasThem(t *testing.T) {
	protocols := []task.Protocol{task.QECOnly, task.LT, "0", "1"}
	for _, first := range []string{"0", "1"} {
		protocols = append(protocols, task.Protocol(first+"0"), task.Protocol(first+"1"))
	}
	const checkedUpTo = 120 // a rival has at most one more digit
	owners := map[Key]int{}
	var checked []task.Task
	asked := example()
	for asked.Cycles = 1; asked.Cycles < 10*(checkedUpTo+1); asked.Cycles++ {
		for _, asked.Protocol = range protocols {
			owners[formerSearchName(asked, "prose")]++
			if asked.Cycles <= checkedUpTo {
				checked = append(checked, asked)
			}
		}
	}
	for _, asked := range checked {
		shared := owners[formerSearchName(asked, "prose")] > 1
		if (formerChoiceName(asked) == "") != shared || (formerRankingName(asked) == "") != shared {
			t.Errorf("%d cycles of %s: shared is %t, and the former key %q", asked.Cycles, asked.Protocol, shared, formerChoiceName(asked))
		}
	}
}

func TestATornLineCostsOnlyItself(t *testing.T) {
	dir, key := t.TempDir(), samplesKey(example())
	written := New(dir)
	for _, start := range []int{0, 64} {
		var ledger tally.Ledger
		ledger.Add(tally.Span{Start: start, Moments: tally.Moments{Count: 32, Mean: 1e-200, Root2: 0.1}})
		written.KeepSamples(key, &ledger)
	}
	fixture.Must(0, written.Flush())
	fixture.Must(0, written.Close())
	log := fixture.Must(filepath.Glob(filepath.Join(dir, "results", "*.log")))[0]
	fixture.Must(0, os.Truncate(log, fixture.Must(os.Stat(log)).Size()-5))

	var ledger tally.Ledger
	fixture.Must(0, New(dir).Restore(key, &ledger, 128))
	if got := ledger.Total(); got != (tally.Moments{Count: 32, Mean: 1e-200, Root2: 0.1}) {
		t.Errorf("restored %+v", got)
	}
}

func TestFindingsComeBackWhole(t *testing.T) {
	dir, asked := t.TempDir(), example()
	asked.Method = task.Cumulant
	outcome := task.Outcome{Infidelity: 0.5, Engine: "wick", Warnings: []string{"a", "b"}, Cumulants: &task.Cumulants{
		Kappa1: 1, Kappa2Coherent: 2, Kappa2Incoherent: 3, Phase: 4,
		CorrelatedCycles: 5, CoherentScale: 6, IncoherentScale: 7, Dropped: 8,
	}}
	ranking := task.Ranking{
		Basis: "luck", Proven: true, OverConventional: task.Gain{Factor: 1, StdErr: 2}, OverPT: task.Gain{Factor: 3, StdErr: 4},
		Contenders: []task.Contender{
			{Signs: asked.Code.SignBasis()[1], MeanZZ: 5, Infidelity: 6, StdErr: 7, Optimal: true},
			{Signs: asked.Code.Conventional(), MeanZZ: 8},
		},
	}
	written := New(dir)
	fixture.Must(0, written.Outcomes().Keep(asked, outcome))
	fixture.Must(0, written.Rankings().Keep(asked, ranking))
	fixture.Must(0, written.Close())
	if got, _, err := New(dir).Outcomes().Find(asked); !reflect.DeepEqual(got, outcome) {
		t.Errorf("got %+v, %v", got, err)
	}
	if got, _, err := New(dir).Rankings().Find(asked); !reflect.DeepEqual(got, ranking) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func FuzzRecord(f *testing.F) {
	f.Add(`{"format":1,"key":"k","count":32,"numbers":["1","2","3","4"]}`)
	f.Add(`{"format":1,"key":"k","text":"basis\n00100","numbers":["1","0","1","0","1","1","NaN","NaN","1"]}`)
	asked := example()
	f.Fuzz(func(t *testing.T, body string) {
		r, intact := parseLine([]byte(checksum([]byte(body)) + " " + body))
		if !intact {
			return
		}
		if span, wellFormed := r.span(); wellFormed && (span.Start < 0 || span.Count < 1) {
			t.Errorf("accepted the span %+v", span)
		}
		if ranking, whole := decodeRanking(asked, r.finding); whole && !ranking.Contenders[0].Optimal {
			t.Errorf("accepted the ranking %+v", ranking)
		}
		decodeOutcome(asked, r.finding)
		decodeChoice(asked, r.finding)
	})
}
