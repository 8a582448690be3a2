package engine

// Pauli is a placeholder.
var Pauli = &Kind{Name: "pauli", Carries: true}
