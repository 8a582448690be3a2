package store

import (
	"bytes"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"strconv"

	"github.com/proseqec/proseqec/qec/internal/tally"
	"github.com/proseqec/proseqec/qec/internal/version"
)

// format is the version of the records that are written, and formerFormat that of the first release.
// docs/studies.md describes them.
const format, formerFormat = 2, 1

// record is one line of a log: a finding, a finished job, or the moments of Count samples from Start.
type record struct {
	Format int `json:"format"`
	Key    Key `json:"key"`
	Start  int `json:"start,omitempty"`
	Count  int `json:"count,omitempty"`
	finding
	Rows []row `json:"rows,omitempty"`
	// Version is the build that wrote the record. Spans, which are most of a log, go without.
	Version string `json:"version,omitempty"`
}

// finding is the outcome of a search or of an analytic method.
type finding struct {
	Text     string   `json:"text,omitempty"`
	Numbers  numbers  `json:"numbers,omitempty"`
	Samples  int      `json:"samples,omitempty"`
	StdErr   numbers  `json:"stderr,omitempty"` // one, or none for 0
	Qubits   numbers  `json:"qubits,omitempty"` // the infidelity and its error, for each of several logical qubits
	Warnings []string `json:"warnings,omitempty"`
}

func (r record) isSpan() bool { return r.Count != 0 }

func momentFields(m *tally.Moments) []*float64 {
	return []*float64{&m.Mean, &m.Root2, &m.Root3, &m.Root4}
}

func spanRecord(key Key, span tally.Span) record {
	r := record{Key: key, Start: span.Start, Count: span.Count}
	r.Numbers.push(momentFields(&span.Moments)...)
	return r
}

// span returns the samples of a record, and whether it is well formed.
func (r record) span() (tally.Span, bool) {
	span := tally.Span{Start: r.Start, Moments: tally.Moments{Count: r.Count}}
	complete := r.Numbers.pop(momentFields(&span.Moments)...)
	return span, complete && len(r.Numbers) == 0 && r.Start >= 0 && r.Count > 0
}

func checksum(body []byte) string { return fmt.Sprintf("%08x", crc32.ChecksumIEEE(body)) }

func (r record) line() []byte {
	r.Format = format
	if !r.isSpan() {
		r.Version = version.Current()
	}
	body, _ := json.Marshal(r) // texts and integers always encode
	return fmt.Appendf(nil, "%s %s\n", checksum(body), body)
}

// parseLine returns a line's record, and whether it is intact. Of a newer format only the version is read.
func parseLine(line []byte) (r record, intact bool) {
	sum, body, _ := bytes.Cut(bytes.TrimSpace(line), []byte(" "))
	if string(sum) != checksum(body) {
		return r, false
	}
	err := json.Unmarshal(body, &r)
	return r, err == nil || r.Format > format
}

// numbers are written as text, since JSON has no NaN.
type numbers []float64

// push appends the values of the fields.
func (n *numbers) push(fields ...*float64) {
	for _, field := range fields {
		*n = append(*n, *field)
	}
}

// pop moves the first numbers into the fields, and reports whether there were enough.
func (n *numbers) pop(fields ...*float64) bool {
	if len(*n) < len(fields) {
		return false
	}
	for i, field := range fields {
		*field = (*n)[i]
	}
	*n = (*n)[len(fields):]
	return true
}

func (n numbers) MarshalJSON() ([]byte, error) {
	texts := make([]string, len(n))
	for i, x := range n {
		texts[i] = strconv.FormatFloat(x, 'g', -1, 64)
	}
	return json.Marshal(texts)
}

func (n *numbers) UnmarshalJSON(data []byte) error {
	var texts []string
	if err := json.Unmarshal(data, &texts); err != nil {
		return err
	}
	*n = make(numbers, len(texts))
	for i, text := range texts {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return err
		}
		(*n)[i] = x
	}
	return nil
}
