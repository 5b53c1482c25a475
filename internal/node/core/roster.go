package core

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// notesVersion is the latest of the roster as it is stored. testdata holds one of each.
const notesVersion = 2

// A roster has what the plant knows of each firm beside its stubs. It is replaced, never edited.
type roster map[string]record

// A record's maps are by item. They are replaced, never edited.
type record struct {
	Seals map[string]uint64 `json:"seals,omitempty"`
	Idle  map[string]idle   `json:"idle,omitempty"`
	// Past has the frozen lots of items that have left, lest they be made again on their return.
	Past map[string][]lotsize.Pin `json:"past,omitempty"`
	// LeadTimes has those of such items, where they have one.
	LeadTimes map[string]int `json:"lead_times,omitempty"`
	// Away says why the firm is lost.
	Away string `json:"away,omitempty"`
	// Roll is set until the firm has heard of the last advance.
	Roll *roll `json:"roll,omitempty"`
}

// idle is what stands in for an item whose owner does not answer.
type idle struct {
	Demand int64   `json:"demand"`
	Cost   float64 `json:"cost"`
}

type notes struct {
	Version int    `json:"version"`
	Firms   roster `json:"firms"`
}

func decodeRoster(data []byte) (roster, error) {
	stored := notes{notesVersion, roster{}}
	if len(data) > 0 {
		if err := json.Unmarshal(data, &stored); err != nil {
			return nil, fmt.Errorf("the state's list of firms is damaged: %w", err)
		}
	}
	if stored.Version < 1 || stored.Version > notesVersion {
		return nil, fmt.Errorf("the state's list of firms has version %d, and this release reads up to version %d", stored.Version, notesVersion)
	}
	return stored.Firms, nil
}

// version returns the earliest that has all of the roster's fields.
func (r roster) version() int {
	for _, rec := range r {
		if len(rec.LeadTimes) > 0 || rec.Roll != nil && len(rec.Roll.Receipts) > 0 {
			return 2
		}
		for _, pins := range rec.Past {
			if slices.ContainsFunc(pins, func(pin lotsize.Pin) bool { return pin.Route != "" }) {
				return 2
			}
		}
	}
	return 1
}

func (r roster) with(firm string, rec record) roster {
	next := make(roster, len(r)+1)
	maps.Copy(next, r)
	next[firm] = rec
	return next
}
