package datasets

import (
	"maps"
	"slices"

	"github.com/proseqec/proseqec/qec"
)

// StudyKeys lists, in alphabetical order, the keys of a study file and those of its noise object.
func StudyKeys() (study, noise []string) {
	p := &parser{}
	study = append(slices.Collect(maps.Keys(p.modelKeys(&qec.Model{}))), "sweep", distanceKey, commentKey)
	slices.Sort(study)
	return study, slices.Sorted(maps.Keys(p.noiseKeys(&noiseSpec{})))
}
