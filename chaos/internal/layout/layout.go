// Package layout tells which resource and period a buffer's number stands for.
package layout

import (
	"fmt"
	"slices"
)

// A Layout is the numbering of an engine's buffers at one time.
type Layout struct {
	// Resources are as actors.Engine.Resources gives them.
	Resources []string
	Horizon   int
}

// Place returns a buffer's resource and the index of its period. A buffer that the plant no longer has is of no resource.
func (l Layout) Place(buffer int32) (resource string, t int32) {
	r, t := int32(0), buffer
	if len(l.Resources) > 1 {
		r, t = buffer/int32(l.Horizon), buffer%int32(l.Horizon)
	}
	if int(r) >= len(l.Resources) {
		return "", buffer
	}
	return l.Resources[r], t
}

// Number is the reverse of Place, or negative if there is no such buffer. With one
// resource, a period may lie past a horizon that is yet to grow.
func (l Layout) Number(resource string, t int32) int32 {
	if len(l.Resources) <= 1 && resource == "" {
		return t
	}
	r := slices.Index(l.Resources, resource)
	if r < 0 || t < 0 || len(l.Resources) > 1 && int(t) >= l.Horizon {
		return -1
	}
	return int32(r*l.Horizon) + t
}

// Buffers returns the first number that no buffer has.
func (l Layout) Buffers() int { return max(len(l.Resources), 1) * l.Horizon }

// Name is a buffer's period, counted from 1, after its resource if that has a name.
func (l Layout) Name(buffer int32) string {
	resource, t := l.Place(buffer)
	if resource == "" {
		return fmt.Sprint(t + 1)
	}
	return fmt.Sprintf("%q/%d", resource, t+1)
}
