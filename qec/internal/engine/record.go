package engine

// Record is a placeholder.
var Record = &Kind{Name: "record", Carries: true}
