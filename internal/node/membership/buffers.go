package membership

import (
	"fmt"
	"slices"
	"strings"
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
	var parts []string
	if n := len(b.Periods); n > 0 {
		parts = append(parts, fmt.Sprintf("the buffers %d-%d", b.Periods[0]+1, b.Periods[n-1]+1))
	}
	if len(b.Resources) > 0 {
		parts = append(parts, fmt.Sprintf("the resources %.60q", b.Resources[:min(len(b.Resources), 20)]))
	}
	if parts == nil {
		return "no buffers"
	}
	return strings.Join(parts, " and ")
}
