package engine

// Matching is a placeholder.
var Matching = &Kind{Name: "matching", Carries: true}
