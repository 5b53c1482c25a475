package protocol

import "cmp"

// A Rank places a liquid's bid among all others.
type Rank struct {
	Priority      float64
	Owner, Period int32
}

// Compare is negative when r is served first: the higher priority, then the
// earlier item, then the earlier period.
func (r Rank) Compare(other Rank) int {
	switch {
	case r.Priority > other.Priority:
		return -1
	case r.Priority < other.Priority:
		return 1
	case r.Owner != other.Owner:
		return cmp.Compare(r.Owner, other.Owner)
	default:
		return cmp.Compare(r.Period, other.Period)
	}
}

// A Cutoff is what a buffer publishes, so that a hopeless liquid need not ask.
type Cutoff struct {
	// Capacity is what the buffer has to give, and Room what is left of it.
	Capacity, Room Amount
	// Ledges are its lowest few grants, best first. The very lowest would not
	// do: it is often a small unit in a gap far below the true margin.
	Ledges []Ledge
}

// A Ledge is a grant's rank, and the room left after it.
type Ledge struct {
	Rank Rank
	Room Amount
}

// RoomAt returns the most that a bid of this rank could get by pushing out lower ones.
func (c *Cutoff) RoomAt(rank Rank) Amount {
	room := c.Capacity
	for i := range c.Ledges {
		ledge := &c.Ledges[i]
		if ledge.Rank.Priority <= rank.Priority && ledge.Rank.Compare(rank) >= 0 {
			break
		}
		room = ledge.Room
	}
	return room
}
