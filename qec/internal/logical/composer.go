package logical

import "github.com/proseqec/proseqec/qec/internal/lanes"

// MaxComposedBits is the most bits of a class in a Composer. A run holds several rows for each class.
const MaxComposedBits = 16

// Composer is a way to compose the cycles of a batch of realizations. It never changes, and makes a Run for each
// goroutine.
type Composer struct {
	// Moments lists all that a run needs to know of a cycle. It is nil if the run must see each syndrome.
	Moments []Moment
	// HoldsState says that the run follows one eigenstate of the classes, and so is right only on average over
	// them. Its caller draws that state for each realization: for the whole run, and with the chance ½ each, it
	// inverts the angles in each of the circuit's Classes.
	HoldsState bool
	NewRun     func() Run
}

// Moment is the real or imaginary part of χ(Class, Other).
type Moment struct {
	Class, Other int
	Imaginary    bool
}

// HeldState is a moment's Other where that is no class, but the sum of all amplitudes times their Eigenvalues.
const HeldState = -1

// Run follows a batch of realizations. A cycle is entered by Add or written to Moments, and ends with Step.
type Run interface {
	// Start begins a run. The key seeds whatever the run draws.
	Start(key uint64)
	// Add enters one of a lane's syndromes. Unless the composer has no moments, a run is linear in each cycle
	// and keeps the trace whatever it is given, so syndromes that are drawn anew in each cycle leave it unbiased.
	Add(lane int, s Syndrome)
	// Moments returns a row for each of the composer's moments.
	Moments() []lanes.Row
	Step()
	// Offsets writes those of a lane's cycles so far, or unbiased estimates of them.
	Offsets(lane int, into []float64)
}

// Way names how cycles are composed without twirling.
type Way int

// The ways, each named after its composer.
const (
	// Whole carries the transfer matrix. It is for few classes.
	Whole Way = iota
	// Held carries the coherences of one eigenstate. It is for many classes that commute.
	Held
	// Drawn carries the operator of drawn syndromes. It is for many that do not, and must see every syndrome.
	Drawn
)

// Way returns the fastest for the group.
func (g Group) Way() Way {
	const mostWork, mostIfCommuting = 18, 12
	switch {
	case g.Commutes() && g.blockWork() > mostIfCommuting:
		return Held
	case g.blockWork() > mostWork:
		return Drawn
	}
	return Whole
}

// Coherent returns the composer for cycles that are not twirled.
func (a *Algebra) Coherent() Composer {
	switch a.Way() {
	case Held:
		return a.held()
	case Drawn:
		return a.drawn()
	}
	return a.Whole(a.distinctCosets())
}

// Moments returns about their number in the composer Coherent or Twirled.
func (g Group) Moments(twirled bool) float64 {
	classes := float64(g.Classes())
	switch {
	case twirled:
		return classes - 1
	case g.Way() == Held:
		return heldLists * (classes - 1)
	}
	return classes * (classes - 1)
}

// StepCost returns about the nanoseconds of one lane's Step, for the composer Coherent or Twirled.
func (g Group) StepCost(twirled bool) float64 {
	const perTransformed, perMultiplied = 0.15, 0.15
	transform := perTransformed * float64(g.Classes()) * float64(g.Bits()+4)
	switch {
	case twirled:
		return transform
	case g.Way() == Held:
		return 2 * transform
	case g.Way() == Drawn:
		return g.transformCost()
	}
	return perMultiplied * float64(int(1)<<g.blockWork())
}

// AddCost returns about the nanoseconds of Add for a syndrome without a tie.
func (g Group) AddCost(twirled bool) float64 {
	const perCall, perClass, perMoment, perMultiplied = 20, 3, 2, 1
	classes := float64(g.Classes())
	switch {
	case twirled:
		return perCall + perClass*classes
	case g.Way() == Held:
		return perCall + perClass*classes*float64(g.Bits())
	case g.Way() == Drawn:
		return perMultiplied*float64(int(1)<<(3*g.Qubits)) + 2*g.transformCost()
	}
	return perCall + perMoment*classes*classes
}

// ReadTransfer returns a lane's transfer matrix. The run must be of Twirled, or of Whole on AllCosets.
func (a *Algebra) ReadTransfer(run Run, lane int) Transfer {
	if whole, isWhole := run.(*wholeRun); isWhole {
		return whole.readTransfer(whole.entriesOf(lane))
	}
	offsets := make([]float64, a.Classes())
	run.Offsets(lane, offsets)
	return a.TwirledTransfer(offsets)
}

func term(row int, value float64) lanes.Term { return lanes.Term{Index: int64(row), Value: value} }

// accumulate adds each row to its sum.
func accumulate(sums, start, rows []lanes.Row) { lanes.AddProduct(sums, start, rows, ones) }

var ones = func() *lanes.Row {
	row := new(lanes.Row)
	row.Fill(1)
	return row
}()
