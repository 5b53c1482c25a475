package core

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// offer makes the last of some versions the firm's. Its owners have it before the plant can ask them to read it.
func (n *Node) offer(versions []Version, scope actors.Scope) {
	latest := versions[len(versions)-1]
	n.problem, n.seals, n.scope = latest.Problem, latest.Seals, scope
	n.version++
	n.keep(versions[max(len(versions)-mostVersions, 0):])
	n.declare()
	n.giveItems(false)
}

// keep lets owners read these versions, as far as they are for the present periods.
func (n *Node) keep(versions []Version) {
	sealed := map[uint64]*lotsize.Item{}
	for _, v := range versions {
		for i := 0; v.Problem.Horizon() == n.problem.Horizon() && i < len(v.Seals); i++ {
			sealed[v.Seals[i]] = &v.Problem.Items[i]
		}
	}
	n.versions = versions
	n.sealed.Store(&sealed)
}

// earlier returns the seals that the firm has beside those of its latest items.
func (n *Node) earlier() []uint64 {
	seals := map[uint64]bool{}
	for _, v := range n.versions[:len(n.versions)-1] {
		for _, seal := range v.Seals {
			seals[seal] = true
		}
	}
	for _, seal := range n.seals {
		delete(seals, seal)
	}
	return slices.Sorted(maps.Keys(seals))
}

// seal gives each item the seal that it had, unless it has changed. A new one is
// keyed, or the plant could try costs until the hash matched.
func (n *Node) seal(problem *lotsize.Problem, before Version) Version {
	fingerprint := func(p *lotsize.Problem, i int) string {
		return (&lotsize.Problem{Items: p.Items[i : i+1]}).Fingerprint()
	}
	had := map[string]uint64{}
	for i, seal := range before.Seals {
		had[fingerprint(before.Problem, i)] = seal
	}
	v := Version{problem, make([]uint64, len(problem.Items))}
	for i := range problem.Items {
		text := fingerprint(problem, i)
		if v.Seals[i] = had[text]; v.Seals[i] == 0 {
			mac := hmac.New(sha256.New, n.opts.Secret)
			mac.Write([]byte(text))
			v.Seals[i] = binary.BigEndian.Uint64(mac.Sum(nil))
		}
	}
	return v
}

// stubs returns what the plant is told of the items.
func (n *Node) stubs() []*pb.Stub {
	stubs := make([]*pb.Stub, len(n.problem.Items))
	for i := range n.problem.Items {
		item := &n.problem.Items[i]
		cost, _ := item.Cost(n.frozenLots(item))
		// Stock that is left over counts too, since it will serve the periods that a roll adds.
		demand := sum(item.Demand) - item.InitialStock - sum(item.Receipts)
		stubs[i] = &pb.Stub{
			Name: item.Name, Usage: item.UnitUsage(), SetupTime: item.SetupTime, Seal: n.seals[i], Demand: demand, IdleCost: cost.Total,
			MinLot: item.MinLot, MaxLot: item.MaxLot, LotMultiple: item.LotMultiple, Rules: item.Rules(),
			LeadTime: int32(item.LeadTime), FirstPeriod: int32(item.FirstPeriod), LastPeriod: int32(item.LastPeriod),
		}
		for _, route := range item.AllRoutes()[:len(item.Routes)] {
			stated := &pb.Route{Name: route.Name}
			for _, use := range route.Uses {
				stated.Uses = append(stated.Uses, &pb.Use{Resource: use.Resource, Usage: use.Usage, SetupTime: *use.SetupTime})
			}
			stubs[i].Routes = append(stubs[i].Routes, stated)
		}
	}
	return stubs
}
