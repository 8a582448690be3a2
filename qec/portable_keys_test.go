package qec_test

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// rowKey returns the start of the key under which a store holds the model's finished row.
func rowKey(model qec.Model, store string) string {
	model.Store = store
	qec.Must(model.Run(ctx))
	logs := qec.Must(filepath.Glob(filepath.Join(store, "results", "*.log")))
	log := string(qec.Must(os.ReadFile(logs[0])))
	return regexp.MustCompile(`"key":"(\w{12}).*"rows"`).FindStringSubmatch(log)[1]
}

// These models pass through exponentials and fits, whose last digits depend on the processor. Their keys must not,
// or a cluster's folder would not open on a laptop.
func TestKeysAreTheSameOnEveryProcessor(t *testing.T) {
	fitted := qec.Must(qec.Trace{Angles: releasedTrace(), Shot: 32}.Fit())
	centred := fitted
	centred.Means = nil
	small := qec.Model{Code: named("repetition:3"), Cycles: 2, Samples: 32, Plain: true}
	relaxing := with(small, func(m *qec.Model) { m.Noise, m.T1 = qec.Gaussian{Sigma: 0.05, CycleTime: 1e-6}, 3e-5 })
	for name, c := range map[string]struct {
		model qec.Model
		want  string
	}{
		"fit":               {with(small, func(m *qec.Model) { m.Noise = fitted }), "131c82c689d9"},
		"fit without means": {with(small, func(m *qec.Model) { m.Noise = centred }), "3564c048473d"},
		"t1":                {relaxing, "f73edf4e9e9e"},
		"another t1":        {with(relaxing, func(m *qec.Model) { m.T1 = 7e-6 }), "a7b0b3f7e8eb"},
		"t1 and flips":      {with(relaxing, func(m *qec.Model) { m.FlipX = 0.01 }), "818bdd6ce80a"},
	} {
		if got := rowKey(c.model, t.TempDir()); got != c.want {
			t.Errorf("%s has the key %s, and had %s on amd64", name, got, c.want)
		}
	}
}
