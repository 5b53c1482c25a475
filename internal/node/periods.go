package node

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spillover-engine/spillover/internal/node/certs"
	"github.com/spillover-engine/spillover/lotsize"
)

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
func ParseBufferNodes(entries []string) (map[string][]int32, error) {
	nodes := map[string][]int32{}
	for _, entry := range entries {
		name, text, found := strings.Cut(entry, "=")
		if !found || nodes[name] != nil {
			return nil, fmt.Errorf("%.80q: give each node once, with its periods, as in east=1-50", entry)
		}
		err := certs.CheckName(name)
		if err == nil {
			nodes[name], err = ParsePeriods(text)
		}
		if err != nil {
			return nil, err
		}
	}
	return nodes, nil
}
