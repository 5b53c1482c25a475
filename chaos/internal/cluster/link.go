package cluster

import (
	"errors"
	"slices"
	"time"

	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/chaos/internal/sim"
	"github.com/spillover-engine/spillover/internal/node/core"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
)

const (
	// latency is that of a link with no fault.
	latency = 100 * time.Microsecond
	// dialLimit is how long it takes to find that the plant cannot be reached.
	dialLimit = time.Second
)

var (
	errReset       = errors.New("the connection was closed")
	errUnreachable = errors.New("the plant cannot be reached")
)

// The directions of a link.
const (
	toPlant = iota
	fromPlant
)

// A link is the network between a firm and the plant.
type link struct {
	// cuts counts the partitions of each direction, and slow has the faults that hold packets up.
	cuts  [2]int
	slow  []*fault.Fault
	pipes []*pipe
}

// A pipe is one direction of a connection. Like TCP, it loses nothing and keeps the order.
type pipe struct {
	link      *link
	direction int
	to        *process
	conn      *core.Conn
	// queue ends with a nil packet once the sender has closed.
	queue []parcel
	// free is when the last packet has been put on the wire.
	free   time.Duration
	closed bool
}

type parcel struct {
	packet *pb.Packet
	due    time.Duration
}

// Write implements [core.Socket].
func (p *pipe) Write(packet *pb.Packet) error {
	now, delay := p.to.Now(), latency
	p.free = max(p.free, now)
	for _, f := range p.link.slow {
		if delay += f.Max; f.Bandwidth > 0 {
			p.free += time.Duration(float64(8*len(packet.GetData())) / f.Bandwidth * float64(time.Second))
		}
	}
	p.queue = append(p.queue, parcel{packet, p.free + delay})
	p.to.After(p.free+delay-now, func() { p.deliver(false) })
	return nil
}

// Close implements [core.Socket].
func (p *pipe) Close() { _ = p.Write(nil) }

// deliver hands over what has arrived, or at once all that is on its way. It reports whether there was any.
func (p *pipe) deliver(atOnce bool) (some bool) {
	for len(p.queue) > 0 && (atOnce || p.queue[0].due <= p.to.Now()) && p.link.cuts[p.direction] == 0 && p.to.running() {
		packet := p.queue[0].packet
		if p.queue, some = p.queue[1:], true; packet == nil {
			p.closed = true
			p.conn.Close(errReset)
		} else {
			p.conn.Receive(packet)
		}
	}
	return some
}

func (l *link) deliver(atOnce bool) (some bool) {
	l.pipes = slices.DeleteFunc(l.pipes, func(p *pipe) bool { return p.closed || p.to.dead })
	for _, p := range slices.Clone(l.pipes) {
		some = p.deliver(atOnce) || some
	}
	return some
}

// hinder cuts or slows the link, until the function that it returns is called.
func (l *link) hinder(f fault.Fault, scheduler *sim.Scheduler) (heal func()) {
	cut := func(change int) {
		for direction, spared := range [...]fault.Direction{toPlant: fault.FromPlant, fromPlant: fault.ToPlant} {
			if f.Kind == fault.PartitionNode && f.Direction != spared {
				l.cuts[direction] += change
			}
		}
	}
	if cut(1); f.Kind == fault.SlowLink {
		l.slow = append(l.slow, &f)
	}
	return func() {
		cut(-1)
		l.slow = slices.DeleteFunc(l.slow, func(other *fault.Fault) bool { return other == &f })
		scheduler.After(0, func() { l.deliver(false) })
	}
}

// dial is [core.NodeOptions.Dial] for a firm's process.
func (c *Cluster) dial(f *firm, from *process, accept func(*core.Conn) core.Party, failed func(error)) {
	from.After(2*latency, func() {
		if !c.process.running() || f.cuts != [2]int{} {
			from.After(dialLimit, func() { failed(errUnreachable) })
			return
		}
		up, down := &pipe{link: &f.link, direction: toPlant, to: c.process}, &pipe{link: &f.link, direction: fromPlant, to: from}
		f.pipes = append(f.pipes, up, down)
		up.conn = core.Open(f.name, down, clock{c.process}, c.plant.Accept)
		down.conn = core.Open(f.name, up, clock{from}, accept)
	})
}
