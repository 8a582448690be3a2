package datasets

// A failure carries an error from must up to attempt, and never leaves the package.
type failure struct{ err error }

// must stands where a notebook has qec.Must, so that a recipe can read exactly like its cell.
// It may only be called under attempt.
func must[T any](value T, err error) T {
	if err != nil {
		panic(failure{err})
	}
	return value
}

// attempt returns the value of work, or the error at which must stopped it.
func attempt[T any](work func() T) (value T, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	return work(), nil
}
