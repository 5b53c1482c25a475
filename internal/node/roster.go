package node

import (
	"encoding/json"
	"fmt"
	"maps"

	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// notesVersion is that of the roster as it is stored. testdata holds one of each.
const notesVersion = 1

// A roster has what the plant knows of each firm beside its stubs.
type roster map[string]record

// A record's maps are by item. They are replaced, never edited.
type record struct {
	Seals map[string]uint64 `json:"seals,omitempty"`
	// Past has the frozen lots of items that have left, lest they be made again on their return.
	Past map[string][]lotsize.Pin `json:"past,omitempty"`
}

type notes struct {
	Version int    `json:"version"`
	Firms   roster `json:"firms"`
}

func (r roster) decode(data []byte) error {
	if len(data) == 0 {
		return nil
	}
	var stored notes
	if err := json.Unmarshal(data, &stored); err != nil {
		return fmt.Errorf("the state's list of firms is damaged: %w", err)
	}
	if stored.Version != notesVersion {
		return fmt.Errorf("the state's list of firms has version %d, and this release reads version %d", stored.Version, notesVersion)
	}
	maps.Copy(r, stored.Firms)
	return nil
}

// doubt forgets the seals on which an older roster disagrees, so that their
// items count as changed whichever version a plan was made for.
func (r roster) doubt(older roster) {
	for firm, rec := range r {
		rec.Seals = maps.Clone(rec.Seals)
		maps.DeleteFunc(rec.Seals, func(item string, seal uint64) bool { return older[firm].Seals[item] != seal })
		r[firm] = rec
	}
}

// rosterFor returns the roster that goes with a plan. The lock must be held.
func (p *Plant) rosterFor(plan *lotsize.Plan) roster {
	r := maps.Clone(p.roster)
	if !p.isCurrent(plan) {
		r.doubt(p.storedRoster)
	}
	return r
}

func (p *Plant) isCurrent(plan *lotsize.Plan) bool {
	return p.engine != nil && plan.Problem == p.engine.Problem()
}

// Notes returns the roster, for the service to store with a plan.
func (p *Plant) Notes(plan *lotsize.Plan) []byte {
	p.mu.Lock()
	defer p.mu.Unlock()
	// Text and whole numbers always encode.
	data, _ := json.Marshal(notes{notesVersion, p.rosterFor(plan)})
	return data
}

func inputErrorf(format string, args ...any) error {
	return source.Errorf(source.Place{}, format, args...)
}
