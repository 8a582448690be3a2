package prepared

import "github.com/proseqec/proseqec/qec/internal/stabilizer"

// WithLogicals returns the code with the given logical operators in its Tableau, or says why they are none.
func (c *Code) WithLogicals(logicalX, logicalZ []stabilizer.Pauli) (*Code, error) {
	tableau, err := c.TableauWith(logicalX, logicalZ)
	if err != nil {
		return nil, err
	}
	chosen := *c
	chosen.Tableau = func() *stabilizer.Tableau { return tableau }
	return &chosen, nil
}
