package blossom

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

const (
	classes    = 4
	impossible = math.MaxInt64 / 2
)

// lightest returns the least weight of every set of defects, as a bit mask, in every class. It tries
// each edge in and out, and knows nothing of paths or matchings.
func lightest(nodes int, edges []Edge) [][classes]int64 {
	table := make([][classes]int64, 1<<nodes)
	for set := range table {
		table[set] = [classes]int64{impossible, impossible, impossible, impossible}
	}
	table[0][0] = 0
	for _, edge := range edges {
		ends := 0
		for _, end := range []int32{edge.A, edge.B} {
			if end != Boundary {
				ends ^= 1 << end
			}
		}
		// Taking an edge twice never gains, so the table may be changed in place.
		for set := range table {
			for class := range Class(classes) {
				table[set][class] = min(table[set][class], table[set^ends][class^edge.Class]+edge.Weight)
			}
		}
	}
	return table
}

// randomEdges have few weights or many, as ties and their absence lead to different events.
func randomEdges(rng *rand.Rand, nodes int, twoSided bool) []Edge {
	weights := []int64{2, 4, 10, 1 << 40}[rng.IntN(4)]
	least := rng.Int64N(2)
	toBoundary := []float64{0, 0.1, 0.3}[rng.IntN(3)]
	var edges []Edge
	for range nodes + rng.IntN(2*nodes) {
		edge := Edge{A: rng.Int32N(int32(nodes)), B: rng.Int32N(int32(nodes)), Weight: least + rng.Int64N(weights)}
		if rng.Float64() < toBoundary {
			edge.B = Boundary
		}
		switch {
		case !twoSided:
			edge.Class = Class(rng.IntN(classes))
		case edge.B == Boundary:
			edge.Class = Class(rng.IntN(2))
		}
		if edge.A != edge.B {
			edges = append(edges, edge)
		}
	}
	return edges
}

func defectsOf(set int) []int32 {
	var defects []int32
	for u := int32(0); set>>u != 0; u++ {
		if set>>u&1 == 1 {
			defects = append(defects, u)
		}
	}
	return defects
}

func TestMatchesAndTiesAgreeWithBruteForce(t *testing.T) {
	graphs := 1500
	if testing.Short() {
		graphs = 300
	}
	rng := rand.New(rand.NewPCG(1, 1))
	var d Decoder
	ties := 0
	for trial := range graphs {
		nodes := 2 + rng.IntN(11)
		twoSided := trial%2 == 0
		edges := randomEdges(rng, nodes, twoSided)
		g := NewGraph(nodes, edges)
		table := lightest(nodes, edges)
		for range 60 {
			set := rng.IntN(1<<nodes) | rng.IntN(1<<nodes)*rng.IntN(2)
			byClass := table[set]
			want := min(byClass[0], byClass[1], byClass[2], byClass[3])
			defects := defectsOf(set)
			got, found := d.whole.Match(g, defects)
			if found != (want < impossible) || found && (got.Weight != want || byClass[got.Class] != want) {
				t.Fatalf("defects %v on %v: got %v, %v; want the least of %v", defects, edges, got, found, byClass)
			}
			if !found || !twoSided {
				continue
			}
			tied := byClass[0] == byClass[1]
			if d.tied(g) != tied {
				t.Fatalf("defects %v on %v: the classes weigh %v, but tied is %v", defects, edges, byClass, !tied)
			}
			if tied {
				ties++
			}
		}
	}
	if ties < graphs {
		t.Errorf("only %d ties were tried", ties)
	}
}

func TestTiesFallEitherWayEquallyOften(t *testing.T) {
	const weight, tosses = 1 << 30, 4000
	for name, c := range map[string]struct {
		edges   []Edge
		defects []int32
	}{
		"two ways to one side, and one to the other": {
			edges: []Edge{
				{A: 0, B: 1, Weight: weight}, {A: 1, B: Boundary, Weight: weight},
				{A: 0, B: 2, Weight: weight}, {A: 2, B: Boundary, Weight: weight},
				{A: 0, B: Boundary, Weight: 2 * weight, Class: 1},
			},
			defects: []int32{0},
		},
		"a ring": {
			edges: []Edge{
				{A: 0, B: 1, Weight: weight}, {A: 1, B: 2, Weight: weight},
				{A: 2, B: 3, Weight: weight}, {A: 3, B: 0, Weight: weight, Class: 1},
			},
			defects: []int32{0, 2},
		},
		"an edge that no node sees": {edges: []Edge{{A: Boundary, B: Boundary, Class: 1}}},
	} {
		g := NewGraph(4, c.edges)
		rng := rand.New(rand.NewPCG(2, 2))
		var d Decoder
		heads := 0.0
		for range tosses {
			class, _ := d.Decode(g, c.defects, rng)
			heads += float64(class)
		}
		if math.Abs(heads-tosses/2) > 4*math.Sqrt(tosses)/2 {
			t.Errorf("%s: class 1 in %.0f of %d", name, heads, tosses)
		}
	}
}

