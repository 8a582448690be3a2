package main

import (
	"fmt"
	"math"
	"strings"
)

// operation applies an instruction to each register of a group: to = a op b.
type operation func(to, a, b group)

// named is an instruction that Go's assembler knows.
func named(mnemonic, arrangement string) operation {
	return func(to, a, b group) {
		for i := range to {
			emit("%s V%d.%s, V%d.%[3]s, V%[5]d.%[3]s", mnemonic, b.at(i), arrangement, a.at(i), to[i])
		}
	}
}

// Where an instruction word names its sources. Its destination is in the lowest bits.
const firstSource, secondSource = 5, 16

// encoded is an instruction on doubles that Go's assembler lacks. Its comment is what GNU objdump prints for it.
func encoded(mnemonic string, opcode int) operation {
	return func(to, a, b group) {
		for i := range to {
			word := opcode | b.at(i)<<secondSource | a.at(i)<<firstSource | to[i]
			emit("WORD $0x%08x // %s v%d.2d, v%d.2d, v%d.2d", word, mnemonic, to[i], a.at(i), b.at(i))
		}
	}
}

// encodedInPlace is the same for an instruction with one source.
func encodedInPlace(mnemonic string, opcode int) func(x group) {
	return func(x group) {
		for _, v := range x {
			emit("WORD $0x%08x // %s v%d.2d, v%[3]d.2d", opcode|v<<firstSource|v, mnemonic, v)
		}
	}
}

func shift(mnemonic string) func(to, x group, bits int) {
	return func(to, x group, bits int) {
		for i := range to {
			emit("%s $%d, V%d.D2, V%d.D2", mnemonic, bits, x[i], to[i])
		}
	}
}

// On doubles. A comparison sets all bits of the lanes in which it holds.
var (
	add      = encoded("fadd", 0x4e60d400)
	subtract = encoded("fsub", 0x4ee0d400)
	multiply = encoded("fmul", 0x6e60dc00)
	divide   = encoded("fdiv", 0x6e60fc00)
	larger   = encoded("fmax", 0x4e60f400)
	smaller  = encoded("fmin", 0x4ee0f400)
	greater  = encoded("fcmgt", 0x6ee0e400)
	root     = encodedInPlace("fsqrt", 0x6ee1f800)
	absolute = encodedInPlace("fabs", 0x4ee0f800)

	fusedAdd      = named("VFMLA", "D2") // to += a·b
	fusedSubtract = named("VFMLS", "D2") // to −= a·b
)

// On words.
var (
	addWords     = named("VADD", "D2")
	and          = named("VAND", "B16")
	or           = named("VORR", "B16")
	xor          = named("VEOR", "B16")
	shareABit    = named("VCMTST", "D2")
	takeWhere    = named("VBIT", "B16") // to = a where b is set
	takeWhereNot = named("VBIF", "B16")
	left         = shift("VSHL")
	right        = shift("VUSHR")
	insertRight  = shift("VSRI") // keeps the high bits of to
)

func move(to, from group) { or(to, from, from) }

// fusedAddEntry adds x times one of the doubles in a group.
func fusedAddEntry(to, x, doubles group, entry int) {
	const opcode, laneAt = 0x4fc01000, 11
	v, lane := doubles[entry/2], entry%2
	for i := range to {
		word := opcode | v<<secondSource | lane<<laneAt | x[i]<<firstSource | to[i]
		emit("WORD $0x%08x // fmla v%d.2d, v%d.2d, v%d.d[%d]", word, to[i], x[i], v, lane)
	}
}

func setZero(groups ...group) {
	for _, g := range groups {
		for _, v := range g {
			emit("VMOVI $0, V%d.B16", v)
		}
	}
}

// spread returns a register with a general register's operand in both lanes.
func spread(operand string) group {
	g := newGroup(1)
	emit("MOVD %s, %s", operand, scratch)
	emit("VDUP %s, V%d.D2", scratch, g[0])
	return g
}

func word(bits uint64) group { return spread(fmt.Sprintf("$0x%x", bits)) }
func number(x float64) group { return word(math.Float64bits(x)) }

// broadcast returns a register with a float argument in both lanes.
func broadcast(name string) group { return spread(argument(name)) }

// nextNumber returns a register with the double at a pointer in both lanes, and moves the pointer on.
func nextNumber(pointer register) group {
	g := newGroup(1)
	emit("VLD1R.P %d(%s), %s", wordBytes, pointer, g)
	return g
}

// String spells the group as the list of a load or store.
func (g group) String() string {
	names := make([]string, len(g))
	for i, v := range g {
		names[i] = fmt.Sprintf("V%d.D2", v)
	}
	return "[" + strings.Join(names, ", ") + "]"
}

// A load or store leaves its pointer alone, moves it past the group (Next), or moves it by a register (Step).

func (g group) load(from register) group {
	emit("VLD1 (%s), %s", from, g)
	return g
}

func (g group) loadNext(from register) group {
	emit("VLD1.P %d(%s), %s", len(g)*registerBytes, from, g)
	return g
}

func (g group) loadStep(from, step register) group {
	emit("VLD1.P (%s)(%s), %s", from, step, g)
	return g
}

func (g group) store(to register)           { emit("VST1 %s, (%s)", g, to) }
func (g group) storeNext(to register)       { emit("VST1.P %s, %d(%s)", g, len(g)*registerBytes, to) }
func (g group) storeStep(to, step register) { emit("VST1.P %s, (%s)(%s)", g, to, step) }

// loadAt and storeAt take two registers at a time, since only those instructions have an offset.
func (g group) loadAt(from register, offset int) group {
	for i := 0; i < len(g); i += 2 {
		emit("FLDPQ %d(%s), (F%d, F%d)", offset+i*registerBytes, from, g[i], g[i+1])
	}
	return g
}

func (g group) storeAt(to register, offset int) {
	for i := 0; i < len(g); i += 2 {
		emit("FSTPQ (F%d, F%d), %d(%s)", g[i], g[i+1], offset+i*registerBytes, to)
	}
}

// held returns registers with the whole of a table.
func (t table) held() group {
	emit("MOVD %s, %s", t.address(), scratch)
	return newGroup(len(t.words) * wordBytes / registerBytes).load(scratch)
}
