package host

import (
	"slices"
	"sync"

	"github.com/spillover-engine/spillover/lotsize"
)

// inputs are what an owner comes back from after a crash, besides its checkpoint.
type inputs struct {
	sealed   func(seal uint64) *lotsize.Item
	mu       sync.Mutex
	versions []version
	lost     []int32
}

type version struct {
	revision uint64
	item     *lotsize.Item
}

// Item returns the version with the seal, or else the last that is no later than the revision.
func (in *inputs) Item(revision, seal uint64) *lotsize.Item {
	if seal != 0 && in.sealed != nil {
		if item := in.sealed(seal); item != nil {
			return item
		}
	}
	in.mu.Lock()
	defer in.mu.Unlock()
	i := len(in.versions) - 1
	for i > 0 && in.versions[i].revision > revision {
		i--
	}
	return in.versions[i].item
}

// Lost returns the periods of the liquids lost for good.
func (in *inputs) Lost() []int32 {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.lost
}

// put adds a version, and forgets those replaced by the time of a settled revision.
func (in *inputs) put(item lotsize.Item, revision, settled uint64) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.versions = append(in.versions, version{revision, &item})
	for len(in.versions) > 1 && in.versions[1].revision <= settled {
		in.versions = slices.Delete(in.versions, 0, 1)
	}
}

func (in *inputs) lose(period int32) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.lost = append(slices.Clip(in.lost), period)
}
