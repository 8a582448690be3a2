package datasets

import (
	"reflect"
	"strings"

	"github.com/proseqec/proseqec/qec"
)

// addFaultKeys lets a key take a list as well as one number, where qec.Individual has a field of the same name.
func (p *parser) addFaultKeys(known keys, m *qec.Model) {
	for list := range reflect.TypeFor[qec.Individual]().Fields() {
		single, _ := reflect.TypeFor[qec.Model]().FieldByName(list.Name)
		name, _, _ := strings.Cut(single.Tag.Get(parameterTag), ",")
		known[name] = func(v value) error {
			// The points of a sweep start from one model, so its lists are never changed in place.
			var individual qec.Individual
			if m.Individual != nil {
				individual = *m.Individual
			}
			m.Individual = &individual
			one := fieldOf[float64](m, list.Name)
			each := fieldOf[[]float64](&individual, list.Name)
			return p.oneOrEach(one, each, quantityOfKey[name])(v)
		}
	}
}

// fieldOf returns the address of a field, which must have the type T.
func fieldOf[T any, Owner qec.Model | qec.Individual](owner *Owner, name string) *T {
	return reflect.ValueOf(owner).Elem().FieldByName(name).Addr().Interface().(*T)
}
