package tables

import (
	"fmt"
	"io"
)

// Notes tell the user how tables were understood. They are empty for JSON and YAML.
type Notes struct {
	// Read says what was read: items, periods and units, and from which columns.
	Read string
	// Load warns of a load that is out of all proportion to the capacity.
	Load string
	// Warnings say what was left out, rounded or assumed.
	Warnings []string
}

// Print writes the notes, one a line.
func (n Notes) Print(w io.Writer) {
	for _, warning := range n.Warnings {
		_, _ = fmt.Fprintln(w, "warning:", warning)
	}
	if n.Read != "" {
		_, _ = fmt.Fprintln(w, n.Read)
	}
	if n.Load != "" {
		_, _ = fmt.Fprintln(w, "warning:", n.Load)
	}
}
