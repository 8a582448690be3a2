package datasets

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// value is a piece of a study that is known to be valid JSON.
type value json.RawMessage

// String returns a text's content, or any other value as compact JSON.
func (v value) String() string {
	var text string
	if !v.isNull() && json.Unmarshal(v, &text) == nil {
		return text
	}
	var compact bytes.Buffer
	_ = json.Compact(&compact, v) // it is valid
	return compact.String()
}

func (v value) startsWith(c byte) bool { return len(v) > 0 && v[0] == c }
func (v value) isNull() bool           { return v.startsWith('n') }

func (v value) wanted(what string) error {
	shown := []rune(string(v))
	if len(shown) > 60 {
		shown = append(shown[:59], '…')
	}
	return fmt.Errorf("%s is not %s", string(shown), what)
}

func parseValue(text string) (value, error) {
	var raw json.RawMessage
	err := json.Unmarshal([]byte(text), &raw)
	if syntax := new(json.SyntaxError); errors.As(err, &syntax) {
		if strings.Contains(err.Error(), "escape") {
			err = fmt.Errorf(`%w; in a Windows path, write / for each \`, err)
		}
		return nil, fmt.Errorf(`line %d is not valid JSON: %w (JSON has no comments or trailing commas, and infinity is written "inf")`,
			1+strings.Count(text[:max(0, syntax.Offset-1)], "\n"), err)
	}
	return value(raw), err
}

type member struct {
	key string
	value
}

// members keeps an object's order, and refuses the repeated keys that package json lets pass.
// Comments are left out.
func (v value) members() (members []member, err error) {
	if !v.startsWith('{') {
		return nil, v.wanted("an object in braces")
	}
	decoder, seen := json.NewDecoder(bytes.NewReader(v)), map[string]bool{}
	for _, err = decoder.Token(); err == nil && decoder.More(); {
		var raw json.RawMessage
		token, _ := decoder.Token() // it is valid
		key := fmt.Sprint(token)
		if err = decoder.Decode(&raw); seen[key] {
			return nil, fmt.Errorf("the key %q stands twice; keep one", key)
		}
		if key != commentKey {
			members, seen[key] = append(members, member{key, value(raw)}), true
		}
	}
	return members, err
}

// keys says how to read each key that an object may have.
type keys map[string]func(value) error

func (k keys) set(m member) error {
	set := k[m.key]
	if set == nil {
		return fmt.Errorf("unknown key %q; the keys here are %s", m.key, strings.Join(slices.Sorted(maps.Keys(k)), ", "))
	}
	if m.isNull() { // JSON writers turn NaN and infinity into null
		return fmt.Errorf(`%s is null; leave the key out for its default, and write infinity as "inf"`, m.key)
	}
	if err := set(m.value); err != nil {
		return fmt.Errorf("%s: %w", m.key, err)
	}
	return nil
}

func (k keys) read(v value) error {
	members, err := v.members()
	for i := 0; i < len(members) && err == nil; i++ {
		err = k.set(members[i])
	}
	return err
}

// into makes the reader of a key from a parser and the place for its result.
func into[T any](target *T, parse func(value) (T, error)) func(value) error {
	return func(v value) (err error) {
		*target, err = parse(v)
		return err
	}
}

func listOf[T any](parse func(value) (T, error)) func(value) ([]T, error) {
	return func(v value) ([]T, error) {
		var raws []json.RawMessage
		if !v.startsWith('[') || json.Unmarshal(v, &raws) != nil {
			return nil, v.wanted("a list in brackets")
		}
		items := make([]T, len(raws))
		for i, raw := range raws {
			var err error
			if items[i], err = parse(value(raw)); err != nil {
				return nil, fmt.Errorf("entry %d: %w", i+1, err)
			}
		}
		return items, nil
	}
}

func asIs(v value) (value, error) { return v, nil }

func text[T ~string](v value) (T, error) {
	if !v.startsWith('"') || len(v) == len(`""`) {
		return "", v.wanted("a text in quotes")
	}
	return T(v.String()), nil
}

func number(v value) (float64, error) {
	if string(v) == `"inf"` {
		return math.Inf(1), nil
	}
	x, err := strconv.ParseFloat(string(v), 64)
	if err != nil {
		return 0, v.wanted("a number")
	}
	return x, nil
}

func positive(v value) (float64, error) {
	x, err := number(v)
	if err != nil || x <= 0 {
		return 0, v.wanted("a positive number; leave the key out for its default")
	}
	return x, nil
}

// natural accepts 1e5, as people write it.
func natural(v value) (int, error) {
	x, err := number(v)
	if err != nil || x < 1 || x != math.Round(x) {
		return 0, v.wanted("a whole number of at least 1")
	}
	if x > 1e15 {
		return 0, v.wanted("within the limit; it is far too large")
	}
	return int(x), nil
}

func seed(v value) (uint64, error) {
	if n, err := strconv.ParseUint(v.String(), 10, 64); err == nil {
		return n, nil
	}
	if n, err := natural(v); err == nil {
		return uint64(n), nil
	}
	return 0, v.wanted("a whole number from 0 to 2^64 − 1")
}

func truth(v value) (bool, error) {
	if string(v) != "true" && string(v) != "false" {
		return false, v.wanted("true or false")
	}
	return string(v) == "true", nil
}
