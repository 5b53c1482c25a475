package refine

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// A plant is what the coordinator knows of the problem. It never changes.
type plant struct {
	Supply
	horizon int
	// room is the capacity that the owners who stay leave to those who move.
	room             []protocol.Amount
	owners           []owner
	everyone, movers []int
	// users has the movers of each resource.
	users [][]int
	// firm is the first period whose lots may move.
	firm     int
	moveCost float64
	// roundoff is the share of a sum over all owners and buffers that may be float error.
	roundoff float64
}

func newPlant(start *Start) *plant {
	p := &plant{Supply: start.Supply, horizon: start.Horizon, room: slices.Clone(start.Capacity)}
	p.roundoff, p.firm, p.moveCost = roundoff(len(start.Owners), len(start.Capacity)), start.Firm, start.MoveCost
	p.users = make([][]int, len(p.room)/max(p.horizon, 1))
	for i, from := range start.Owners {
		p.owners, p.everyone = append(p.owners, newOwner(from, start.Frozen)), append(p.everyone, i)
		if from.Movable && p.firm < p.horizon {
			p.movers = append(p.movers, i)
			for _, r := range p.owners[i].rows {
				p.users[r.first/p.horizon] = append(p.users[r.first/p.horizon], i)
			}
		} else {
			from.AddLoads(p.room, start.Frozen, -1)
		}
	}
	return p
}

func roundoff(owners, buffers int) float64 { return 1e-12 + 0x1p-50*float64(owners+4*buffers) }
