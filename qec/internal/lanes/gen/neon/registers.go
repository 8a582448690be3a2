package main

import (
	"fmt"
	"log"
)

// register is a general register.
type register string

// general lists those that a kernel may use on every system. It leaves out the linker's R16 and R17, the platform's
// R18, the assembler's R27, the goroutine in R28, the frame pointer R29 and the return address R30.
var general = []register{
	"R1", "R2", "R3", "R4", "R5", "R6", "R7", "R8", "R9", "R10", "R11", "R12", "R13", "R14", "R15",
	"R19", "R20", "R21", "R22", "R23", "R24", "R25", "R26",
}

// scratch holds a value for the next few instructions only.
const scratch register = "R0"

// group lists consecutive vector registers, of two lanes each. Go's callers expect none of the 32 to be kept.
type group []int

const (
	vectorRegisters = 32
	registerBytes   = 16
	perVec          = vecBytes / registerBytes
)

// used counts the registers that are taken. They are handed out in order, and given back when a scope ends.
var used struct{ general, vector int }

func scope(body func()) {
	before := used
	body()
	used = before
}

func newRegister() register {
	if used.general == len(general) {
		log.Fatal("out of general registers")
	}
	used.general++
	return general[used.general-1]
}

func newGroup(size int) group {
	if used.vector+size > vectorRegisters {
		log.Fatal("out of vector registers")
	}
	g := make(group, size)
	for i := range g {
		g[i] = used.vector
		used.vector++
	}
	return g
}

func newVec() group { return newGroup(perVec) }

// newVecs returns four Vecs, which is a Row, in half of the registers.
func newVecs() [parts]group { return [parts]group{newVec(), newVec(), newVec(), newVec()} }

// at returns the i-th register. A group of one, such as a constant, serves every i.
func (g group) at(i int) int { return g[i%len(g)] }

// fetch returns a new register with the value of an operand.
func fetch(operand any) register {
	r := newRegister()
	emit("MOVD %v, %s", operand, r)
	return r
}

func scalar(name string) register { return fetch(argument(name)) }
func base(name string) register   { return scalar(name + "_base") }
func length(name string) register { return scalar(name + "_len") }
func integer(n int) register      { return fetch(fmt.Sprint("$", n)) }

// field returns a word of the struct that an argument points to.
func field(name string, offset int) register {
	r := scalar(name)
	emit("MOVD %d(%s), %s", offset, r, r)
	return r
}

// next returns the word at a pointer, and moves the pointer on.
func next(pointer register) register {
	r := newRegister()
	emit("MOVD.P %d(%s), %s", wordBytes, pointer, r)
	return r
}

// nextEntry returns the address of the Vec whose 16-bit index is next in a list.
func nextEntry(table, indices register) register {
	r := newRegister()
	emit("MOVHU.P 2(%s), %s", indices, r)
	return locate(table, r, vecShift)
}

// locate turns an index into the address of that entry, in place.
func locate(table, index register, shift int) register {
	emit("ADD %s<<%d, %s, %s", index, shift, table, index)
	return index
}

func shifted(r register, shift int) register {
	emit("LSL $%d, %s", shift, r)
	return r
}

// vecsIn returns the number of Vecs in a slice of rows.
func vecsIn(name string) register { return shifted(length(name), rowShift-vecShift) }

func advance(bytes int, pointers ...register) {
	for _, pointer := range pointers {
		emit("ADD $%d, %s", bytes, pointer)
	}
}

var labels int

func newLabel() string {
	labels++
	return fmt.Sprint("l", labels)
}

func place(label string) { fmt.Fprintf(&output, "%s:\n", label) }

// repeat runs body so many times, which may be none. It counts in the register.
func repeat(count register, body func()) {
	top, done := newLabel(), newLabel()
	emit("CBZ %s, %s", count, done)
	place(top)
	scope(body)
	emit("SUBS $1, %s", count)
	emit("BNE %s", top)
	place(done)
}

// quotient divides a count by 2^shift in place.
func quotient(count register, shift int) register {
	emit("LSR $%d, %s", shift, count)
	return count
}
