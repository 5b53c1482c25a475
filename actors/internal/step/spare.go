package step

import "sync"

// Spare lends out scratch slices. Few agents are in mid-step at once, so this
// takes far less memory than each keeping its own.
type Spare[T any] struct{ pool sync.Pool }

// Take returns an empty slice.
func (s *Spare[T]) Take() []T {
	if slice, ok := s.pool.Get().(*[]T); ok {
		return *slice
	}
	return nil
}

// Give takes a slice back, and leaves nil in its place.
func (s *Spare[T]) Give(slice *[]T) {
	if cap(*slice) > 0 {
		clear(*slice)
		s.pool.Put(new((*slice)[:0]))
	}
	*slice = nil
}
