// Package memo remembers what a computation returned, so that it is made once for each key.
// A failure is not remembered: it may be an interruption, and the next caller tries again.
package memo

// Map holds results by key. The zero value is empty. One goroutine uses it at a time.
type Map[K comparable, V any] map[K]V

// Get returns the result for the key, and computes it if there is none.
func (m *Map[K, V]) Get(key K, compute func() (V, error)) (V, error) {
	if value, known := (*m)[key]; known {
		return value, nil
	}
	value, err := compute()
	if err != nil {
		return value, err
	}
	if *m == nil {
		*m = Map[K, V]{}
	}
	(*m)[key] = value
	return value, nil
}

// Sure is Get for a computation that cannot fail.
func (m *Map[K, V]) Sure(key K, compute func() V) V {
	value, _ := m.Get(key, func() (V, error) { return compute(), nil })
	return value
}
