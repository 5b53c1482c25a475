package node

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/spillover-engine/spillover/internal/node/certs"
	"github.com/spillover-engine/spillover/internal/node/membership"
	"github.com/spillover-engine/spillover/lotsize"
)

// Buffers says which of them a node runs.
type Buffers = membership.Buffers

// ParsePeriods reads a range such as 1-50, or one period, and returns the indexes.
func ParsePeriods(text string) ([]int32, error) {
	from, to, ranged := strings.Cut(text, "-")
	if !ranged {
		to = from
	}
	first, badFirst := strconv.Atoi(strings.TrimSpace(from))
	last, badLast := strconv.Atoi(strings.TrimSpace(to))
	if badFirst != nil || badLast != nil || first < 1 || last < first || last > lotsize.MaxPeriods {
		return nil, fmt.Errorf("%.40q is no range of periods, such as 1-50: they count from 1, to at most %d", text, lotsize.MaxPeriods)
	}
	periods := make([]int32, last-first+1)
	for i := range periods {
		periods[i] = int32(first - 1 + i)
	}
	return periods, nil
}

// ParseBufferNodes reads entries such as east=1-50.
func ParseBufferNodes(entries []string) (map[string]Buffers, error) {
	nodes := map[string]Buffers{}
	for _, entry := range entries {
		name, text, found := strings.Cut(entry, "=")
		if !found || !nodes[name].None() {
			return nil, fmt.Errorf("%.80q: give each node once, with its periods, as in east=1-50", entry)
		}
		periods, err := ParsePeriods(text)
		if err := cmp.Or(certs.CheckName(name), err); err != nil {
			return nil, err
		}
		nodes[name] = Buffers{Periods: periods}
	}
	return nodes, nil
}

// AddResourceNodes reads entries such as cell=robot-1. A node comes once for each of its resources.
func AddResourceNodes(nodes map[string]Buffers, entries []string) error {
	for _, entry := range entries {
		name, resource, _ := strings.Cut(entry, "=")
		if resource == "" {
			return fmt.Errorf("%.80q: give a node and one of its resources, as in cell=robot-1", entry)
		}
		if err := certs.CheckName(name); err != nil {
			return err
		}
		nodes[name] = Buffers{Periods: nodes[name].Periods, Resources: append(nodes[name].Resources, resource)}
	}
	return nil
}
