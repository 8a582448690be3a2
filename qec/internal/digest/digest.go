// Package digest hashes a value into the text that identifies it in a store.
//
// The value is walked by reflection, and written so that no two values give the same bytes: texts
// and lists after their length, and the fields of a struct each after its name. A field at its zero
// value is left out, so adding a field in a later release leaves the stored keys as they are.
package digest

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash"
	"math"
	"reflect"
	"strconv"
)

// Digest collects a description.
type Digest struct{ hash hash.Hash }

// New returns an empty description.
func New() *Digest { return &Digest{hash: sha256.New()} }

// Key returns the first 16 bytes of the description's SHA-256, in hexadecimal.
func (d *Digest) Key() string {
	const keyBytes = 16
	return hex.EncodeToString(d.hash.Sum(nil)[:keyBytes])
}

// Text adds a text.
func (d *Digest) Text(text string) {
	d.word(uint64(len(text)))
	d.write([]byte(text))
}

// Add adds a named value, made of numbers, texts, lists, structs and pointers to them. Any other
// kind is a mistake in this program and no user's, so it panics.
func Add[T any](d *Digest, name string, value T) {
	d.Text(name)
	d.walk(reflect.ValueOf(value))
}

func (d *Digest) write(data []byte) {
	_, _ = d.hash.Write(data) // a hash never fails
}

func (d *Digest) word(word uint64) {
	var data [8]byte
	binary.LittleEndian.PutUint64(data[:], word)
	d.write(data[:])
}

func (d *Digest) walk(v reflect.Value) {
	switch v.Kind() {
	case reflect.Float64:
		d.word(math.Float64bits(v.Float()))
	case reflect.Int, reflect.Int64:
		d.word(uint64(v.Int()))
	case reflect.Uint64:
		d.word(v.Uint())
	case reflect.Bool:
		d.Text(strconv.FormatBool(v.Bool()))
	case reflect.String:
		d.Text(v.String())
	case reflect.Pointer:
		d.walk(v.Elem())
	case reflect.Slice, reflect.Array:
		d.word(uint64(v.Len()))
		for i := range v.Len() {
			d.walk(v.Index(i))
		}
	case reflect.Struct:
		d.walkFields(v)
	default:
		panic(fmt.Sprintf("digest: a value of kind %s has no content to identify it by", v.Kind()))
	}
}

func (d *Digest) walkFields(v reflect.Value) {
	const endOfStruct = "" // no field has this name
	for i := range v.NumField() {
		if !v.Field(i).IsZero() {
			d.Text(v.Type().Field(i).Name)
			d.walk(v.Field(i))
		}
	}
	d.Text(endOfStruct)
}
