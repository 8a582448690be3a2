package prepared_test

import (
	"slices"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/fixture"
)

func TestShorCodesHaveTheirKnownShape(t *testing.T) {
	const columns = 3
	for rows, degree := range map[int]int{3: 4, 4: 4, 5: 6} {
		code := fixture.Shor(rows, columns)
		var firstOfEachRow []int
		for row := range rows {
			firstOfEachRow = append(firstOfEachRow, row*columns)
		}
		if code.Distance != rows || code.DegreeZZ() != degree || !slices.Equal(code.LogicalZ.Ones(), firstOfEachRow) {
			t.Errorf("%d rows: d_Z = %d, degree %d, logical Z on %v", rows, code.Distance, code.DegreeZZ(), code.LogicalZ.Ones())
		}
	}
}

func TestEachBasisVectorInvertsOneStabilizer(t *testing.T) {
	code := fixture.Surface(5)
	for i, signs := range code.SignBasis() {
		for j, stabilizer := range code.ZStabilizers {
			if stabilizer.Dot(signs) != (i == j) {
				t.Errorf("vector %d on stabilizer %d", i, j)
			}
		}
	}
}
