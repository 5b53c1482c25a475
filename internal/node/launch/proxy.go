package launch

import (
	"context"
	"io"
	"net"
	"sync"
	"time"

	"github.com/spillover-engine/spillover/chaos/fault"
)

// A Proxy passes TCP connections on loopback to an address, unless it is cut.
type Proxy struct {
	listener net.Listener
	tap      io.Writer
	ctx      context.Context
	stop     context.CancelFunc

	mu     sync.Mutex
	target string
	// cuts counts those of the way to the target, and of the way back.
	cuts      [2]int
	delay     time.Duration
	bandwidth float64
	healed    *sync.Cond
}

// NewProxy starts a proxy on a free port. The tap is given all that clients send, before it goes on.
func NewProxy(target string, tap io.Writer) (*Proxy, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	p := &Proxy{listener: listener, target: target, tap: tap}
	p.healed = sync.NewCond(&p.mu)
	p.ctx, p.stop = context.WithCancel(context.Background())
	go func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}
			go p.serve(near)
		}
	}()
	return p, nil
}

// Address is where to connect.
func (p *Proxy) Address() string { return p.listener.Addr().String() }

// Redirect sends new connections elsewhere.
func (p *Proxy) Redirect(target string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.target = target
}

// Cut lets nothing through, not even the end of a connection, until the function
// that it returns is called. Like a real partition, it tells neither side.
func (p *Proxy) Cut(direction fault.Direction) (heal func() error) {
	return p.alter(func(by int) {
		for way, spared := range [...]fault.Direction{fault.FromPlant, fault.ToPlant} {
			if direction != spared {
				p.cuts[way] += by
			}
		}
	})
}

// Slow delays all traffic, and keeps each way within so many bits a second unless that is 0.
func (p *Proxy) Slow(delay time.Duration, bandwidth float64) (heal func() error) {
	return p.alter(func(by int) { p.delay, p.bandwidth = p.delay+time.Duration(by)*delay, float64(max(by, 0))*bandwidth })
}

func (p *Proxy) alter(change func(by int)) (undo func() error) {
	apply := func(by int) error {
		p.mu.Lock()
		defer p.mu.Unlock()
		change(by)
		p.healed.Broadcast()
		return nil
	}
	_ = apply(1)
	return func() error { return apply(-1) }
}

// Close ends the proxy and its connections.
func (p *Proxy) Close() {
	p.listener.Close()
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stop()
	p.healed.Broadcast()
}

// open returns the target once a way is not cut.
func (p *Proxy) open(way int) string {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.cuts[way] > 0 && p.ctx.Err() == nil {
		p.healed.Wait()
	}
	return p.target
}

func (p *Proxy) serve(near net.Conn) {
	defer near.Close()
	far, err := new(net.Dialer).DialContext(p.ctx, "tcp", p.open(0))
	if err != nil {
		return
	}
	defer far.Close()
	ctx, end := context.WithCancel(p.ctx)
	defer end()
	for way, ends := range [...]struct {
		to   io.Writer
		from io.Reader
	}{{far, io.TeeReader(near, p.tap)}, {near, far}} {
		wire := make(chan chunk, chunksOnTheWire)
		go p.read(ctx, ends.from, wire)
		go func() {
			defer end()
			p.write(way, ends.to, wire)
		}()
	}
	<-ctx.Done()
}

// A chunk is some bytes, and when they are to arrive.
type chunk struct {
	data []byte
	due  time.Time
}

const chunkBytes, chunksOnTheWire = 4 << 10, 256

func (p *Proxy) read(ctx context.Context, from io.Reader, wire chan<- chunk) {
	defer close(wire)
	for free := time.Now(); ; {
		data := make([]byte, chunkBytes)
		n, err := from.Read(data)
		p.mu.Lock()
		delay, bandwidth := p.delay, p.bandwidth
		p.mu.Unlock()
		if now := time.Now(); bandwidth == 0 || free.Before(now) {
			free = now
		}
		if bandwidth > 0 {
			free = free.Add(time.Duration(float64(8*n) / bandwidth * float64(time.Second)))
		}
		select {
		case wire <- chunk{data[:n], free.Add(delay)}:
		case <-ctx.Done():
			return
		}
		if err != nil {
			return
		}
	}
}

func (p *Proxy) write(way int, to io.Writer, wire <-chan chunk) {
	for c := range wire {
		time.Sleep(time.Until(c.due))
		p.open(way)
		if _, err := to.Write(c.data); err != nil {
			return
		}
	}
}
