package launch

import (
	"context"
	"io"
	"net"
	"sync"
)

// A Proxy passes TCP connections on loopback to an address, unless it is cut.
type Proxy struct {
	listener net.Listener
	tap      io.Writer
	ctx      context.Context
	stop     context.CancelFunc

	mu     sync.Mutex
	target string
	cuts   int
	healed *sync.Cond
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
func (p *Proxy) Cut() (heal func() error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.cuts++
	return func() error {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.cuts--
		p.healed.Broadcast()
		return nil
	}
}

// Close ends the proxy and its connections.
func (p *Proxy) Close() {
	p.listener.Close()
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stop()
	p.healed.Broadcast()
}

// whole returns the target once the proxy is not cut.
func (p *Proxy) whole() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.cuts > 0 && p.ctx.Err() == nil {
		p.healed.Wait()
	}
	return p.target
}

func (p *Proxy) serve(near net.Conn) {
	defer near.Close()
	far, err := new(net.Dialer).DialContext(p.ctx, "tcp", p.whole())
	if err != nil {
		return
	}
	defer far.Close()
	ctx, end := context.WithCancel(p.ctx)
	pass := func(to io.Writer, from io.Reader) {
		defer end()
		_, _ = io.Copy(to, held{from, p})
	}
	go pass(near, far)
	go pass(far, io.TeeReader(near, p.tap))
	<-ctx.Done()
}

// A held reader keeps what it has read for as long as its proxy is cut.
type held struct {
	from  io.Reader
	proxy *Proxy
}

func (h held) Read(into []byte) (int, error) {
	defer h.proxy.whole()
	return h.from.Read(into)
}
