package datasets

import (
	"fmt"
	"reflect"
	"strings"
	"time"

	"github.com/proseqec/proseqec/datasets/internal/unit"
	"github.com/proseqec/proseqec/qec"
)

// A study's keys are not listed here. They are the tags on the fields of qec.Model and qec.Gaussian,
// which sweeps and store keys read too, and a field's type says what its key takes.

const parameterTag = "param"

func (p *parser) modelKeys(m *qec.Model) keys {
	known := taggedKeys(p, m)
	p.addFaultKeys(known, m)
	return known
}

// taggedKeys returns a key that reads into each tagged field of the target.
func taggedKeys[T qec.Model | qec.Gaussian](p *parser, target *T) keys {
	known := keys{}
	for field, content := range reflect.ValueOf(target).Elem().Fields() {
		name, option, _ := strings.Cut(field.Tag.Get(parameterTag), ",")
		if name != "" {
			known[name] = p.readerOf(content, option == "positive", quantityOfKey[name])
		}
	}
	return known
}

// kindOfModelKey returns the kind of the model's field with that name, or reflect.Invalid.
func kindOfModelKey(key string) reflect.Kind {
	for field := range reflect.TypeFor[qec.Model]().Fields() {
		name, _, _ := strings.Cut(field.Tag.Get(parameterTag), ",")
		if name != "" && name == key {
			return field.Type.Kind()
		}
	}
	return reflect.Invalid
}

func (p *parser) readerOf(field reflect.Value, onlyPositive bool, q unit.Quantity) func(value) error {
	if field.Kind() == reflect.String {
		return func(v value) error {
			name, err := text[string](v)
			field.SetString(name)
			return err
		}
	}
	switch target := field.Addr().Interface().(type) {
	case *float64:
		if onlyPositive {
			return into(target, positive)
		}
		return into(target, number)
	case *int:
		return into(target, natural)
	case *uint64:
		return into(target, seed)
	case *bool:
		return into(target, truth)
	case *time.Duration:
		return into(target, duration)
	case *[]float64:
		return into(target, p.vector(q))
	case *[][]float64:
		return into(target, p.matrix(q))
	case *[]string:
		return into(target, oneOrMore(text[string]))
	case *[][2]int:
		return into(target, listOf(qubitPair))
	case **qec.Code:
		return into(target, p.code)
	case *qec.Noise:
		return into(target, p.noise)
	case **qec.Spectrum:
		return into(target, p.spectrum)
	}
	panic(fmt.Sprintf("datasets: a parameter of type %s has no reader", field.Type()))
}

func duration(v value) (time.Duration, error) {
	const longest = 1e9 // seconds; ten times more would overflow
	seconds, err := positive(v)
	return time.Duration(min(seconds, longest) * float64(time.Second)), err
}
