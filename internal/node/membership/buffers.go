package membership

import (
	"fmt"
	"slices"
)

// Buffers says which of them a node runs. A firm runs none.
type Buffers struct {
	// Periods has the indexes of a range, in which it runs those of every resource that no node has whole.
	Periods []int32
	// Resources has the names of those that it has whole.
	Resources []string
}

// None reports whether these are a firm's.
func (b Buffers) None() bool { return len(b.Periods)+len(b.Resources) == 0 }

func (b Buffers) equal(other Buffers) bool {
	return slices.Equal(b.Periods, other.Periods) && slices.Equal(slices.Sorted(slices.Values(b.Resources)), slices.Sorted(slices.Values(other.Resources)))
}

func (b Buffers) String() string {
	resources := fmt.Sprintf("the resources %.60q", b.Resources[:min(len(b.Resources), 20)])
	switch {
	case b.None():
		return "no buffers"
	case len(b.Periods) == 0:
		return resources
	}
	periods := fmt.Sprintf("the buffers %d-%d", b.Periods[0]+1, b.Periods[len(b.Periods)-1]+1)
	if len(b.Resources) == 0 {
		return periods
	}
	return periods + " and " + resources
}
