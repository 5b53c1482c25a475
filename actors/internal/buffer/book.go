package buffer

import (
	"cmp"
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/call"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// ledges is how many of its lowest grants a buffer publishes. More would spare
// a few hopeless requests; the number changes no plan.
const ledges = 6

// An entry is a standing request. The book keeps them in order of rank.
type entry struct {
	rank             protocol.Rank
	route            int32
	usage, setupTime protocol.Amount
	want, got        int64
	// expect is what the liquid believes it has.
	expect int64
}

func byRank(x, y entry) int {
	if order := x.rank.Compare(y.rank); order != 0 {
		return order
	}
	return cmp.Compare(x.route, y.route)
}

// A setup is paid once for each route of an item.
type setup struct{ owner, route int32 }

func (e *entry) setup() setup { return setup{e.rank.Owner, e.route} }

// prune forgets what the call makes void.
func (b *Buffer) prune(c *call.Clear) {
	if c.Afresh {
		b.book = b.book[:0]
	}
	if c.Rules.Generation != b.generation {
		b.generation = c.Rules.Generation
		for i := range b.book {
			b.book[i].want = b.book[i].got
		}
	}
	b.forget(c.Drop)
	if b.lots = c.Rules.Lots; b.lots {
		b.forget(c.Expect)
	}
}

// forget drops all that some owners have asked for.
func (b *Buffer) forget(owners []int32) {
	if len(owners) > 0 {
		b.book = slices.DeleteFunc(b.book, func(e entry) bool {
			_, named := slices.BinarySearch(owners, e.rank.Owner)
			return named
		})
	}
}

// holders returns the whole lots in the book.
func (b *Buffer) holders() (holders []protocol.Holder) {
	for _, e := range b.book {
		if e.got > 0 {
			holders = append(holders, protocol.Holder{Owner: e.rank.Owner, Load: e.setupTime + e.usage*protocol.Amount(e.got)})
		}
	}
	slices.SortFunc(holders, func(x, y protocol.Holder) int { return int(x.Owner - y.Owner) })
	// An item has a lot for each of its routes that use the buffer.
	merged := holders[:0]
	for _, h := range holders {
		if n := len(merged) - 1; n >= 0 && merged[n].Owner == h.Owner {
			merged[n].Load += h.Load
		} else {
			merged = append(merged, h)
		}
	}
	return merged
}

// enter puts new requests in the book, each in place of the one it replaces.
func (b *Buffer) enter(parcels []*protocol.Bids) {
	requests := 0
	for _, bids := range parcels {
		requests += len(bids.Requests)
	}
	added := slices.Grow(spareEntries.Take(), requests)
	defer spareEntries.Give(&added)
	for _, bids := range parcels {
		for _, r := range bids.Requests {
			e := entry{
				rank:  protocol.Rank{Priority: r.Priority, Owner: bids.From.Owner, Period: r.Period},
				route: r.Route, usage: bids.Usage, setupTime: bids.SetupTime,
				want: r.Want, got: min(r.Held, r.Want), expect: r.Expect,
			}
			if r.Usage > 0 {
				e.usage, e.setupTime = r.Usage, r.SetupTime
			}
			if i, ok := slices.BinarySearchFunc(b.book, e, byRank); ok {
				b.book[i] = e
			} else {
				added = append(added, e)
			}
		}
	}
	slices.SortFunc(added, byRank)

	old := len(b.book) - 1
	b.book = append(b.book, added...)
	for at, next := len(b.book)-1, len(added)-1; next >= 0; at-- {
		if old >= 0 && byRank(b.book[old], added[next]) > 0 {
			b.book[at] = b.book[old]
			old--
		} else {
			b.book[at] = added[next]
			next--
		}
	}
}

// grant is Algorithm 2: it serves requests greedily by rank, and goes on past
// one that does not fit. Without push, earlier grants are served first.
func (b *Buffer) grant(capacity protocol.Amount, push bool) *protocol.Cutoff {
	room := capacity
	clear(b.setUp)
	for i := range b.book {
		e := &b.book[i]
		if push {
			e.got = b.take(e, e.want, &room)
		} else {
			e.got = b.take(e, e.got, &room)
		}
	}
	if !push {
		for i := range b.book {
			e := &b.book[i]
			e.got += b.take(e, e.want-e.got, &room)
			e.want = e.got
		}
	}
	return b.cutoff(capacity, room)
}

// take gives an entry as many of these units as fit. An item's setup time is
// charged with its first unit.
func (b *Buffer) take(e *entry, units int64, room *protocol.Amount) int64 {
	if units == 0 || *room < e.usage {
		return 0
	}
	var setupTime protocol.Amount
	if e.setupTime > 0 && !b.setUp[e.setup()] {
		if setupTime = e.setupTime; *room < setupTime+e.usage {
			return 0
		}
		if b.setUp == nil {
			b.setUp = map[setup]bool{}
		}
		b.setUp[e.setup()] = true
	}
	units = min(units, int64((*room-setupTime)/e.usage))
	*room -= setupTime + protocol.Amount(units)*e.usage
	return units
}

func (b *Buffer) cutoff(capacity, room protocol.Amount) *protocol.Cutoff {
	cutoff := &protocol.Cutoff{Capacity: capacity, Room: room, Ledges: make([]protocol.Ledge, 0, ledges)}
	for i := len(b.book) - 1; i >= 0 && len(cutoff.Ledges) < ledges; i-- {
		if e := &b.book[i]; e.got > 0 {
			cutoff.Ledges = append(cutoff.Ledges, protocol.Ledge{Rank: e.rank, Room: room})
			room += protocol.Amount(e.got) * e.usage
			if e.setupTime > 0 && !b.grantsAbove(i) {
				room += e.setupTime
			}
		}
	}
	slices.Reverse(cutoff.Ledges)
	return cutoff
}

// grantsAbove reports whether a higher entry of the same item and route has a grant.
func (b *Buffer) grantsAbove(i int) bool {
	own := b.book[i].setup()
	return slices.ContainsFunc(b.book[:i], func(e entry) bool { return e.got > 0 && e.setup() == own })
}