// lattice returns the graph of a planar code of distance d over d cycles, with weights that vary by the spread.
func lattice(d int32, spread int64, rng *rand.Rand) (nodes int, edges []Edge) {
	const weight = 1 << 32
	rows, columns := (d+1)/2, d-1
	layer := rows * columns
	add := func(a, b int32, class Class) {
		edges = append(edges, Edge{A: a, B: b, Weight: weight + rng.Int64N(spread+1), Class: class})
	}
	for u := range d * layer {
		if u%columns == 0 {
			add(u, Boundary, 1)
		}
		if u%columns == columns-1 {
			add(u, Boundary, 0)
		} else {
			add(u, u+1, 0)
		}
		if u%layer+columns < layer {
			add(u, u+columns, 0)
		}
		if u+layer < d*layer {
			add(u, u+layer, 0)
		}
	}
	return int(d * layer), edges
}

// shot returns the defects of edges that each fail with the given chance.
func shot(nodes int, edges []Edge, chance float64, rng *rand.Rand) []int32 {
	odd := make([]bool, nodes)
	for _, edge := range edges {
		if rng.Float64() >= chance {
			continue
		}
		odd[edge.A] = !odd[edge.A]
		if edge.B != Boundary {
			odd[edge.B] = !odd[edge.B]
		}
	}
	var defects []int32
	for u, is := range odd {
		if is {
			defects = append(defects, int32(u))
		}
	}
	return defects
}

// Brute force reaches no deep blossoms. With the far side as a node, each class has a match of its own
// that takes another course, and the two must bear out the weight, the class and the tie.
func TestLargeMatchesAgreeWithEachClassMatchedAlone(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	var d Decoder
	var forced Matcher
	for _, spread := range []int64{0, 1 << 32} {
		nodes, edges := lattice(9, spread, rng)
		g := NewGraph(nodes, edges)
		var rerouted []Edge
		for _, edge := range edges {
			if edge.Class != 0 {
				edge.B = int32(nodes)
			}
			rerouted = append(rerouted, edge)
		}
		split := NewGraph(nodes+1, rerouted)
		for range 150 {
			defects := shot(nodes, edges, 0.1*rng.Float64(), rng)
			got, _ := d.whole.Match(g, defects)
			even, _ := forced.Match(split, defects)
			odd, _ := forced.Match(split, append(defects, int32(nodes)))
			byClass := [2]int64{even.Weight, odd.Weight}
			isLightest := got.Weight == byClass[got.Class] && got.Weight <= byClass[1-got.Class]
			if !isLightest || even.Class != 0 || odd.Class != 1 {
				t.Fatalf("got %v, but the classes alone give %v and %v", got, even, odd)
			}
			if d.tied(g) != (even.Weight == odd.Weight) {
				t.Fatalf("tied is %v, but the classes weigh %v", d.tied(g), byClass)
			}
		}
	}
}

func TestADecoderThatHasItsMemoryAllocatesNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	nodes, edges := lattice(9, 0, rng)
	g := NewGraph(nodes, edges)
	defects := shot(nodes, edges, 0.06, rng)
	var d Decoder
	if allocations := testing.AllocsPerRun(5, func() { d.Decode(g, defects, rng) }); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkLattice(b *testing.B) {
	const shots = 32
	for _, distance := range []int32{11, 25} {
		for _, chance := range []float64{0.001, 0.01, 0.03} {
			rng := rand.New(rand.NewPCG(5, 5))
			nodes, edges := lattice(distance, 0, rng)
			g := NewGraph(nodes, edges)
			var defects [shots][]int32
			for i := range defects {
				defects[i] = shot(nodes, edges, chance, rng)
			}
			var d Decoder
			name := fmt.Sprintf("d=%d/p=%g", distance, chance)
			b.Run(name+"/match", func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					d.whole.Match(g, defects[i%shots])
				}
			})
			b.Run(name+"/with ties", func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					d.Decode(g, defects[i%shots], rng)
				}
			})
		}
	}
}
